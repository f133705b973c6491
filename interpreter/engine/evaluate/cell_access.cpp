// From the elements that a reference names to the cells of a table.
#include <algorithm>

#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {
namespace {

namespace node = language::node;
using language::Expr;
using language::Symbol;

/// The frame's slot for the element, if the element is an index that runs over exactly this set.
/// Otherwise null.
const Slot* direct_slot(const Symbol& set, const Expr& element, const Frame& frame) {
  const auto* index = element.as<node::Index>();
  return index != nullptr && frame.slots[index->slot].binding->set == &set
             ? &frame.slots[index->slot]
             : nullptr;
}

const Position* positions_of(Engine& engine, const Symbol& set, const double* elements,
                             std::size_t count) {
  const Members& members = members_of(engine, set);
  auto* positions = engine.scratch.take<Position>(count);
  for (std::size_t row = 0; row < count; ++row) positions[row] = members.position(elements[row]);
  return positions;
}

/// The positions that a lag moves to, in the lag's own set.
const Position* lagged_positions(Engine& engine, const Expr& lag, const Frame& frame) {
  const Symbol& set = *lag.type.set;
  const double* offsets = evaluate_column(engine, lag.operands[1], frame);
  const Position* from = positions_in(engine, set, lag.operands[0], frame);
  const auto size = static_cast<double>(members_of(engine, set).size());
  auto* to = engine.scratch.take<Position>(frame.size);
  const bool circular = lag.as<node::Lag>()->circular;
  const std::size_t distinct = lag.operands[1].as<node::Constant>() != nullptr ? 1 : frame.size;
  for (std::size_t row = 0; row < std::min(distinct, frame.size); ++row) {
    if (base::is_whole(base::plain(offsets[row]))) continue;
    throw base::Fault(lag.span, "this moves an element by {}{}, which is not a whole number",
                      base::exact_text(offsets[row]), bindings_text(engine, frame, row));
  }
  for (std::size_t row = 0; row < frame.size; ++row) {
    double moved = from[row] + offsets[row];
    if (circular) moved -= size * std::floor(moved / size);
    to[row] =
        static_cast<Position>(from[row] != nowhere && moved >= 0 && moved < size ? moved : nowhere);
  }
  return to;
}

/// Throws for a literal label that the set lacks. That is a mistake, unlike a read past the end of
/// a set.
void require_literal(Engine& engine, const Symbol& set, const Expr& element, Access access) {
  const bool is_number =
      element.as<node::Cast>() != nullptr && element.operands[0].as<node::Constant>() != nullptr;
  if (element.as<node::Text>() == nullptr && !(is_number && access == Access::write)) return;
  const Symbol& home =
      access == Access::write || set.universe() == language::Universe::integers ? set : set.root();
  if (members_of(engine, home).contains(evaluate_scalar(engine, element))) return;
  throw not_a_member(engine, home, base::unquote(element.span), element.span);
}

/// Warns that stock(m-1) is blank at the first element of m's set, although stock runs over a
/// larger set and has a value there. `outside` holds the rows at which the reference names no cell.
void warn_of_lost_lag(Engine& engine, const Expr& reference, std::size_t dimension,
                      const Frame& outside) {
  const Symbol& symbol = *reference.symbol();
  const Expr& lag = reference.operands[dimension];
  Expr reaching = reference;
  reaching.operands[dimension].type.set = &symbol.axis(dimension);
  const double* values = evaluate_column(engine, reaching, outside);
  const auto is_blank = [&](double value) {
    return value == symbol.type.blank() || std::isnan(value);
  };
  const auto row =
      static_cast<std::size_t>(std::find_if_not(values, values + outside.size, is_blank) - values);
  if (row == outside.size) return;
  const std::vector<const Symbol*>& indices = symbol.axis(dimension).set().indices;
  engine.warn_once(base::Fault(lag.span, "{} leaves {}{}, so it misses the value that {} has there",
                               base::cite(lag.span), lag.type.set->name,
                               bindings_text(engine, outside, row), symbol.name)
                       .with_hint(fmt::format(
                           "to reach it, use an index of {0}, as in: {1} | {1} in {2}",
                           symbol.axis(dimension).name,
                           indices.empty() ? "t" : indices.front()->name, lag.type.set->name)));
}

bool moves_in_subset(const Expr& element, const Symbol& axis) {
  const Symbol* above =
      element.as<node::Lag>() != nullptr ? element.type.set->set().parent : nullptr;
  while (above != nullptr && above != &axis) above = above->set().parent;
  return above != nullptr;
}

}  // namespace

