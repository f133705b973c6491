// The host's side of forecastle/procedure.h: tables become plain arrays, and reports get labels.
#include "plugins/library_call.hpp"

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "plugins/procedure_run.hpp"

namespace forecastle::plugins {
namespace {

/// Whether an assignment between a buffer and an identifier would copy every cell to the same
/// place.
bool is_plain_copy(const Assignment& assignment, const Expr& named, const Expr& buffer) {
  const Symbol* symbol = named.symbol();
  const auto is_unrestricted = [](const Binding& binding) { return binding.conditions.empty(); };
  return symbol != nullptr && !symbol->condition &&
         std::ranges::all_of(assignment.domain.bindings, is_unrestricted) &&
         std::ranges::equal(named.operands, buffer.operands, same_value) &&
         std::ranges::equal(symbol->shape.bindings, buffer.symbol()->shape.bindings, {},
                            &Binding::set, &Binding::set);
}

class LibraryCall {
 public:
  LibraryCall(Engine& engine, const Call& call)
      : engine_(engine),
        call_(call),
        procedure_(*call.procedure->procedure.external),
        tables_(call.actuals.size()),
        arguments_(call.actuals.size()) {}

  double run(const CallListener& on_results) {
    require_equal_sets();
    extend_numbered_sets();
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      const Actual& actual = call_.actuals[k];
      if (actual.buffer == nullptr) {
        pass_fallback(k);
      } else {
        with_fault_span(actual.span, [&] { allocating_for(*actual.buffer, [&] { pass(k); }); });
      }
    }
    results_ = run_procedure(procedure_, arguments_,
                             static_cast<std::size_t>(tuple_count(engine_, call_.series)),
                             [this] { engine_.throw_if_cancelled(); });
    for (const auto& [k, series, text] : results_.texts) {
      if (call_.actuals[k].scatter) tables_[k]->dense()[series] = engine_.strings.intern(text);
    }
    const bool all_fitted = deliver_reports();
    on_results(arguments_, results_);
    store_outputs();
    return static_cast<double>(all_fitted);
  }

 private:
  [[nodiscard]] bool is_text(std::size_t k) const { return procedure_.formals[k].kind == FC_TEXT; }
  [[nodiscard]] const Formal& formal(std::size_t k) const {
    return call_.procedure->procedure.formals[k];
  }
  /// The number of the buffer's dimensions that belong to the whole-table call.
  [[nodiscard]] std::size_t extra_rank(std::size_t k) const {
    return call_.actuals[k].buffer->rank() - formal(k).dimensions.size();
  }

  /// The checker has seen that they share a root. Two subsets must also hold the same elements.
  void require_equal_sets() {
    std::map<std::string_view, std::pair<std::size_t, const Symbol*>> first_use;
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      const Actual& actual = call_.actuals[k];
      for (std::size_t d = 0; actual.buffer != nullptr && d < formal(k).dimensions.size(); ++d) {
        const Symbol& set = actual.buffer->axis(extra_rank(k) + d);
        const auto [other, other_set] =
            first_use.try_emplace(formal(k).dimensions[d], k, &set).first->second;
        const Members& own = members_of(engine_, set);
        const Members& others = members_of(engine_, *other_set);
        if (&own == &others || (own.size() == others.size() && own.is_start_of(others))) continue;
        throw Fault(actual.span,
                    "{} runs over {} ({}), but {} runs over {} ({}): they must share one set",
                    formal(k).name, set.name, counted(own.size(), "element", "elements"),
                    formal(other).name, other_set->name, others.size());
      }
    }
  }

