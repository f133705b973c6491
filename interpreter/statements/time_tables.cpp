#include "statements/time_tables.hpp"

#include <algorithm>
#include <array>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"

namespace forecastle::statements {
namespace {

using engine::Engine;
using engine::Position;

void deliver(Engine& engine, const language::Actual& output, engine::Table table) {
  engine::Journal journal(engine);
  engine::distribute(engine, *output.buffer, std::move(table), *output.scatter, journal);
  journal.commit();
}

Position required_position(Engine& engine, const language::Symbol& set,
                           const language::Expr& element) {
  const Position position =
      engine::members_of(engine, set).position(engine::evaluate_scalar(engine, element));
  if (position == engine::nowhere)
    throw base::Fault(element.span, "{} is not an element of {}", base::cite(element.span),
                      set.name);
  return position;
}

class TimeTableBuilder {
 public:
  TimeTableBuilder(Engine& engine, const language::statement::CreateTimeTable& creation)
      : engine_(engine),
        creation_(creation),
        lengths_(engine::tabulate(engine, *creation.lengths.gather, {})),
        dominates_(engine::tabulate(engine, *creation.length_dominates.gather, {})),
        inactive_(engine::evaluate_set(engine, creation.inactive, {})),
        delimiters_(engine::evaluate_set(engine, creation.delimiters, {})),
        slots_(engine::members_of(engine, creation.table.buffer->axis(1))),
        table_(engine::fresh_table(engine, *creation.table.buffer)) {}

  engine::Table run() && {
    const language::Symbol& periods = creation_.table.buffer->axis(0);
    const Position period = required_position(engine_, periods, creation_.period);
    const Position slot =
        required_position(engine_, creation_.table.buffer->axis(1), creation_.slot);
    Position next = slot;
    for (Position k = period; k < static_cast<Position>(table_.extents()[0]); ++k)
      next = fill(k, next, 1);
    next = slot - 1;
    for (Position k = period - 1; k >= 0; --k) next = fill(k, next, -1);
    return std::move(table_);
  }

 private:
  /// Assigns slots to the period, starting at `slot` and going forwards or backwards. Returns the
  /// next unassigned slot.
  Position fill(Position period, Position slot, int step) {
    const double length = base::plain(lengths_.get(&period));
    const bool dominates = dominates_.get(&period) != 0;
    if (!base::is_whole(length) || length < 0)
      throw base::Fault(creation_.lengths.span,
                        "a period's length is {}, but it must be a whole number, 0 or more",
                        base::exact_text(length));
    double taken = 0;
    for (; slot >= 0 && slot < static_cast<Position>(slots_.size()); slot += step) {
      if ((length > 0 || dominates) && taken == length) break;
      // A delimiter begins a period: it is the first slot going forwards, and the last going back.
      const bool delimits = !dominates && delimiters_->contains(slots_.element(slot));
      if (delimits && step > 0 && taken > 0) break;
      if (!inactive_->contains(slots_.element(slot))) {
        if (++taken > 1 && creation_.table.named != nullptr)
          throw base::Fault(
              creation_.table.span,
              "a period has several time slots, which an element parameter cannot hold");
        table_.set(std::array{period, slot}.data(), 1);
      }
      if (delimits && step < 0 && taken > 0) return slot - 1;
    }
    return slot;
  }