const Position* positions_in(Engine& engine, const Symbol& set, const Expr& element,
                             const Frame& frame) {
  if (const Slot* slot = direct_slot(set, element, frame)) return slot->positions;
  if (element.as<node::Lag>() != nullptr && element.type.set == &set)
    return lagged_positions(engine, element, frame);
  return positions_of(engine, set, evaluate_column(engine, element, frame), frame.size);
}

void evaluate_lag(Engine& engine, const Expr& lag, const Frame& frame, double* out) {
  const Scratch::Mark mark(engine.scratch);
  if (lag.type.set == engine.program.integers) {
    evaluate(engine, lag.operands[0], frame, out);
    const double* offsets = evaluate_column(engine, lag.operands[1], frame);
    for (std::size_t row = 0; row < frame.size; ++row)
      out[row] = convert(engine, out[row] + offsets[row], {}, lag.type);
    return;
  }
  const Position* positions = lagged_positions(engine, lag, frame);
  const Members& members = members_of(engine, *lag.type.set);
  for (std::size_t row = 0; row < frame.size; ++row) out[row] = members.element(positions[row]);
}

Cells locate(Engine& engine, const Expr& reference, const Frame& frame, Access access) {
  const Symbol& symbol = *reference.symbol();
  const std::size_t rank = symbol.rank();
  auto* slots = engine.scratch.take<Slot>(rank);
  for (std::size_t d = 0; d < rank; ++d) {
    slots[d].positions = positions_in(engine, symbol.axis(d), reference.operands[d], frame);
  }
  double* inside = nullptr;
  bool is_run = frame.is_run && rank == frame.slots.size();
  for (std::size_t d = 0; d < rank; ++d) {
    const Members& members = members_of(engine, symbol.axis(d));
    const Position* positions = slots[d].positions;
    slots[d] = {positions, &members, &symbol.shape.bindings[d]};
    const Slot* direct = direct_slot(symbol.axis(d), reference.operands[d], frame);
    is_run = is_run && direct == &frame.slots[d];
    if (direct != nullptr) continue;
    // The test against the size matters if a call in a later element has shrunk the set.
    const auto is_inside = [size = static_cast<std::uint32_t>(members.size())](Position p) {
      return static_cast<std::uint32_t>(p) < size;
    };
    if (std::all_of(positions, positions + frame.size, is_inside)) continue;
    require_literal(engine, symbol.axis(d), reference.operands[d], access);
    if (inside == nullptr)
      std::fill_n(inside = engine.scratch.take<double>(frame.size), frame.size, 1);
    for (std::size_t row = 0; row < frame.size; ++row)
      inside[row] = is_inside(positions[row]) ? inside[row] : 0;
    const Expr& element = reference.operands[d];
    if (access == Access::read && moves_in_subset(element, symbol.axis(d)) &&
        !engine.has_warned(element.span))
      warn_of_lost_lag(engine, reference, d, engine.scratch.keep({frame}, inside, false).frame);
  }

  Selection rows{frame};
  Selection tuples{{frame.size, {slots, rank}, is_run}};
  const auto keep = [&](const double* flags) {
    rows = engine.scratch.keep(rows, flags, true);
    tuples = engine.scratch.keep(tuples, flags, true);
  };
  if (inside != nullptr) keep(inside);
  if (symbol.condition && access != Access::clear)
    keep(evaluate_condition(engine, *symbol.condition, tuples.frame));
  return {rows, tuples.frame};
}

void evaluate_reference(Engine& engine, const Expr& reference, const Frame& frame, double* out) {
  const Symbol& symbol = *reference.symbol();
  if (symbol.rank() == 0 && !symbol.condition) {
    if (!engine.unread_statuses.empty()) engine.unread_statuses.erase(&symbol);
    std::fill_n(out, frame.size, table_of(engine, symbol).scalar());
    return;
  }
  const Scratch::Mark mark(engine.scratch);
  const auto [rows, tuples] = locate(engine, reference, frame, Access::read);
  const Table& table = table_of(engine, symbol);
  if (rows.rows == nullptr) {
    table.read(tuples, out);
    return;
  }
  auto* values = engine.scratch.take<double>(tuples.size);
  table.read(tuples, values);
  std::fill_n(out, frame.size, symbol.type.blank());
  for (std::size_t row = 0; row < tuples.size; ++row) out[rows.rows[row]] = values[row];
}

}  // namespace forecastle::engine
