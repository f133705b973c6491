// A call of a library's procedure becomes series, or else a table of its scalars. The roles of the
// arguments come from the signature, so a user's own library is reported too.
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/iterate.hpp"
#include "report/model_report.hpp"

namespace forecastle::report {
namespace {

class ReportedCall {
 public:
  ReportedCall(const RunPlace& run_place, const FinishedCall& finished)
      : engine_(run_place.engine),
        call_(finished.call),
        procedure_(*call_.procedure->procedure().external),
        formals_(procedure_.formals),
        arguments_(finished.arguments),
        setting_(finished.setting),
        history_(procedure_.find(FC_HISTORY)),
        estimates_(procedure_.find(FC_ESTIMATE)) {
    if (history_ && arguments_[*history_].values == nullptr) history_.reset();
    for (const ProcedureReport& report : finished.results.reports) {
      if (report.severity == FC_SERIES_FAILED) failures_[report.series] = report.message;
    }
    for (const ProcedureText& text : finished.results.texts) {
      if (formals_[text.argument].role == FC_MODEL_NAME) names_[text.series] = text.text;
    }
  }

  [[nodiscard]] bool has_curves() const {
    return history_ && estimates_ && arguments_[*estimates_].values != nullptr;
  }
  [[nodiscard]] bool is_backtest() const { return procedure_.has(FC_BACKTEST); }
  [[nodiscard]] std::size_t count() const {
    return static_cast<std::size_t>(tuple_count(engine_, call_.series));
  }
  [[nodiscard]] std::string subject() const {
    return history_ ? call_.actuals[*history_].buffer->name : procedure_.name;
  }

  [[nodiscard]] std::string name_of(std::size_t series, const std::string& when) const {
    std::vector<std::string> labels;
    const Scratch::Mark mark(engine_.scratch);
    for (const Slot& slot : numbered_tuple(engine_, call_.series.bindings, series).slots)
      labels.push_back(
          label_of(engine_, *slot.binding->set, slot.members->element(*slot.positions)));
    if (!when.empty()) labels.push_back(labels.empty() ? when : "at " + when);
    return labels.empty() ? subject() : join(labels, ", ");
  }

  void add_to(SeriesSection& section, std::size_t series, const std::string& when) const {
    const Symbol& buffer = *call_.actuals[*history_].buffer;
    const Symbol& periods = buffer.axis(buffer.rank() - 1);
    const bool has_failed = failures_.contains(series);
    section.add(
        {name_of(series, when),
         has_failed                ? failures_.at(series)
         : names_.contains(series) ? plain_method(names_.at(series))
                                   : procedure_.name,
         has_failed, SeriesErrors::of(observed(series), values(*estimates_, series))},
        [&] { return curve(series); },
        [&](std::size_t t) {
          return label_of(engine_, periods,
                          members_of(engine_, periods).element(static_cast<Position>(t)));
        });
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

  /// Of a scalar, or of an argument over time.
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
    const double count = scalar(FC_HISTORY_LENGTH, series, infinity);
    return count >= 0 && count < static_cast<double>(all.size())
               ? all.first(static_cast<std::size_t>(count))
               : all;
  }

  struct Outputs {
    std::map<std::size_t, std::vector<double>> values;  ///< of scalars, and of those over time
    std::string name;
  };

