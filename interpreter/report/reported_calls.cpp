// Reports a call of a library's procedure: as a section of series if it has a history and
// estimates, and otherwise as a table of its scalar arguments. The roles of the arguments come from
// the procedure's signature, so a user's own library is reported too.
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/iterate.hpp"
#include "forecastle/forecast_options.hpp"
#include "report/model_report.hpp"

namespace forecastle::report {
namespace {

class ReportedCall {
 public:
  ReportedCall(const statements::RunPlace& run_place, const plugins::FinishedCall& finished)
      : engine_(run_place.engine),
        call_(finished.call),
        procedure_(*call_.procedure->procedure().external),
        formals_(procedure_.formals),
        arguments_(finished.arguments.begin(), finished.arguments.end()),
        setting_(finished.setting),
        history_(procedure_.find(FC_HISTORY)),
        estimates_(procedure_.find(FC_ESTIMATE)) {
    if (history_ && arguments_[*history_].values == nullptr) history_.reset();
    for (const plugins::ProcedureReport& report : finished.results.reports) {
      if (report.severity == FC_SERIES_FAILED) failures_[report.series] = report.message;
    }
    for (const plugins::ProcedureText& text : finished.results.texts) {
      if (formals_[text.argument].role == FC_MODEL_NAME) names_[text.series] = text.text;
    }
    if (has_curves()) complete_outputs();
  }

  [[nodiscard]] bool has_curves() const {
    return history_ && estimates_ && arguments_[*estimates_].values != nullptr;
  }
  [[nodiscard]] bool is_backtest() const { return procedure_.has(FC_BACKTEST); }
  [[nodiscard]] std::size_t count() const {
    return static_cast<std::size_t>(engine::tuple_count(engine_, call_.series));
  }
  [[nodiscard]] std::string subject() const {
    return history_ ? call_.actuals[*history_].buffer->name : procedure_.name;
  }

  [[nodiscard]] std::string name_of(std::size_t series, const std::string& when) const {
    std::vector<std::string> labels;
    const engine::Scratch::Mark mark(engine_.scratch);
    for (const engine::Slot& slot :
         engine::numbered_tuple(engine_, call_.series.bindings, series).slots)
      labels.push_back(
          engine::label_of(engine_, *slot.binding->set, slot.members->element(*slot.positions)));
    if (!when.empty()) labels.push_back(labels.empty() ? when : "at " + when);
    return labels.empty() ? subject() : base::join(labels, ", ");
  }

  void describe(SeriesSection& section) const {
    section.title = subject();
    section.about = "By " + call_.procedure->name;
    section.is_backtest = is_backtest();
    if (call_.series.bindings.size() == 1)
      section.levels = {std::string(call_.series.bindings[0].set->name)};
    if (count() == 0) return;
    const std::size_t length = observed(0).size();
    for (std::size_t series = 1; series < count(); ++series)
      section.adds_up = section.adds_up && observed(series).size() == length;
    if (setting_.calendar != nullptr)
      section.total_options.seasons = implied_seasons(*setting_.calendar);
    section.horizon = is_backtest() ? 0 : values(*estimates_, 0).size() - length;
    section.lag = comparison_lag(section.horizon, length, section.total_options.seasons);
    // A user's library may give its confidence in another unit, so only a percentage is accepted.
    if (const double level = scalar(FC_CONFIDENCE, 0, Band().level); level >= 1 && level < 100)
      section.confidences = {level};
  }

  void add_to(SeriesSection& section, std::size_t series, const std::string& when) const {
    const bool has_failed = failures_.contains(series);
    const std::span<const double> history = observed(series);
    const std::span<const double> estimates = values(*estimates_, series);
    section.add(
        {name_of(series, when),
         has_failed                ? failures_.at(series)
         : names_.contains(series) ? short_method_name(names_.at(series))
                                   : procedure_.name,
         has_failed},
        {history, estimates.first(history.size()),
         estimates.subspan(is_backtest() ? estimates.size() : history.size())},
        [&] { return curve(series); }, [&](std::size_t t) { return label_on(*history_, 1, t); });
  }