  void extend_numbered_sets() {
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      for (std::size_t d = 0; call_.actuals[k].buffer != nullptr && d < formal(k).fixed_sets.size();
           ++d) {
        const Symbol* set = formal(k).fixed_sets[d];
        if (set != nullptr && set->set.numbered != nullptr)
          extend_numbered(engine_, *set, numbers_needed(*set, k, extra_rank(k) + d));
      }
    }
  }

  /// The largest value of the argument that sizes the set, or of that entry in argument k.
  double numbers_needed(const Symbol& set, std::size_t k, std::size_t dimension) {
    const std::string_view name = set.set.numbered->numbered_by;
    const Position entry =
        members_of(engine_, set).position(element_for(engine_, set, name).value_or(no_element));
    double largest = 0;
    for (std::size_t other = 0; other < arguments_.size(); ++other) {
      const std::optional<Assignment>& gather = call_.actuals[other].gather;
      if (!gather || (other != k && formal(other).name != name)) continue;
      tabulate(engine_, *gather, {}).for_each([&](const Position* tuple, double value) {
        if (other != k || tuple[dimension] == entry) largest = std::max(largest, value);
      });
    }
    return largest;
  }

  void pass_fallback(std::size_t k) {
    const fc_formal& declared = procedure_.formals[k];
    if (declared.kind == FC_TEXT) {
      arguments_[k].text = declared.direction == FC_INPUT ? declared.fallback : nullptr;
    } else if (const std::optional<double> value = parse_number(declared.fallback)) {
      tables_[k] = std::make_shared<Table>(std::vector<std::size_t>(), *value);
      arguments_[k].values = tables_[k]->dense().data();
    }
  }

  void pass(std::size_t k) {
    const Actual& actual = call_.actuals[k];
    const std::optional<Assignment>& gather = actual.gather;
    if (gather && !actual.scatter && is_plain_copy(*gather, gather->value, gather->target) &&
        table_of(engine_, *gather->value.symbol()).sparse() == nullptr) {
      tables_[k] = current(engine_, *gather->value.symbol()).table;  // read in place
    } else {
      tables_[k] = std::make_shared<Table>(gather ? tabulate(engine_, *gather, {})
                                                  : fresh_table(engine_, *actual.buffer));
    }
    const std::span<double> cells = tables_[k]->dense();
    if (!gather && !is_text(k)) std::ranges::fill(cells, not_available);

    fc_argument& argument = arguments_[k];
    if (is_text(k)) {
      argument.text = gather ? engine_.strings.text(cells[0]).c_str() : "";
      return;
    }
    argument.values = cells.data();
    std::size_t size = 1;
    for (std::size_t d = 0; d < formal(k).dimensions.size(); ++d)
      size *= argument.extents[d] = tables_[k]->extents()[extra_rank(k) + d];
    argument.stride = extra_rank(k) > 0 ? size : 0;
    if (procedure_.formals[k].kind == FC_COUNT && gather) require_counts(k, cells);
  }

  void require_counts(std::size_t k, std::span<const double> cells) {
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const double value = plain(cells[at]);
      if (is_whole(value) && value >= 0 && value <= std::numeric_limits<int>::max()) continue;
      const std::size_t stride = arguments_[k].stride;
      throw describe({FC_CALL_FAILED, stride > 0 ? at / stride : FC_NONE, k, FC_NONE,
                      fmt::format("{} is {}, but it must be a whole number from 0 to 2^31 - 1",
                                  formal(k).name, exact_text(value))});
    }
  }

  Fault describe(const ProcedureReport& report) {
    const Scratch::Mark mark(engine_.scratch);
    const auto& [severity, series, k, position, message] = report;
    const Actual* actual = k < call_.actuals.size() && call_.actuals[k].buffer != nullptr
                               ? &call_.actuals[k]
                               : nullptr;
    const bool varies = actual == nullptr || extra_rank(k) > 0 || severity != FC_CALL_FAILED;
    std::string where =
        series != FC_NONE && varies
            ? bindings_text(engine_, numbered_tuple(engine_, call_.series.bindings, series), 0)
            : "";
    if (actual != nullptr && position != FC_NONE) {
      const std::string own = bindings_text(
          engine_,
          numbered_tuple(engine_, std::span(actual->buffer->shape.bindings).subspan(extra_rank(k)),
                         position),
          0);
      where +=
          where.empty() || own.empty() ? own : "," + own.substr(std::string_view(" for").size());
    }
    const Span span = actual != nullptr ? actual->span : call_.span;
    if (severity == FC_SERIES_FAILED)
      return {span, "{} cannot be fitted{}: {}",
              cite(actual != nullptr ? actual->buffer->name : "the series"), where, message};
    return {span, "{}{}", message, where.empty() ? "" : " (" + where.substr(1) + ")"};
  }

  /// Returns whether every series was fitted.
  bool deliver_reports() {
    for (const ProcedureReport& report : results_.reports) {
      const bool is_only_series =
          report.severity == FC_SERIES_FAILED && call_.series.bindings.empty();
      if (report.severity == FC_CALL_FAILED || is_only_series) throw describe(report);
    }
    bool all_fitted = true;
    std::size_t shown = 0;
    for (const ProcedureReport& report : results_.reports) {
      if (report.severity == FC_WARNING && call_.series.bindings.empty()) {
        engine_.warn_once(describe(report));
      } else if (shown++ < limits::reported_faults) {
        engine_.host.warn(describe(report));
      }
      if (report.severity != FC_SERIES_FAILED) continue;
      all_fitted = false;
      for (std::size_t k = 0; k < arguments_.size(); ++k) {
        const fc_argument& argument = arguments_[k];
        if (call_.actuals[k].scatter && formal(k).direction == FC_OUTPUT)
          std::fill_n(argument.values + (report.series * argument.stride), argument.stride,
                      not_available);
      }
    }
    if (shown > limits::reported_faults) {
      engine_.host.warn(Fault(
          call_.span, "this call has {} more warnings; a series that failed has NA in its outputs",
          shown - limits::reported_faults));
    }
    return all_fitted;
  }

  void store_outputs() {
    Journal journal(engine_);
    for (std::size_t k = 0; k < arguments_.size(); ++k) {
      const Actual& actual = call_.actuals[k];
      if (!actual.scatter) continue;
      Table& table = *tables_[k];
      for (double& value : table.dense()) value = std::isnan(value) ? not_available : value;
      const Symbol& target = *actual.scatter->target.symbol();
      if (is_plain_copy(*actual.scatter, actual.scatter->target, actual.scatter->value) &&
          !target.range.restricts() && !target.default_value) {
        journal.replace(target, std::move(table));
      } else {
        distribute(engine_, *actual.buffer, std::move(table), *actual.scatter, journal);
      }
    }
    journal.commit();
  }

  Engine& engine_;
  const Call& call_;
  const fc_procedure& procedure_;
  std::vector<std::shared_ptr<Table>> tables_;
  std::vector<fc_argument> arguments_;
  ProcedureResults results_;
};

}  // namespace

double call_library(Engine& engine, const Call& call, const CallListener& on_results) {
  return LibraryCall(engine, call).run(on_results);
}

}  // namespace forecastle::plugins
