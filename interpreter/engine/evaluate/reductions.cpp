// Sum, Min, Median and the other operators that run over a domain.
#include <algorithm>
#include <numeric>

#include "engine/evaluate/arithmetic.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::engine {
namespace {

using language::Reduction;

class Reducer {
 public:
  Reducer(Engine& engine, const language::Expr& expr, const Frame& frame, double* out)
      : engine_(engine), expr_(expr), domain_(*expr.domain()), frame_(frame), out_(out) {}

  /// Folds the body's values into each outer row's result.
  template <class Fold>
  void fold(double start, Fold combine, const Sweep& sweep = {}) {
    std::fill_n(out_, frame_.size, start);
    for_each_run(sweep, [&](std::size_t outer, const Selection& /*batch*/, std::size_t /*first*/,
                            std::span<const double> values) {
      out_[outer] = std::accumulate(values.begin(), values.end(), out_[outer], combine);
    });
  }

  void sum() {
    fold(0, std::plus(), {.support = [&](SupportPlanner& planner) {
           return planner.of(body(), domain_.end_slot()).resting_at(0);
         }});
  }

  void count(bool only_whether) {
    std::fill_n(out_, frame_.size, 0);
    bool is_finished = false;
    for_each_batch(engine_, domain_, frame_,
                   [&](const Selection& batch) {
                     for (std::size_t row = 0; row < batch.frame.size; ++row) {
                       out_[batch.origin(row)] = only_whether ? 1 : out_[batch.origin(row)] + 1;
                     }
                     is_finished = only_whether && frame_.size == 1;
                   },
                   {.stop = &is_finished});
  }

  /// Computes Max if `sign` is 1, and Min if it is -1. Tuples at which a sparse body is 0 are
  /// skipped, and a single 0 is included for them at the end.
  void extreme(double sign) {
    const auto better = [sign](double best, double value) {
      return sign * value > sign * best || std::isnan(value) ? value : best;
    };
    const bool has_conditions = std::ranges::any_of(
        domain_.bindings,
        [](const language::Binding& binding) { return !binding.conditions.empty(); });
    Sweep sweep;
    if (!has_conditions)
      sweep.support = [&](SupportPlanner& planner) {
        return planner.of(body(), domain_.end_slot()).resting_at(0);
      };
    std::fill_n(out_, frame_.size, -sign * base::infinity);
    auto* visited = engine_.scratch.take<double>(frame_.size);
    std::fill_n(visited, frame_.size, 0);
    for_each_run(sweep, [&](std::size_t outer, const Selection& /*batch*/, std::size_t /*first*/,
                            std::span<const double> values) {
      out_[outer] = std::accumulate(values.begin(), values.end(), out_[outer], better);
      visited[outer] += static_cast<double>(values.size());
    });
    const double total = has_conditions ? 0 : tuple_count(engine_, domain_);
    for (std::size_t row = 0; row < frame_.size; ++row)
      out_[row] = visited[row] < total ? better(out_[row], 0) : out_[row];
  }

  /// Computes Min or Max of strings, by their characters, or of elements, by their positions. Empty
  /// values are ignored.
  void extreme_label(bool is_max) {
    const language::Type& type = expr_.type;
    const auto is_before = [&](double a, double b) {
      if (type.kind == language::ValueKind::string)
        return engine_.strings.text(a) < engine_.strings.text(b);
      const Members& members = members_of(engine_, *type.set);
      return members.position(a) < members.position(b);
    };
    fold(type.blank(), [&](double best, double value) {
      return best == type.blank() || (value != type.blank() && is_before(best, value) == is_max)
                 ? value
                 : best;
    });
  }

  void end_element(bool is_first) {
    std::fill_n(out_, frame_.size, language::no_element);
    bool is_finished = false;
    for_each_batch(engine_, domain_, frame_,
                   [&](const Selection& batch) {
                     for (std::size_t row = 0; row < batch.frame.size; ++row) {
                       double& result = out_[batch.origin(row)];
                       if (!is_first || result == language::no_element)
                         result = element_at(batch, row);
                     }
                     is_finished = is_first && frame_.size == 1;
                   },
                   {.stop = &is_finished});
  }

  /// Computes ArgMax if `sign` is 1, and ArgMin if it is -1. The first element wins a tie.
  void best_element(double sign) {
    std::fill_n(out_, frame_.size, language::no_element);
    auto* best = engine_.scratch.take<double>(frame_.size);
    for_each_run({}, [&](std::size_t outer, const Selection& batch, std::size_t first,
                         std::span<const double> values) {
      for (std::size_t k = 0; k < values.size(); ++k) {
        if (std::isnan(values[k])) {
          throw base::Fault(body().span, "this is {}{}, so there is no best element",
                            base::exact_text(values[k]),
                            bindings_text(engine_, batch.frame, first + k));
        }
        if (out_[outer] != language::no_element && sign * values[k] <= best[outer]) continue;
        best[outer] = sign * values[k];
        out_[outer] = element_at(batch, first + k);
      }
    });
  }

