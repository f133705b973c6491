#include "engine/evaluate/assign.hpp"

#include <algorithm>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::engine {
namespace {

using language::Symbol;

void require_bound(Engine& engine, const Symbol& symbol, const Frame& tuples, const double* values,
                   bool is_lower, base::Span span) {
  const std::optional<language::Expr>& bound =
      is_lower ? symbol.table().range.lower : symbol.table().range.upper;
  if (!bound) return;
  const bool is_open = is_lower ? symbol.table().range.lower_open : symbol.table().range.upper_open;
  const double* limits = evaluate_column(engine, *bound, tuples);
  // A sparse assignment does not visit the cells that keep their default, so whether those are
  // valid must not depend on other data.
  const bool spares_default = bound->as<language::node::Constant>() == nullptr && symbol.rank() > 0;
  for (std::size_t row = 0; row < tuples.size; ++row) {
    if (is_lower ? values[row] > limits[row] : values[row] < limits[row]) continue;
    const bool is_at_limit =
        apply_operator(language::Operator::equal, values[row], limits[row]) == 1;
    if (std::isunordered(values[row], limits[row]) ||
        (is_at_limit && (!is_open || std::isinf(limits[row]))))
      continue;
    if (spares_default && values[row] == 0) continue;
    const char* side =
        is_lower ? (is_open ? "above" : "at least") : (is_open ? "below" : "at most");
    throw base::Fault(span, "{} would be {}, but its range asks for {} {}",
                      cell_text(engine, symbol.name, tuples, row), base::exact_text(values[row]),
                      side, base::exact_text(limits[row]));
  }
}

void require_in_set(Engine& engine, const Symbol& symbol, const Symbol& set, const Frame& tuples,
                    const double* values, base::Span span) {
  if (set.set().is_open || &set == engine.program.integers) return;
  const Members& members = members_of(engine, set);
  for (std::size_t row = 0; row < tuples.size; ++row) {
    const double value = values[row];
    if (value == symbol.type.blank() || std::isnan(value) || members.contains(value)) continue;
    const std::string label = symbol.type.kind == language::ValueKind::number
                                  ? base::exact_text(value)
                                  : label_of(engine, set, value);
    throw base::Fault(span, "{} would be {}, which is not an element of {}",
                      cell_text(engine, symbol.name, tuples, row), base::cite(label), set.name)
        .with_hint(not_a_member(engine, set, label, span).hint);
  }
}

/// Whether the default lies outside the symbol's range. An assignment must then also visit the
/// cells that keep their default, in order to report that.
bool default_breaks_range(const Symbol& symbol, double value) {
  const auto excludes = [value](const std::optional<language::Expr>& bound, double sign,
                                bool is_open) {
    const auto* fixed = bound ? bound->as<language::node::Constant>() : nullptr;
    return fixed != nullptr &&
           (sign * value > sign * fixed->value || (is_open && value == fixed->value));
  };
  return excludes(symbol.table().range.lower, -1, symbol.table().range.lower_open) ||
         excludes(symbol.table().range.upper, 1, symbol.table().range.upper_open);
}

class AssignmentRun {
 public:
  AssignmentRun(Engine& engine, const language::Assignment& assignment, Journal& journal)
      : engine_(engine),
        assignment_(assignment),
        symbol_(*assignment.target.symbol()),
        journal_(journal) {}

  void run(const Frame& outer) {
    if (assignment_.domain.bindings.empty()) return run_single(outer);
    current(engine_, symbol_);
    if (assignment_.replaces) journal_.replace(symbol_, fresh_table(engine_, symbol_));
    Sweep sweep{.support = [this](SupportPlanner& planner) { return support(planner); },
                .is_full = &is_full_};
    if (assignment_.sequential) {
      sweep.batch_size = 1;
      sweep.is_open = [this](const Symbol& read) {
        return &read == &symbol_ || std::ranges::binary_search(engine_.store.dependents(symbol_),
                                                               read.id, {}, &Symbol::id);
      };
    }
    for_each_batch(
        engine_, assignment_.domain, outer,
        [this](const Selection& batch) { run_batch(batch.frame); }, sweep);
  }