  Engine& engine_;
  const language::statement::CreateTimeTable& creation_;
  engine::Table lengths_;
  engine::Table dominates_;
  std::shared_ptr<const engine::Members> inactive_;
  std::shared_ptr<const engine::Members> delimiters_;
  const engine::Members& slots_;
  engine::Table table_;
};

enum class Rule : std::uint8_t { summation, average, maximum, minimum, interpolation };

Rule rule_of(Engine& engine, const language::Expr& name) {
  constexpr std::array names{"summation", "average", "maximum", "minimum", "interpolation"};
  const std::string& text = engine::evaluate_string(engine, name);
  const auto* found =
      std::ranges::find_if(names, [&](const char* one) { return base::same_word(one, text); });
  if (found != names.end()) return static_cast<Rule>(found - names.begin());
  throw base::Fault(name.span, "{} is not an aggregation type", base::cite(text))
      .with_hint("use 'summation', 'average', 'maximum', 'minimum' or 'interpolation'");
}

/// A period with its slots in order, each by its position in the data's own set.
struct LinkedPeriod {
  std::size_t period = 0;
  std::vector<std::size_t> slots;
};

std::vector<LinkedPeriod> linked_periods(Engine& engine, const language::Actual& time_table,
                                         const language::Symbol& periods,
                                         const language::Symbol& slots) {
  const auto position_in = [&](const language::Symbol& set, std::size_t dimension,
                               Position position) {
    return engine::members_of(engine, set)
        .position(engine::members_of(engine, time_table.buffer->axis(dimension)).element(position));
  };
  std::vector<LinkedPeriod> linked(engine::members_of(engine, periods).size());
  engine::tabulate(engine, *time_table.gather, {})
      .for_each([&](const Position* pair, double /*one*/) {
        const Position period = position_in(periods, 0, pair[0]);
        const Position slot = position_in(slots, 1, pair[1]);
        if (period == engine::nowhere || slot == engine::nowhere) return;
        LinkedPeriod& own = linked[static_cast<std::size_t>(period)];
        own.period = static_cast<std::size_t>(period);
        own.slots.push_back(static_cast<std::size_t>(slot));
      });
  std::erase_if(linked, [](const LinkedPeriod& one) { return one.slots.empty(); });
  for (LinkedPeriod& one : linked) std::ranges::sort(one.slots);
  return linked;
}

/// The number of the slot that contains the locus, in a period of `count` slots.
std::size_t slot_at(double locus, std::size_t count) {
  return std::min(static_cast<std::size_t>(locus * static_cast<double>(count)), count - 1);
}

void aggregate(Rule rule, double locus, std::span<const LinkedPeriod> linked, const double* slots,
               double* periods) {
  for (const auto& [period, own] : linked) {
    double value = slots[own[rule == Rule::interpolation ? slot_at(locus, own.size()) : 0]];
    for (std::size_t k = 1; k < own.size() && rule != Rule::interpolation; ++k) {
      const double next = slots[own[k]];
      const bool adds = rule <= Rule::average || std::isunordered(value, next);  // NA propagates
      value = adds                    ? value + next
              : rule == Rule::maximum ? std::max(value, next)
                                      : std::min(value, next);
    }
    periods[period] = rule == Rule::average ? value / static_cast<double>(own.size()) : value;
  }
}

/// Interpolates linearly between the slots that contain the periods' loci, and extends the first
/// and last values as constants.
void interpolate(double locus, std::span<const LinkedPeriod> linked, const double* periods,
                 double* slots) {
  for (std::size_t k = 0; k < linked.size(); ++k) {
    const auto& [period, own] = linked[k];
    const std::size_t anchor = slot_at(locus, own.size());
    for (std::size_t j = 0; j < own.size(); ++j) {
      slots[own[j]] = periods[period];
      if (j == anchor || (j < anchor ? k == 0 : k + 1 == linked.size())) continue;
      const LinkedPeriod& other = linked[j < anchor ? k - 1 : k + 1];
      const std::size_t other_anchor = slot_at(locus, other.slots.size());
      const std::size_t between = j < anchor ? anchor + other.slots.size() - other_anchor
                                             : own.size() - anchor + other_anchor;
      const auto steps = static_cast<double>(j < anchor ? anchor - j : j - anchor);
      slots[own[j]] +=
          (periods[other.period] - periods[period]) * steps / static_cast<double>(between);
    }
  }
}

void disaggregate(Rule rule, double locus, std::span<const LinkedPeriod> linked,
                  const double* periods, double* slots) {
  if (rule == Rule::interpolation) return interpolate(locus, linked, periods, slots);
  for (const auto& [period, own] : linked) {
    for (const std::size_t slot : own)
      slots[slot] =
          periods[period] / (rule == Rule::summation ? static_cast<double>(own.size()) : 1);
  }
}

}  // namespace

void create_time_table(Engine& engine, const language::statement::CreateTimeTable& creation) {
  deliver(engine, creation.table, TimeTableBuilder(engine, creation).run());
}

void convert_time(Engine& engine, const language::statement::ConvertTime& conversion) {
  const Rule rule = rule_of(engine, conversion.rule);
  const double locus = base::plain(engine::evaluate_scalar(engine, conversion.locus));
  if (!(locus >= 0 && locus <= 1))
    throw base::Fault(conversion.locus.span, "the locus is {}, but it must lie in [0, 1]",
                      base::exact_text(locus));
  const language::Symbol& from_time = *conversion.from.buffer->shape.bindings.back().set;
  const language::Symbol& to_time = *conversion.to.buffer->shape.bindings.back().set;
  const std::vector<LinkedPeriod> linked =
      conversion.aggregates ? linked_periods(engine, conversion.table, to_time, from_time)
                            : linked_periods(engine, conversion.table, from_time, to_time);
  if (linked.empty()) {
    engine.warn_once(
        base::Fault(conversion.table.span, "this time table is empty, so nothing is converted"));
    return;
  }
  engine::Table from = engine::tabulate(engine, *conversion.from.gather, {});
  engine::Table to = engine::tabulate(engine, *conversion.to.gather, {});
  const std::span<double> sources = from.dense();
  const std::span<double> targets = to.dense();
  const std::size_t from_length = from.extents().back();
  for (std::size_t series = 0; series < sources.size() / from_length; ++series) {
    (conversion.aggregates ? aggregate : disaggregate)(rule, locus, linked,
                                                       &sources[series * from_length],
                                                       &targets[series * to.extents().back()]);
  }
  deliver(engine, conversion.to, std::move(to));
}

}  // namespace forecastle::statements