  void add_to(ReportTable& table, std::size_t series, const std::string& when) const {
    if (!table.admits_row()) return;
    table.headings = {"Series"};
    std::vector<ReportTable::Value>& row = table.rows.emplace_back(1, name_of(series, when));
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      if (!is_given_scalar(k)) continue;
      table.headings.emplace_back(formals_[k].name);
      row.emplace_back(values(k, series)[0]);
    }
  }

 private:
  [[nodiscard]] bool is_scalar(std::size_t k) const {
    return *formals_[k].dimensions == 0 && formals_[k].kind != FC_TEXT;
  }
  [[nodiscard]] bool is_given_scalar(std::size_t k) const {
    return is_scalar(k) && call_.actuals[k].buffer != nullptr;
  }

  /// One series' values of argument `k`, which is a scalar or runs over time.
  [[nodiscard]] std::span<const double> values(std::size_t k, std::size_t series) const {
    const fc_argument& argument = arguments_[k];
    if (argument.values == nullptr) return {};
    return {argument.values + (series * argument.stride),
            *formals_[k].dimensions == 0 ? 1 : argument.extents[0]};
  }

  [[nodiscard]] double scalar(fc_role role, std::size_t series, double usual) const {
    const std::optional<std::size_t> k = procedure_.find(role);
    return k && !values(*k, series).empty() ? values(*k, series)[0] : usual;
  }

  [[nodiscard]] std::span<const double> observed(std::size_t series) const {
    const std::span<const double> all = values(*history_, series);
    const double count = scalar(FC_HISTORY_LENGTH, series, base::infinity);
    return count >= 0 && count < static_cast<double>(all.size())
               ? all.first(static_cast<std::size_t>(count))
               : all;
  }

  /// The label at a position on an axis of argument `k`. Axis 1 is its last, and 2 the one before.
  [[nodiscard]] std::string label_on(std::size_t k, std::size_t axis, std::size_t position) const {
    const language::Symbol& buffer = *call_.actuals[k].buffer;
    const language::Symbol& set = buffer.axis(buffer.rank() - axis);
    return engine::label_of(
        engine_, set,
        engine::members_of(engine_, set).element(static_cast<engine::Position>(position)));
  }

  /// The shape of a buffer for output `k`. It is empty if the report does not show that output.
  [[nodiscard]] fc_argument shape_for(std::size_t k) const {
    const std::optional<std::size_t> drivers = procedure_.find(FC_REGRESSOR);
    if (formals_[k].kind == FC_TEXT)
      return {.text = formals_[k].role == FC_MODEL_NAME ? "" : nullptr};
    if (formals_[k].role == FC_NO_ROLE) return {};
    if (is_scalar(k)) return {.stride = 1};
    const std::size_t periods = arguments_[*history_].extents[0];
    if (std::string_view(formals_[k].dimensions) == "t")
      return {.stride = periods, .extents = {periods}};
    if (formals_[k].role != FC_DRIVER_PART || !drivers || arguments_[*drivers].values == nullptr)
      return {};
    const std::size_t driver_count = arguments_[*drivers].extents[0];
    return {.stride = driver_count * periods, .extents = {driver_count, periods}};
  }

  /// The model may not have asked for intervals, drivers' contributions or parameters. If the
  /// procedure offers intervals and declares that it has no side effects, a second call gets them.
  void complete_outputs() {
    if (!procedure_.has(FC_PURE) || !procedure_.find(FC_LOWER_BOUND)) return;
    std::vector<fc_argument> arguments = arguments_;
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      if (formals_[k].direction == FC_INPUT) continue;
      arguments[k] = shape_for(k);
      if (formals_[k].direction == FC_INOUT ||
          (formals_[k].is_required() && arguments[k].stride == 0))
        return;
      if (arguments[k].stride == 0) continue;
      extra_outputs_[k].assign(count() * arguments[k].stride, base::not_available);
      arguments[k].values = extra_outputs_[k].data();
    }
    const plugins::ProcedureResults results =
        plugins::run_procedure(procedure_, arguments, count(), setting_);
    if (std::ranges::count(results.reports, FC_CALL_FAILED, &plugins::ProcedureReport::severity) >
        0)
      return;
    for (const plugins::ProcedureText& text : results.texts) names_[text.series] = text.text;
    for (const auto& [k, room] : extra_outputs_) {
      if (arguments_[k].values == nullptr) arguments_[k] = arguments[k];
    }
  }