 private:
  [[nodiscard]] Access access() const { return assignment_.clears ? Access::clear : Access::write; }

  /// Nothing changes where the value is the table's background and the cell has no entry.
  Support support(SupportPlanner& planner) {
    const std::size_t depth = assignment_.domain.end_slot();
    const double background = table_of(engine_, symbol_).background();
    Support changed;
    if (assignment_.clears || !default_breaks_range(symbol_, background)) {
      changed = either(planner.of(assignment_.value, depth).resting_at(background),
                       planner.entries(assignment_.target));
    }
    return assignment_.clears
               ? changed
               : both(std::move(changed), planner.within_domain(assignment_.target, depth));
  }

  /// The value is evaluated first, since a call in it may change the target's sets.
  void run_single(const Frame& outer) {
    const Scratch::Mark mark(engine_.scratch);
    const double value = evaluate_scalar(engine_, assignment_.value, outer);
    store(locate(engine_, assignment_.target, outer, access()).tuples, &value);
  }

  void run_batch(const Frame& frame) {
    const auto [rows, tuples] = locate(engine_, assignment_.target, frame, access());
    const double* values = evaluate_column(engine_, assignment_.value, rows.frame);
    if (is_full_) expect_more(values, tuples.size);
    store(tuples, values);
    if (assignment_.sequential) engine_.store.touch(symbol_, Store::Sets::not_yet);
  }

  void store(const Frame& tuples, const double* values) {
    if (!assignment_.clears)
      require_valid(engine_, symbol_, tuples, values, assignment_.target.span);
    journal_.write(symbol_, tuples, values);
  }

  /// Makes the table dense early if a sweep over all of it starts with mostly non-default values.
  /// That saves hashing an eighth of the cells first, and rejects at once a table that cannot fit
  /// in memory.
  void expect_more(const double* values, std::size_t count) {
    constexpr std::size_t sample_size = 4096;
    Table& table = unshared(engine_.store[symbol_].table);
    seen_ += count;
    filled_ += static_cast<std::size_t>(std::count_if(values, values + count, [&](double value) {
      return !base::identical(value, table.background());
    }));
    if (seen_ < sample_size) return;
    is_full_ = false;
    if (2 * filled_ > seen_ && 2 * tuple_count(engine_, assignment_.domain) > table.cell_count())
      table.dense();
  }

  Engine& engine_;
  const language::Assignment& assignment_;
  const Symbol& symbol_;
  Journal& journal_;
  bool is_full_ = false;
  std::size_t seen_ = 0;
  std::size_t filled_ = 0;
};

/// Gives a buffer a table for the lifetime of this object, and then restores the previous one,
/// which a recursive call may still be using.
class BufferUse {
 public:
  BufferUse(Engine& engine, const Symbol& buffer, Table table)
      : entry_(engine.store[buffer]),
        earlier_(std::exchange(
            entry_, {.table = std::make_shared<Table>(std::move(table)), .is_stale = false})) {}
  BufferUse(const BufferUse&) = delete;
  BufferUse& operator=(const BufferUse&) = delete;
  ~BufferUse() { entry_ = std::move(earlier_); }

  [[nodiscard]] Table take() const { return std::move(*entry_.table); }

 private:
  Entry& entry_;
  Entry earlier_;
};

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): putting old values back adds no entry
Journal::~Journal() {
  for (auto undo = undos_.rbegin(); undo != undos_.rend(); ++undo) {
    std::shared_ptr<Table>& table = engine_.store[*undo->symbol].table;
    if (!committed_ && undo->table) table = undo->table;
    for (std::size_t k = undo->values.size(); !committed_ && k-- > 0;) {
      table->set(undo->tuples.data() + (k * undo->symbol->rank()), undo->values[k]);
    }
    engine_.store.touch(*undo->symbol);
  }
}

void Journal::replace(const Symbol& symbol, Table table) {
  std::shared_ptr<Table>& held = current(engine_, symbol).table;
  undos_.push_back({.symbol = &symbol, .table = held});
  held = std::make_shared<Table>(std::move(table));
}

