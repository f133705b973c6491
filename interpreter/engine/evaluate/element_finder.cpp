#include "engine/evaluate/element_finder.hpp"

#include <algorithm>

#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {
namespace {

/// Whether an element can be computed from the known slots, cheaply and without effects.
bool is_computable(const language::Expr& expr, std::uint64_t known) {
  if (const auto* index = expr.as<language::node::Index>())
    return index->slot < limits::bound_indices && (known >> index->slot & 1U) != 0;
  const bool is_simple = expr.as<language::node::Constant>() != nullptr ||
                         expr.as<language::node::Text>() != nullptr || expr.symbol() != nullptr ||
                         expr.as<language::node::Lag>() != nullptr ||
                         expr.as<language::node::Cast>() != nullptr ||
                         expr.as<language::node::Chain>() != nullptr;
  return is_simple && std::ranges::all_of(expr.operands, [known](const language::Expr& operand) {
           return is_computable(operand, known);
         });
}

}  // namespace

void Probe::move_to(const Frame& frame, std::size_t row) {
  for (std::size_t k = 0; k < frame.slots.size(); ++k) {
    const Slot& slot = frame.slots[k];
    if (slot.positions != nullptr) set(k, slot.members, slot.binding, slot.positions[row]);
  }
}

void Probe::set(std::size_t slot, const Members* members, const language::Binding* binding,
                Position position) {
  positions_[slot] = position;
  slots_[slot] = {&positions_[slot], members, binding};
}

std::optional<ElementFinder> ElementFinder::make_stored(Engine& engine,
                                                        const language::Expr& reference,
                                                        std::size_t slot,
                                                        const language::Symbol& set,
                                                        std::uint64_t known) {
  const language::Symbol& symbol = *reference.symbol();
  ElementFinder finder(engine, Support::Kind::stored);
  std::vector<std::size_t> dimensions;
  std::optional<std::size_t> sought;
  for (std::size_t d = 0; d < symbol.rank(); ++d) {
    const language::Expr& element = reference.operands[d];
    const auto* index = element.as<language::node::Index>();
    if (index != nullptr && index->slot == slot) {
      sought = d;
    } else if (is_computable(element, known)) {
      dimensions.push_back(d);
      finder.keys_.push_back({&element, &symbol.axis(d)});
    }
  }
  const SparseCells* cells = table_of(engine, symbol).sparse();
  if (!sought || cells == nullptr) return std::nullopt;
  dimensions.push_back(*sought);
  finder.runs_ = cells->sorted(dimensions);
  finder.axis_members_ = &members_of(engine, symbol.axis(*sought));
  finder.set_members_ = &members_of(engine, set);
  return finder;
}

std::optional<ElementFinder> ElementFinder::make(Engine& engine, const Support& support,
                                                 std::size_t slot, const language::Symbol& set,
                                                 std::uint64_t known) {
  using enum Support::Kind;
  if (support.is_all()) return std::nullopt;
  if (support.kind == stored) return make_stored(engine, *support.reference, slot, set, known);
  ElementFinder finder(engine, support.kind);
  if (support.kind == through) {
    // Going through the inner index pays off only if the known indices restrict it.
    auto inner = make(engine, support.parts[0], support.slot, *support.binding->set, known);
    auto outer =
        make(engine, support.parts[0], slot, set, known | std::uint64_t{1} << support.slot);
    if (!inner || !outer || known == 0) return make(engine, support.parts[0], slot, set, known);
    finder.parts_ = {std::move(*inner), std::move(*outer)};
    finder.axis_members_ = &members_of(engine, *support.binding->set);
    finder.inner_binding_ = support.binding;
    finder.inner_slot_ = support.slot;
    return finder;
  }
  for (const Support& part : support.parts) {
    std::optional<ElementFinder> made = make(engine, part, slot, set, known);
    if (made) finder.parts_.push_back(std::move(*made));
    if (!made && support.kind == either) return std::nullopt;
  }
  if (support.kind == both && finder.parts_.empty()) return std::nullopt;
  return finder.parts_.size() == 1 ? std::move(finder.parts_[0]) : std::move(finder);
}

std::size_t ElementFinder::search_stored(Probe& probe, std::vector<Position>* found) const {
  const Scratch::Mark mark(engine_->scratch);
  const std::span prefix(engine_->scratch.take<Position>(keys_.size()), keys_.size());
  for (std::size_t k = 0; k < keys_.size(); ++k)
    prefix[k] = *positions_in(*engine_, *keys_[k].axis, *keys_[k].element, probe.frame());
  std::size_t count = 0;
  for (const auto& run : runs_) {
    const auto [first, end] = run->range(prefix);
    count += end - first;
    for (std::size_t k = first; found != nullptr && k < end; ++k) {
      Position position = (*run)[k][keys_.size()];
      if (axis_members_ != set_members_)
        position = set_members_->position(axis_members_->element(position));
      if (position != nowhere) found->push_back(position);
    }
  }
  return count;
}

std::size_t ElementFinder::search_through(Probe& probe, std::vector<Position>* found) const {
  constexpr std::size_t usual_fan_out = 4;
  if (found == nullptr) return usual_fan_out * parts_[0].search(probe, nullptr);
  std::vector<Position> inner;
  parts_[0].list(probe, inner);
  for (const Position position : inner) {
    probe.set(inner_slot_, axis_members_, inner_binding_, position);
    parts_[1].search(probe, found);
  }
  return found->size();
}

std::size_t ElementFinder::search(Probe& probe, std::vector<Position>* found) const {
  if (kind_ == Support::Kind::stored) return search_stored(probe, found);
  if (kind_ == Support::Kind::through) return search_through(probe, found);
  if (kind_ == Support::Kind::both) {
    // Listing the smallest part is enough, since evaluation finds where the others are 0.
    std::pair<std::size_t, const ElementFinder*> best{SIZE_MAX, parts_.data()};
    for (const ElementFinder& part : parts_)
      best = std::min(best, {part.search(probe, nullptr), &part});
    return found != nullptr ? best.second->search(probe, found) : best.first;
  }
  std::size_t count = 0;
  for (const ElementFinder& part : parts_) count += part.search(probe, found);
  return count;
}

void ElementFinder::list(Probe& probe, std::vector<Position>& positions) const {
  positions.clear();
  search(probe, &positions);
  if (!std::ranges::is_sorted(positions)) std::ranges::sort(positions);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
}

}  // namespace forecastle::engine