  /// The model may not have asked for intervals or parameters. Where the procedure offers
  /// intervals, and says that it has no effects, a second call for this series alone gives them.
  [[nodiscard]] Outputs outputs(std::size_t series) const {
    Outputs found{.name = names_.contains(series) ? names_.at(series) : ""};
    std::vector<fc_argument> arguments(arguments_.begin(), arguments_.end());
    bool repeats =
        procedure_.has(FC_PURE) && procedure_.find(FC_LOWER_BOUND) && !failures_.contains(series);
    for (std::size_t k = 0; k < formals_.size(); ++k)
      repeats = repeats && (formals_[k].role != FC_TIE || call_.actuals[k].buffer == nullptr);
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      const bool is_kept = formals_[k].direction == FC_OUTPUT &&
                           (is_scalar(k) || std::string_view(formals_[k].dimensions) == "t");
      if (is_kept) found.values[k].assign(values(k, series).begin(), values(k, series).end());
      if (arguments[k].values != nullptr) arguments[k].values += series * arguments[k].stride;
      repeats = repeats && formals_[k].direction != FC_INOUT &&
                (is_kept || formals_[k].direction == FC_INPUT || !formals_[k].is_required());
    }
    if (!repeats) return found;
    Outputs fuller = found;
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      if (formals_[k].direction == FC_INPUT) continue;
      arguments[k] = {.text = formals_[k].role == FC_MODEL_NAME ? "" : nullptr};
      const bool is_wanted = formals_[k].role != FC_NO_ROLE || formals_[k].is_required();
      if (!fuller.values.contains(k) || !is_wanted) continue;
      fuller.values[k].assign(is_scalar(k) ? 1 : arguments_[*history_].extents[0], not_available);
      arguments[k] = {.values = fuller.values[k].data(), .extents = {fuller.values[k].size()}};
    }
    const ProcedureResults results = run_procedure(procedure_, arguments, 1, setting_);
    if (!results.texts.empty()) fuller.name = results.texts[0].text;
    const bool has_failed = std::ranges::any_of(results.reports, [](const ProcedureReport& one) {
      return one.severity != FC_WARNING && one.severity != FC_NOTE;
    });
    return has_failed ? found : fuller;
  }

  [[nodiscard]] Curve curve(std::size_t series) const {
    Outputs found = outputs(series);
    Curve curve{{observed(series).begin(), observed(series).end()}, found.values[*estimates_]};
    const std::optional<std::size_t> lower = procedure_.find(FC_LOWER_BOUND);
    const std::optional<std::size_t> upper = procedure_.find(FC_UPPER_BOUND);
    if (lower && upper && !found.values[*lower].empty())
      curve.bands.push_back({scalar(FC_CONFIDENCE, series, Band().level), found.values[*lower],
                             found.values[*upper]});
    if (const std::optional<std::size_t> cleaned = procedure_.find(FC_CLEANED))
      curve.show_cleaned(found.values[*cleaned]);
    curve.facts.emplace_back("Method", found.name.empty() ? procedure_.name : found.name);
    for (std::size_t k = 0; k < formals_.size(); ++k) {
      const bool is_input = formals_[k].direction != FC_OUTPUT;
      if (is_input && call_.actuals[k].buffer == nullptr) continue;
      if (is_input && formals_[k].kind == FC_TEXT)
        curve.facts.emplace_back(formals_[k].name, arguments_[k].text);
      const std::span<const double> value = !is_scalar(k) ? std::span<const double>()
                                            : is_input    ? values(k, series)
                                                          : found.values[k];
      if (!value.empty() && formals_[k].role != FC_HISTORY_LENGTH)
        curve.facts.emplace_back(formals_[k].name, fact_text(value[0]));
    }
    if (curve.bands.empty()) curve.facts.emplace_back("Intervals", "none from this call");
    return curve;
  }

  Engine& engine_;
  const Call& call_;
  const LibraryProcedure& procedure_;
  std::span<const LibraryFormal> formals_;
  std::span<const fc_argument> arguments_;
  const CallSetting& setting_;
  std::optional<std::size_t> history_;
  std::optional<std::size_t> estimates_;
  std::map<std::size_t, std::string> failures_;
  std::map<std::size_t, std::string> names_;
};

}  // namespace

void ModelReport::called(const RunPlace& run_place, const FinishedCall& finished) {
  const ReportedCall reported(run_place, finished);
  const Call& call = finished.call;
  Site& site = visit(&call);
  if (site.visits == 1 && reported.has_curves()) {
    site.section = &report_.sections.emplace_back();
    site.section->title = reported.subject();
    site.section->is_backtest = reported.is_backtest();
    site.section->about = call.procedure->name;
  } else if (site.visits == 1) {
    site.tables = {&report_.tables.emplace_back(ReportTable{ReportTable::Part::forecasts,
                                                            "Parameters for " + reported.subject(),
                                                            call.procedure->name,
                                                            {},
                                                            1})};
  }
  const std::string when = site.when(run_place);
  for (std::size_t series = 0, count = reported.count(); series < count; ++series)
    site.section != nullptr ? reported.add_to(*site.section, series, when)
                            : reported.add_to(*site.tables[0], series, when);
}

}  // namespace forecastle::report