  void add_parts(Curve& curve, std::size_t series) const {
    const std::optional<std::size_t> parts = procedure_.find(FC_DRIVER_PART);
    const std::optional<std::size_t> drivers = procedure_.find(FC_REGRESSOR);
    if (!parts || !drivers || arguments_[*parts].values == nullptr ||
        call_.actuals[*drivers].buffer == nullptr ||
        std::string_view(formals_[*drivers].dimensions) != formals_[*parts].dimensions)
      return;
    const fc_argument& all = arguments_[*parts];
    for (std::size_t d = 0; d < all.extents[0]; ++d)
      curve.show_part(label_on(*drivers, 2, d),
                      {all.values + (series * all.stride) + (d * all.extents[1]), all.extents[1]});
  }

  [[nodiscard]] Curve curve(std::size_t series) const {
    const auto copy = [&](fc_role role) {
      const std::optional<std::size_t> k = procedure_.find(role);
      return k ? std::vector(values(*k, series).begin(), values(*k, series).end())
               : std::vector<double>();
    };
    Curve curve{{observed(series).begin(), observed(series).end()}, copy(FC_ESTIMATE)};
    if (Band band{scalar(FC_CONFIDENCE, series, Band().level), copy(FC_LOWER_BOUND),
                  copy(FC_UPPER_BOUND)};
        !band.lower.empty() && !band.upper.empty())
      curve.bands.push_back(std::move(band));
    curve.show_cleaned(copy(FC_CLEANED));
    add_parts(curve, series);
    curve.facts.emplace_back("Method",
                             names_.contains(series) ? names_.at(series) : procedure_.name);
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      const bool is_input = formals_[k].direction != FC_OUTPUT;
      if (is_input && call_.actuals[k].buffer == nullptr) continue;
      if (is_input && formals_[k].kind == FC_TEXT)
        curve.facts.emplace_back(formals_[k].name, arguments_[k].text);
      if (is_scalar(k) && !values(k, series).empty() && formals_[k].role != FC_HISTORY_LENGTH)
        curve.facts.emplace_back(formals_[k].name, fact_text(values(k, series)[0]));
    }
    if (curve.bands.empty()) curve.facts.emplace_back("Intervals", "none from this call");
    return curve;
  }

  engine::Engine& engine_;
  const language::Call& call_;
  const language::LibraryProcedure& procedure_;
  std::span<const language::LibraryFormal> formals_;
  std::vector<fc_argument> arguments_;
  std::map<std::size_t, std::vector<double>> extra_outputs_;
  const plugins::CallSetting& setting_;
  std::optional<std::size_t> history_;
  std::optional<std::size_t> estimates_;
  std::map<std::size_t, std::string> failures_;
  std::map<std::size_t, std::string> names_;
};

}  // namespace

void ModelReport::called(const statements::RunPlace& run_place,
                         const plugins::FinishedCall& finished) {
  const ReportedCall reported(run_place, finished);
  const language::Call& call = finished.call;
  Site& site = visit(&call);
  if (site.visits == 1 && reported.has_curves()) {
    site.section = &report_.sections.emplace_back();
    reported.describe(*site.section);
  } else if (site.visits == 1) {
    site.tables = {&report_.tables.emplace_back(ReportTable{ReportTable::Part::forecasts,
                                                            "Parameters for " + reported.subject(),
                                                            call.procedure->name,
                                                            {},
                                                            1})};
  }
  const std::string when = site.when(run_place);
  // A loop may repeat the same series at other origins, so the sum of its calls has no meaning.
  if (site.section != nullptr && site.visits > 1) site.section->adds_up = false;
  for (std::size_t series = 0, count = reported.count(); series < count; ++series)
    site.section != nullptr ? reported.add_to(*site.section, series, when)
                            : reported.add_to(*site.tables[0], series, when);
}

}  // namespace forecastle::report
