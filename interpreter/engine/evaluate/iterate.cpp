#include "engine/evaluate/iterate.hpp"

#include <algorithm>
#include <numeric>

#include "engine/evaluate/element_finder.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {
namespace {

/// Below this many tuples, visiting all costs less than planning.
constexpr double few_tuples = 256;

class Expansion {
 public:
  Expansion(Engine& engine, const language::Domain& domain, const BatchVisitor& visit,
            const Sweep& sweep)
      : engine_(engine), domain_(domain), visit_(visit), sweep_(sweep) {}

  void plan(const Frame& outer) {
    SupportPlanner planner(engine_, sweep_.is_open);
    support_ = both(planner.of(domain_), sweep_.support ? sweep_.support(planner) : Support());
    std::uint64_t known = 0;
    for (std::size_t slot = 0; slot < outer.slots.size(); ++slot) {
      if (outer.slots[slot].positions != nullptr) known |= std::uint64_t{1} << slot;
    }
    for (std::size_t slot = domain_.first_slot; slot < domain_.end_slot(); ++slot) {
      finders_.push_back(ElementFinder::make(
          engine_, support_, slot, *domain_.bindings[slot - domain_.first_slot].set, known));
      known |= std::uint64_t{1} << slot;
    }
    const bool skips =
        std::ranges::any_of(finders_, [](const auto& finder) { return finder.has_value(); });
    if (sweep_.is_full != nullptr && skips) *sweep_.is_full = false;
  }

  /// Binds the index of one level for each row, and hands full batches on to the next level.
  void expand(std::size_t level, const Selection& rows) {
    const Scratch::Mark mark(engine_.scratch);
    const language::Binding& binding = domain_.bindings[level];
    const Members& members = members_of(engine_, *binding.set);
    const std::size_t capacity = std::min(sweep_.batch_size, rows.frame.size * members.size());
    auto* parents = engine_.scratch.take<RowNumber>(capacity);
    auto* positions = engine_.scratch.take<Position>(capacity);
    std::size_t count = 0;
    const ElementFinder* finder =
        level < finders_.size() && finders_[level] ? &*finders_[level] : nullptr;
    const bool is_run =
        (rows.frame.is_run || rows.frame.size == 1) && finder == nullptr && !binding.descending;
    const auto flush = [&] {
      engine_.throw_if_cancelled();
      if (count > 0 && !is_stopped())
        descend(level, rows, {parents, count}, {positions, &members, &binding}, is_run);
      count = 0;
    };

    std::unique_ptr<Probe> probe =
        finder != nullptr ? std::make_unique<Probe>(rows.frame, 0) : nullptr;
    std::vector<Position> listed;
    for (std::size_t row = 0; row < rows.frame.size && !is_stopped(); ++row) {
      if (finder != nullptr) {
        probe->move_to(rows.frame, row);
        finder->list(*probe, listed);
      }
      const std::size_t total = finder != nullptr ? listed.size() : members.size();
      for (std::size_t done = 0; done < total && !is_stopped();) {
        const std::size_t run = std::min(total - done, capacity - count);
        const std::size_t first = binding.descending ? total - done - run : done;
        if (finder != nullptr) {
          std::copy_n(&listed[first], run, positions + count);
        } else {
          std::iota(positions + count, positions + count + run, static_cast<Position>(first));
        }
        if (binding.descending) std::reverse(positions + count, positions + count + run);
        std::fill_n(parents + count, run, static_cast<RowNumber>(row));
        done += run;
        count += run;
        if (count == capacity) flush();
      }
    }
    flush();
  }

 private:
  [[nodiscard]] bool is_stopped() const { return sweep_.stop != nullptr && *sweep_.stop; }

  void descend(std::size_t level, const Selection& rows, std::span<RowNumber> parents,
               const Slot& slot, bool is_run) {
    const Scratch::Mark mark(engine_.scratch);
    const std::size_t width = rows.frame.slots.size();
    auto* slots = engine_.scratch.take<Slot>(width + 1);
    engine_.scratch.gather(rows.frame, parents, slots);
    slots[width] = slot;
    if (rows.rows != nullptr && rows.rows[parents.front()] == rows.rows[parents.back()]) {
      std::ranges::fill(parents, rows.rows[parents.front()]);
    } else if (rows.rows != nullptr) {
      for (RowNumber& parent : parents) parent = rows.rows[parent];
    }
    Selection batch{{parents.size(), {slots, width + 1}, is_run}, parents.data()};
    for (const language::Expr& condition : slot.binding->conditions)
      batch = rows_where(engine_, condition, batch);
    if (batch.frame.size == 0) return;
    if (level + 1 == domain_.bindings.size()) {
      visit_(batch);
    } else {
      expand(level + 1, batch);
    }
  }

  Engine& engine_;
  const language::Domain& domain_;
  const BatchVisitor& visit_;
  const Sweep& sweep_;
  Support support_;
  std::vector<std::optional<ElementFinder>> finders_;
};

}  // namespace

Frame numbered_tuple(Engine& engine, std::span<const language::Binding> bindings,
                     std::size_t number) {
  auto* slots = engine.scratch.take<Slot>(bindings.size());
  for (std::size_t d = bindings.size(); d-- > 0;) {
    const Members& members = members_of(engine, *bindings[d].set);
    auto* position = engine.scratch.take<Position>(1);
    *position = static_cast<Position>(number % members.size());
    number /= members.size();
    slots[d] = {position, &members, &bindings[d]};
  }
  return {1, {slots, bindings.size()}};
}

double tuple_count(Engine& engine, const language::Domain& domain) {
  double count = 1;
  for (const language::Binding& binding : domain.bindings)
    count *= static_cast<double>(members_of(engine, *binding.set).size());
  return count;
}

void for_each_batch(Engine& engine, const language::Domain& domain, const Frame& outer,
                    const BatchVisitor& visit, const Sweep& sweep) {
  if (domain.bindings.empty()) {
    visit({outer});
    return;
  }
  const double count = tuple_count(engine, domain) * static_cast<double>(outer.size);
  if (count == 0) return;
  const Scratch::Mark mark(engine.scratch);
  auto* slots = engine.scratch.take<Slot>(domain.first_slot);
  for (std::size_t k = 0; k < domain.first_slot; ++k)
    slots[k] = k < outer.slots.size() ? outer.slots[k] : Slot();
  const Frame start{outer.size, {slots, domain.first_slot}};

  if (sweep.is_full != nullptr) {
    *sweep.is_full = std::ranges::all_of(domain.bindings, [](const language::Binding& binding) {
      return binding.conditions.empty();
    });
  }
  Expansion expansion(engine, domain, visit, sweep);
  if (count > few_tuples && domain.end_slot() <= limits::bound_indices) expansion.plan(start);
  expansion.expand(0, {start});
}

}  // namespace forecastle::engine