  void concatenation() {
    std::vector<std::string> texts(frame_.size);
    for_each_run({}, [&](std::size_t outer, const Selection& /*batch*/, std::size_t /*first*/,
                         std::span<const double> values) {
      for (const double value : values) texts[outer] += engine_.strings.text(value);
    });
    std::ranges::transform(texts, out_,
                           [&](const std::string& text) { return engine_.strings.intern(text); });
  }

  /// Calls `compute` with all the values of one outer row at a time. If one of them is NaN, that is
  /// the result and `compute` is not called.
  void statistic(const std::function<double(std::vector<double>&)>& compute) {
    std::fill_n(out_, frame_.size, base::undefined);
    std::vector<double> sample;
    std::size_t owner = 0;
    const auto finish = [&] {
      const auto special =
          std::ranges::find_if(sample, [](double value) { return std::isnan(value); });
      if (!sample.empty()) out_[owner] = special != sample.end() ? *special : compute(sample);
      sample.clear();
    };
    for_each_run({}, [&](std::size_t outer, const Selection& /*batch*/, std::size_t /*first*/,
                         std::span<const double> values) {
      if (outer != owner) finish();
      owner = outer;
      sample.insert(sample.end(), values.begin(), values.end());
    });
    finish();
  }

 private:
  [[nodiscard]] const language::Expr& body() const { return expr_.operands[0]; }

  static double element_at(const Selection& batch, std::size_t row) {
    const Slot& slot = batch.frame.slots.back();
    return slot.members->element(slot.positions[row]);
  }

  /// Calls visit(outer row, batch, first row, the body's values) for each run of rows that belong
  /// to one outer row.
  template <class Visit>
  void for_each_run(const Sweep& sweep, const Visit& visit) {
    for_each_batch(
        engine_, domain_, frame_,
        [&](const Selection& batch) {
          const double* values = evaluate_column(engine_, body(), batch.frame);
          const RowNumber* const end = batch.rows + batch.frame.size;
          for (const RowNumber* run = batch.rows; run != end;) {
            const RowNumber* next =
                *run == end[-1]
                    ? end
                    : std::find_if(run, end, [&](RowNumber row) { return row != *run; });
            const auto first = static_cast<std::size_t>(run - batch.rows);
            visit(*run, batch, first,
                  std::span(values + first, static_cast<std::size_t>(next - run)));
            run = next;
          }
        },
        sweep);
  }

  Engine& engine_;
  const language::Expr& expr_;
  const language::Domain& domain_;
  const Frame& frame_;
  double* out_;
};

double mean_of(std::vector<double>& sample) {
  return std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
}

double median_of(std::vector<double>& sample) {
  const auto middle = sample.begin() + static_cast<std::ptrdiff_t>(sample.size() / 2);
  std::ranges::nth_element(sample, middle);
  return sample.size() % 2 == 1 ? *middle
                                : std::midpoint(*std::max_element(sample.begin(), middle), *middle);
}

double standard_deviation_of(std::vector<double>& sample, double lost_degrees_of_freedom) {
  const double mean = mean_of(sample);
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (static_cast<double>(sample.size()) - lost_degrees_of_freedom));
}

}  // namespace

void evaluate_aggregate(Engine& engine, const language::Expr& aggregate, const Frame& frame,
                        double* out) {
  const Scratch::Mark mark(engine.scratch);
  Reducer reducer(engine, aggregate, frame, out);
  const Reduction reduction = aggregate.as<language::node::Aggregate>()->reduction;
  switch (reduction) {
    case Reduction::sum:
      return reducer.sum();
    case Reduction::product:
      return reducer.fold(
          1, [](double a, double b) { return apply_operator(language::Operator::multiply, a, b); });
    case Reduction::count:
    case Reduction::exists:
      return reducer.count(reduction == Reduction::exists);
    case Reduction::min:
    case Reduction::max:
      if (!aggregate.is(language::ValueKind::number))
        return reducer.extreme_label(reduction == Reduction::max);
      return reducer.extreme(reduction == Reduction::max ? 1 : -1);
    case Reduction::first:
    case Reduction::last:
      return reducer.end_element(reduction == Reduction::first);
    case Reduction::arg_min:
    case Reduction::arg_max:
      return reducer.best_element(reduction == Reduction::arg_max ? 1 : -1);
    case Reduction::concatenation:
      return reducer.concatenation();
    case Reduction::set_union:
    case Reduction::set_intersection:
      throw base::Fault(aggregate.span, "expected a single value, but this is a set");
    case Reduction::mean:
      return reducer.statistic(mean_of);
    case Reduction::median:
      return reducer.statistic(median_of);
    case Reduction::sample_deviation:
      return reducer.statistic(
          [](std::vector<double>& sample) { return standard_deviation_of(sample, 1); });
    case Reduction::population_deviation:
      return reducer.statistic(
          [](std::vector<double>& sample) { return standard_deviation_of(sample, 0); });
  }
}

}  // namespace forecastle::engine
