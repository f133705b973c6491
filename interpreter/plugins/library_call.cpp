// The host's side of forecastle/procedure.h: tables become plain arrays, and reports get labels.
#include "plugins/library_call.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/limits.hpp"
#include "base/schedule.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "plugins/binder.hpp"

namespace forecastle::plugins {
namespace {

using base::Fault;
using language::Symbol;

/// Whether an assignment between a buffer and an identifier would copy every cell to the same
/// place.
bool is_plain_copy(const language::Assignment& assignment, const language::Expr& named,
                   const language::Expr& buffer) {
  const Symbol* symbol = named.symbol();
  const auto is_unrestricted = [](const language::Binding& binding) {
    return binding.conditions.empty();
  };
  return symbol != nullptr && !symbol->condition &&
         std::ranges::all_of(assignment.domain.bindings, is_unrestricted) &&
         std::ranges::equal(named.operands, buffer.operands, language::same_value) &&
         std::ranges::equal(symbol->shape.bindings, buffer.symbol()->shape.bindings, {},
                            &language::Binding::set, &language::Binding::set);
}

class LibraryCall {
 public:
  LibraryCall(engine::Engine& engine, const language::Call& call)
      : engine_(engine),
        call_(call),
        procedure_(*call.procedure->procedure().external),
        tables_(call.actuals.size()),
        binder_(procedure_, call.series.bindings.empty()
                                ? std::nullopt
                                : std::optional(static_cast<std::size_t>(
                                      engine::tuple_count(engine, call.series)))) {}

  double run(const CallListener& on_results) {
    require_equal_sets();
    const CallSetting setting{find_calendar(), &engine_.is_cancelled};
    try {
      pass_all(setting);
      note_split();
      warn_of_swapped_history();
      results_ = binder_.run(setting);
    } catch (const BindingError& error) {
      throw describe(error.report);
    }
    for (const auto& [k, series, text] : results_.texts) {
      if (call_.actuals[k].scatter) tables_[k]->dense()[series] = engine_.strings.intern(text);
    }
    const bool all_fitted = deliver_reports();
    on_results({call_, binder_.arguments(), setting, results_});
    store_outputs();
    return static_cast<double>(all_fitted);
  }

 private:
  [[nodiscard]] bool is_text(std::size_t k) const { return procedure_.formals[k].kind == FC_TEXT; }
  [[nodiscard]] const language::Formal& formal(std::size_t k) const {
    return call_.procedure->procedure().formals[k];
  }
  /// The number of the buffer's dimensions that belong to the whole-table call.
  [[nodiscard]] std::size_t extra_rank(std::size_t k) const {
    return call_.actuals[k].buffer->rank() - formal(k).dimensions.size();
  }

  /// Checks that arguments which share a dimension run over the same elements. The checker has only
  /// established that their sets share a root.
  void require_equal_sets() {
    std::map<std::string_view, std::pair<std::size_t, const Symbol*>> first_use;
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      const language::Actual& actual = call_.actuals[k];
      for (std::size_t d = 0; actual.buffer != nullptr && d < formal(k).dimensions.size(); ++d) {
        const Symbol& set = actual.buffer->axis(extra_rank(k) + d);
        const auto [other, other_set] =
            first_use.try_emplace(formal(k).dimensions[d], k, &set).first->second;
        const engine::Members& own = engine::members_of(engine_, set);
        const engine::Members& others = engine::members_of(engine_, *other_set);
        if (&own == &others || (own.size() == others.size() && own.is_start_of(others))) continue;
        throw Fault(actual.span,
                    "{} runs over {} ({}), but {} runs over {} ({}): they must share one set",
                    formal(k).name, set.name, base::counted(own.size(), "element", "elements"),
                    formal(other).name, other_set->name, others.size());
      }
    }
  }

  /// The calendar of the time set t. Null unless that set is a calendar or a subset of one.
  const fc_calendar* find_calendar() {
    static_assert(static_cast<int>(base::TimeUnit::second) == FC_SECOND);
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      const std::vector<std::string>& dimensions = formal(k).dimensions;
      const auto time = std::ranges::find(dimensions, "t");
      if (call_.actuals[k].buffer == nullptr || time == dimensions.end()) continue;
      const Symbol& set = call_.actuals[k].buffer->axis(
          extra_rank(k) + static_cast<std::size_t>(time - dimensions.begin()));
      if (!set.root().set().calendar) return nullptr;
      for (const double start : engine::members_of(engine_, set).list())
        starts_.push_back(static_cast<base::Time>(start));
      const language::CalendarTraits& own = *set.root().set().calendar;
      const base::Period period = own.schedule ? own.schedule->nominal() : own.unit;
      calendar_ = {sizeof(fc_calendar), static_cast<fc_time_unit>(period.unit), period.multiple,
                   starts_.size(), starts_.data()};
      return &calendar_;
    }
    return nullptr;
  }