void Journal::write(const Symbol& symbol, const Frame& tuples, const double* values) {
  std::shared_ptr<Table>& held = current(engine_, symbol).table;
  if (undos_.empty() || undos_.back().symbol != &symbol) {
    if (held->is_untouched() && symbol.rank() > 0) {
      replace(symbol, Table(held->extents(), held->background()));
    } else {
      undos_.push_back({.symbol = &symbol});
    }
  }
  Table& table = unshared(held);
  if (Undo& undo = undos_.back(); !undo.table) {
    for (std::size_t row = 0; row < tuples.size; ++row) {
      for (const Slot& slot : tuples.slots) undo.tuples.push_back(slot.positions[row]);
    }
    undo.values.resize(undo.values.size() + tuples.size);
    table.read(tuples, undo.values.data() + undo.values.size() - tuples.size);
  }
  table.write(tuples, values);
}

void require_valid(Engine& engine, const Symbol& symbol, const Frame& tuples, const double* values,
                   base::Span span) {
  const bool is_special = may_hold_nan({values, tuples.size});
  for (std::size_t row = 0; is_special && row < tuples.size; ++row) {
    if (!base::is_undefined(values[row])) continue;
    throw base::Fault(span, "{} would be UNDF", cell_text(engine, symbol.name, tuples, row))
        .with_hint(
            "a division by zero gives UNDF, as does the root or logarithm of a negative number; a "
            "/$ b is 0 where b is 0");
  }
  if (symbol.type.kind == language::ValueKind::element && !symbol.is_hidden)
    require_in_set(engine, symbol, *symbol.type.set, tuples, values, span);
  const language::Range& range = symbol.table().range;
  if (!range.restricts() || symbol.is(language::SymbolKind::variable)) return;
  const Scratch::Mark mark(engine.scratch);
  require_bound(engine, symbol, tuples, values, true, span);
  require_bound(engine, symbol, tuples, values, false, span);
  if (range.set != nullptr) require_in_set(engine, symbol, *range.set, tuples, values, span);
  for (std::size_t row = 0; range.integer && row < tuples.size; ++row) {
    if (!std::isfinite(values[row]) ||
        apply_operator(language::Operator::equal, values[row], std::round(values[row])) == 1)
      continue;
    throw base::Fault(span, "{} would be {}, but its range asks for a whole number",
                      cell_text(engine, symbol.name, tuples, row), base::exact_text(values[row]));
  }
}

void set_scalar(Engine& engine, const Symbol& symbol, double value) {
  unshared(current(engine, symbol).table).set_scalar(value);
  engine.store.touch(symbol);
}

void assign(Engine& engine, const language::Assignment& assignment, Journal& journal,
            const Frame& outer) {
  base::with_fault_span(assignment.target.span, [&] {
    allocating_for(*assignment.target.symbol(),
                   [&] { AssignmentRun(engine, assignment, journal).run(outer); });
  });
}

void assign(Engine& engine, const language::Assignment& assignment) {
  const Symbol& symbol = *assignment.target.symbol();
  if (symbol.rank() == 0 && !symbol.condition) {
    const double value = evaluate_scalar(engine, assignment.value);
    const bool is_plain = !std::isnan(value) && !symbol.table().range.restricts() &&
                          symbol.type.kind != language::ValueKind::element;
    if (!is_plain && !assignment.clears)
      require_valid(engine, symbol, {}, &value, assignment.target.span);
    set_scalar(engine, symbol, value);
    return;
  }
  Journal journal(engine);
  assign(engine, assignment, journal);
  journal.commit();
}

Table tabulate(Engine& engine, const language::Assignment& to_buffer, const Frame& outer) {
  const Symbol& buffer = *to_buffer.target.symbol();
  const BufferUse use(engine, buffer, fresh_table(engine, buffer));
  Journal journal(engine);
  assign(engine, to_buffer, journal, outer);
  journal.commit();
  return use.take();
}

void distribute(Engine& engine, const Symbol& buffer, Table table,
                const language::Assignment& from_buffer, Journal& journal) {
  const BufferUse use(engine, buffer, std::move(table));
  assign(engine, from_buffer, journal);
}

}  // namespace forecastle::engine