  /// Binds all arguments. The inputs go first, since they determine how far the library's numbered
  /// sets must grow. Inputs over a set that has grown are then bound again, along with the outputs.
  void pass_all(const CallSetting& setting) {
    const auto pass_where = [&](const auto& is_due) {
      for (std::size_t k = 0; k < tables_.size(); ++k) {
        const language::Actual& actual = call_.actuals[k];
        if (actual.buffer == nullptr || !is_due(k)) continue;
        base::with_fault_span(actual.span,
                              [&] { engine::allocating_for(*actual.buffer, [&] { pass(k); }); });
      }
    };
    pass_where([&](std::size_t k) { return formal(k).direction != FC_OUTPUT; });
    std::set<const Symbol*> grown;
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      for (const Symbol* set : formal(k).fixed_sets) {
        if (call_.actuals[k].buffer == nullptr || set == nullptr || set->set().numbered == nullptr)
          continue;
        const std::size_t needed = binder_.entries_wanted(*set->set().numbered, setting);
        if (needed <= engine::members_of(engine_, *set).size()) continue;
        engine::extend_numbered(engine_, *set,
                                static_cast<double>(needed - set->set().labels.size()));
        grown.insert(set);
      }
    }
    pass_where([&](std::size_t k) {
      return formal(k).direction == FC_OUTPUT ||
             std::ranges::any_of(formal(k).fixed_sets,
                                 [&](const Symbol* set) { return grown.contains(set); });
    });
  }

  /// Warns if the history and the estimates seem to be swapped, which would overwrite the history
  /// with zeros.
  void warn_of_swapped_history() {
    const std::optional<std::size_t> history = procedure_.find(FC_HISTORY);
    const std::optional<std::size_t> estimate = procedure_.find(FC_ESTIMATE);
    if (!history || !estimate) return;
    const language::Actual& input = call_.actuals[*history];
    const Symbol* output = call_.actuals[*estimate].named;
    if (input.named == nullptr || output == nullptr || output == input.named) return;
    // The test looks at the whole identifier, because in a loop over series one series of zeros is
    // normal.
    const auto holds_data = [&](const Symbol& symbol) {
      bool has_value = false;
      engine::table_of(engine_, symbol)
          .for_each([&](const engine::Position* /*tuple*/, double /*value*/) { has_value = true; });
      return has_value;
    };
    const double usual = engine::table_of(engine_, *input.named).background();
    if (!std::ranges::all_of(tables_[*history]->dense(),
                             [&](double value) { return base::identical(value, usual); }))
      return;
    if (!engine_.is_new_message(Fault(input.span, "no history")) || holds_data(*input.named) ||
        !holds_data(*output))
      return;
    engine_.host.warn(
        Fault(input.span,
              "the history {} has only default values, while the output {} holds data, which this "
              "call overwrites",
              base::cite(input.named->name), base::cite(output->name))
            .with_hint(fmt::format("{} takes the history first, and then the estimates",
                                   call_.procedure->name)));
  }

  /// Notes that a version 1 procedure gets its series in several calls. One that compares its
  /// series would otherwise be silently wrong.
  void note_split() {
    const std::size_t count = binder_.series_count().value_or(1);
    if (!procedure_.is_version_1 || count <= series_at_once) return;
    const Fault note = Fault(call_.span, "{} gets these {} series {} at a time",
                             call_.procedure->name, count, series_at_once)
                           .with_hint(
                               "if it needs them all at once, give it the flag FC_WHOLE_TABLE of "
                               "procedure2.h");
    if (engine_.is_new_message(note)) engine_.host.note(note);
  }

  void pass(std::size_t k) {
    const language::Actual& actual = call_.actuals[k];
    const std::optional<language::Assignment>& gather = actual.gather;
    if (gather && !actual.scatter && is_plain_copy(*gather, gather->value, gather->target) &&
        engine::table_of(engine_, *gather->value.symbol()).sparse() == nullptr) {
      tables_[k] = engine::current(engine_, *gather->value.symbol()).table;  // read in place
    } else {
      tables_[k] =
          std::make_shared<engine::Table>(gather ? engine::tabulate(engine_, *gather, {})
                                                 : engine::fresh_table(engine_, *actual.buffer));
    }
    const std::span<double> cells = tables_[k]->dense();
    if (is_text(k)) {
      binder_.bind_text(k, gather ? engine_.strings.text(cells[0]).c_str() : "");
      return;
    }
    binder_.bind(k, cells.data(), std::span(tables_[k]->extents()).subspan(extra_rank(k)),
                 extra_rank(k) > 0 ? binder_.series_count() : std::nullopt);
  }

  Fault describe(const ProcedureReport& report) {
    const engine::Scratch::Mark mark(engine_.scratch);
    const auto& [severity, series, k, position, message] = report;
    const language::Actual* actual = k < call_.actuals.size() && call_.actuals[k].buffer != nullptr
                                         ? &call_.actuals[k]
                                         : nullptr;
    const bool varies = actual == nullptr || extra_rank(k) > 0 || severity != FC_CALL_FAILED;
    std::string where =
        series != FC_NONE && varies
            ? engine::bindings_text(
                  engine_, engine::numbered_tuple(engine_, call_.series.bindings, series), 0)
            : "";
    if (actual != nullptr && position != FC_NONE) {
      std::span<const language::Binding> bindings =
          std::span(actual->buffer->shape.bindings).subspan(extra_rank(k));
      std::size_t place = position;
      // A note on a driver concerns all its periods.
      if (severity == FC_NOTE && procedure_.formals[k].role == FC_REGRESSOR &&
          bindings.size() > 1) {
        place /= tables_[k]->extents().back();
        bindings = bindings.first(bindings.size() - 1);
      }
      const std::string own =
          engine::bindings_text(engine_, engine::numbered_tuple(engine_, bindings, place), 0);
      where +=
          where.empty() || own.empty() ? own : "," + own.substr(std::string_view(" for").size());
    }
    const base::Span span = actual != nullptr ? actual->span : call_.span;
    if (severity == FC_SERIES_FAILED)
      return {span, "{} cannot be fitted{}: {}",
              base::cite(actual != nullptr ? actual->buffer->name : "the series"), where, message};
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
      if (report.severity == FC_NOTE) {
        if (const Fault note = describe(report); engine_.is_new_message(note, report.position))
          engine_.host.note(note);
      } else if (report.severity == FC_WARNING && call_.series.bindings.empty()) {
        if (const Fault warning = describe(report); engine_.is_new_message(warning))
          engine_.host.warn(warning);
      } else if (shown++ < limits::reported_faults) {
        engine_.host.warn(describe(report));
      }
      all_fitted = all_fitted && report.severity != FC_SERIES_FAILED;
    }
    if (shown > limits::reported_faults) {
      engine_.host.warn(Fault(
          call_.span, "this call has {} more warnings; a series that failed has NA in its outputs",
          shown - limits::reported_faults));
    }
    return all_fitted;
  }

  void store_outputs() {
    engine::Journal journal(engine_);
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      const language::Actual& actual = call_.actuals[k];
      if (!actual.scatter) continue;
      engine::Table& table = *tables_[k];
      for (double& value : table.dense()) value = std::isnan(value) ? base::not_available : value;
      const Symbol& target = *actual.scatter->target.symbol();
      if (is_plain_copy(*actual.scatter, actual.scatter->target, actual.scatter->value) &&
          !target.table().range.restricts() && !target.table().default_value) {
        journal.replace(target, std::move(table));
      } else {
        engine::distribute(engine_, *actual.buffer, std::move(table), *actual.scatter, journal);
      }
    }
    journal.commit();
  }

  engine::Engine& engine_;
  const language::Call& call_;
  const language::LibraryProcedure& procedure_;
  std::vector<std::shared_ptr<engine::Table>> tables_;
  Binder binder_;
  std::vector<std::int64_t> starts_;
  fc_calendar calendar_{};
  ProcedureResults results_;
};

}  // namespace

double call_library(engine::Engine& engine, const language::Call& call,
                    const CallListener& on_results) {
  return LibraryCall(engine, call).run(on_results);
}

}  // namespace forecastle::plugins
