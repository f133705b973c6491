// Every public name of the C++ headers of release 0.2, used as a program could use it. This file
// must compile against today's headers, and link. Nothing in it is run.
#include <forecastle/version.h>

#include <forecastle/backtest.hpp>
#include <forecastle/error_measures.hpp>
#include <forecastle/holt_winters.hpp>
#include <forecastle/model.hpp>
#include <forecastle/moving_average.hpp>
#include <forecastle/regression.hpp>
#include <forecastle/table.hpp>

using namespace forecastle;
using std::size_t;
using Values = std::vector<double>;
using View = std::span<const double>;

/// Stands for any value of a type.
template <class Type>
Type& a() {
  static Type* volatile nowhere = nullptr;
  return *nowhere;
}

/// Accepts only what converts to the type.
template <class Type>
void is(const std::type_identity_t<Type>& /*value*/) {}

// Enumerators keep their names and their numbers.

template <class... Enum>
constexpr bool count_from(int first, Enum... values) {
  return ((static_cast<int>(values) == first++) && ...);
}
static_assert(count_from(0, DriverUse::used, DriverUse::no_effect, DriverUse::constant,
                         DriverUse::copy));
static_assert(count_from(0, EffectEstimate::Measure::uplift, EffectEstimate::Measure::elasticity,
                         EffectEstimate::Measure::slope, EffectEstimate::Measure::units));
static_assert(count_from(0, Mark::none, Mark::spike, Mark::dip, Mark::stock_out, Mark::disruption,
                         Mark::launch, Mark::returned));
static_assert(count_from(0, Components::level, Components::level_trend,
                         Components::level_trend_season));
static_assert(count_from(1, Part::Kind::ets, Part::Kind::theta, Part::Kind::croston,
                         Part::Kind::sba, Part::Kind::tsb, Part::Kind::naive,
                         Part::Kind::seasonal_naive, Part::Kind::mean));
static_assert(count_from(0, Part::Trend::none, Part::Trend::linear, Part::Trend::damped));
static_assert(count_from(0, Part::Season::none, Part::Season::additive,
                         Part::Season::multiplicative));
static_assert(count_from(1, Spread::Shape::normal, Spread::Shape::heavy_tailed,
                         Spread::Shape::intermittent));
static_assert(count_from(0, Method::automatic, Method::ets, Method::theta, Method::croston,
                         Method::sba, Method::tsb, Method::naive, Method::seasonal_naive));
static_assert(count_from(0, OptionDescription::Kind::flag, OptionDescription::Kind::numbers,
                         OptionDescription::Kind::text));
static_assert(count_from(0, SearchStatus::converged, SearchStatus::iteration_limit));
static_assert(count_from(1, SmoothingMethod::single, SmoothingMethod::brown, SmoothingMethod::holt,
                         SmoothingMethod::additive, SmoothingMethod::multiplicative));
static_assert(count_from(0, Severity::note, Severity::warning, Severity::error));
static_assert(count_from(0, Model::Rows::all, Model::Rows::without_defaults));
static_assert(Spread::Shape::allowing == Spread::Shape::heavy_tailed);
static_assert(FC_VERSION_NUMBER >= 200);

// Fields keep their names, their types and their order, which a designated initialiser needs.

BacktestOptions make_backtest_options() {
  return {.horizon = a<size_t>(),
          .windows = a<size_t>(),
          .step = a<size_t>(),
          .confidence = a<double>(),
          .keeps_models = a<bool>()};
}
Scores make_scores() {
  return {.mad = a<double>(),
          .mse = a<double>(),
          .mape = a<double>(),
          .smape = a<double>(),
          .mase = a<double>(),
          .bias = a<double>(),
          .coverage = a<double>()};
}
ScoreDescription make_score_description() {
  return {.heading = a<const char*>(), .label = a<const char*>(), .field = a<double Scores::*>()};
}
BacktestOrigin make_backtest_origin() { return {.first = a<size_t>(), .model = a<Forecaster>()}; }
Backtest make_backtest() {
  return {.method = a<Scores>(),
          .baseline = a<Scores>(),
          .windows = a<size_t>(),
          .forecasts = a<Values>(),
          .intervals = a<Interval>(),
          .origins = a<std::vector<BacktestOrigin>>()};
}
NodeBacktest make_node_backtest() {
  return {.series = a<TableSeries>(), .result = a<std::variant<SeriesError, Backtest>>()};
}
Driver make_driver() { return {.values = a<Values>(), .is_category = a<bool>()}; }
EffectEstimate make_effect_estimate() {
  return {.driver = a<size_t>(),
          .category = a<double>(),
          .measure = a<EffectEstimate::Measure>(),
          .effect = a<double>(),
          .standard_error = a<double>(),
          .carry_over = a<double>()};
}
DriverFinding make_driver_finding() { return {.use = a<DriverUse>(), .leaves_history = a<bool>()}; }
ErrorMeasures make_error_measures() {
  return {.mad = a<double>(), .mape = a<double>(), .mse = a<double>()};
}
Failure make_failure() {
  return {.series = a<size_t>(), .period = a<std::optional<size_t>>(), .reason = a<std::string>()};
}
Cleaning make_cleaning() { return {.values = a<Values>(), .marks = a<std::vector<Mark>>()}; }
Explanation make_explanation() {
  return {.cleaning = a<Cleaning>(),
          .uses_season = a<std::vector<bool>>(),
          .jump = a<std::optional<size_t>>(),
          .naive_share = a<double>(),
          .has_stopped = a<bool>(),
          .needs_refit = a<bool>(),
          .is_replaced = a<bool>(),
          .is_newcomer = a<bool>(),
          .drivers = a<std::vector<DriverFinding>>(),
          .effects = a<std::vector<EffectEstimate>>(),
          .driver_factors = a<Values>(),
          .baseline = a<Values>(),
          .season_parts = a<std::vector<Values>>(),
          .effect_parts = a<std::vector<Values>>(),
          .corrections = a<Values>()};
}
ExplainedFit make_explained_fit() { return {.fit = a<Fit>(), .explanation = a<Explanation>()}; }
ExplainedUpdate make_explained_update() {
  return {.fitted = a<Values>(), .explanation = a<Explanation>()};
}
SmoothingWeights make_smoothing_weights() {
  return {.alpha = a<double>(), .beta = a<double>(), .gamma = a<double>()};
}
SmoothingTask make_smoothing_task() {
  return {.history = a<View>(),
          .estimates = a<std::span<double>>(),
          .weights = a<SmoothingWeights>(),
          .season_length = a<size_t>()};
}
TuneOptions make_tune_options() {
  return {
      .season_length = a<size_t>(), .lower = a<SmoothingWeights>(), .upper = a<SmoothingWeights>()};
}
TuneSummary make_tune_summary() {
  return {.weights = a<SmoothingWeights>(),
          .mean_squared_error = a<double>(),
          .status = a<SearchStatus>()};
}
Part make_part() {
  return {.kind = a<Part::Kind>(),
          .weight = a<double>(),
          .has_relative_errors = a<bool>(),
          .trend_type = a<Part::Trend>(),
          .season_type = a<Part::Season>(),
          .alpha = a<double>(),
          .beta = a<double>(),
          .gamma = a<double>(),
          .phi = a<double>(),
          .level = a<double>(),
          .trend = a<double>(),
          .season = a<Values>(),
          .idle_periods = a<double>()};
}
Spread make_spread() {
  return {.shape = a<Spread::Shape>(),
          .is_relative = a<bool>(),
          .deviation = a<double>(),
          .errors = a<double>(),
          .parameters = a<double>(),
          .observations = a<double>(),
          .is_nonnegative = a<bool>()};
}
Interval make_interval() { return {.lower = a<Values>(), .upper = a<Values>()}; }
Fit make_fit() {
  return {.model = a<Forecaster>(),
          .fitted = a<Values>(),
          .minus_two_log_likelihood = a<double>(),
          .aicc = a<double>(),
          .status = a<SearchStatus>()};
}
MethodDescription make_method_description() {
  return {.name = a<const char*>(), .help = a<const char*>()};
}
Bounds make_bounds() { return {.lower = a<double>(), .upper = a<double>()}; }
EtsOptions make_ets_options() {
  return {.model = a<std::string>(),
          .alpha = a<Bounds>(),
          .beta = a<Bounds>(),
          .gamma = a<Bounds>(),
          .phi = a<Bounds>(),
          .level = a<std::optional<double>>(),
          .trend = a<std::optional<double>>(),
          .season = a<Values>(),
          .thorough = a<bool>()};
}
ForecastOptions make_forecast_options() {
  return {.method = a<Method>(),
          .season_length = a<size_t>(),
          .ets = a<EtsOptions>(),
          .size_weight = a<double>(),
          .timing_weight = a<double>(),
          .skips_leading_zeros = a<bool>(),
          .allows_negative = a<bool>(),
          .seasons = a<Values>(),
          .keeps_outliers = a<bool>()};
}
OptionDescription make_option_description() {
  return {.name = a<const char*>(),
          .argument = a<const char*>(),
          .field = a<bool ForecastOptions::*>(),
          .method = a<std::optional<Method>>(),
          .help = a<const char*>()};
}
HoltWintersOptions make_holt_winters_options() {
  return {.method = a<SmoothingMethod>(),
          .season_length = a<size_t>(),
          .lower = a<SmoothingWeights>(),
          .upper = a<SmoothingWeights>(),
          .samples = a<size_t>(),
          .start = a<std::optional<SmootherState>>()};
}
HoltWintersFit make_holt_winters_fit() {
  return {.smoother = a<Smoother>(),
          .status = a<SearchStatus>(),
          .fitted = a<Values>(),
          .levels = a<Values>(),
          .trends = a<Values>(),
          .seasons = a<Values>()};
}
Hierarchy make_hierarchy() {
  return {.total_count = a<size_t>(), .levels = a<std::vector<std::vector<std::uint32_t>>>()};
}
BaseForecast make_base_forecast() {
  return {.value = a<double>(), .variance = a<double>(), .is_nonnegative = a<bool>()};
}
Regression make_regression() {
  return {.intercept = a<double>(),
          .slope = a<double>(),
          .total_squares = a<double>(),
          .error_squares = a<double>(),
          .explained_squares = a<double>(),
          .r_square = a<double>(),
          .multiple_r = a<double>(),
          .standard_error = a<double>()};
}
SmootherOptions make_smoother_options() {
  return {.method = a<SmoothingMethod>(),
          .alpha = a<double>(),
          .beta = a<double>(),
          .gamma = a<double>(),
          .phi = a<double>(),
          .season_length = a<size_t>(),
          .allows_any_level = a<bool>()};
}
SmootherState make_smoother_state() {
  return {.level = a<double>(),
          .trend = a<double>(),
          .season = a<Values>(),
          .periods = a<std::uint64_t>(),
          .observations = a<std::uint64_t>(),
          .squared_errors = a<double>(),
          .absolute_errors = a<double>(),
          .fingerprint = a<std::uint32_t>()};
}
ErrorSource make_error_source() { return {.variance = a<double>(), .sample = a<View>()}; }
StateTrace make_state_trace() {
  return {.levels = a<std::span<double>>(),
          .trends = a<std::span<double>>(),
          .seasons = a<std::span<double>>()};
}
TableSeries make_table_series() {
  return {.history = a<Values>(),
          .drivers = a<std::vector<Driver>>(),
          .options = a<ForecastOptions>(),
          .start = a<std::int64_t>()};
}
SeriesSet make_series_set() {
  return {.size = a<size_t>(),
          .series = a<std::function<TableSeries(size_t)>>(),
          .pools = a<std::vector<size_t>>(),
          .predecessors = a<std::vector<size_t>>(),
          .hierarchy = a<Hierarchy>()};
}
Column make_column() {
  return {.name = a<std::string>(),
          .numbers = a<Values>(),
          .labels = a<std::vector<std::string>>(),
          .codes = a<std::vector<std::uint32_t>>()};
}
Place make_place() {
  return {.file = a<std::string>(),
          .line = a<size_t>(),
          .column = a<size_t>(),
          .excerpt = a<std::string>()};
}
Diagnostic make_diagnostic() {
  return {.severity = a<Severity>(),
          .place = a<Place>(),
          .message = a<std::string>(),
          .hint = a<std::string>()};
}
Callback make_callback() {
  return {.name = a<std::string>(),
          .formals = a<std::vector<fc_formal>>(),
          .run = a<std::function<void(const fc_call&)>>()};
}
ModelOptions make_model_options() {
  return {.libraries = a<std::vector<const fc_library*>>(),
          .library_files = a<std::vector<std::filesystem::path>>(),
          .callbacks = a<std::vector<Callback>>(),
          .solver = a<std::string>(),
          .allows_native_code = a<bool>(),
          .allows_writing = a<bool>(),
          .allows_reading = a<bool>(),
          .on_output = a<std::function<void(std::string_view)>>(),
          .on_log = a<std::function<void(std::string_view)>>(),
          .on_status = a<std::function<void(std::string_view)>>()};
}
Model::Shape make_model_shape() {
  return {.is_set = a<bool>(), .holds_text = a<bool>(), .extents = a<std::vector<size_t>>()};
}

// Functions, members and constants keep their names, and take and give the same types.

void use_errors() {
  const ArgumentError wrong("name", "message", 1);
  is<std::invalid_argument>(wrong);
  is<std::string>(wrong.argument);
  is<std::optional<size_t>>(wrong.position);
  is<std::optional<size_t>>(wrong.series);
  is<std::optional<size_t>>(SeriesError("reason", 1).period);
  is<std::runtime_error>(SeriesError("reason"));
  is<SeriesError>(OverflowError());
  is<std::vector<Diagnostic>>(ModelError(a<std::vector<Diagnostic>>()).diagnostics);
  is<std::runtime_error>(Cancelled());
  is<std::string>(to_text(a<Diagnostic>()));
}

void use_options(const ForecastOptions& options, const OptionDescription& description) {
  is<MethodDescription>(method_descriptions[0]);
  is<std::string_view>(method_names[0]);
  is<Method>(method_named("ets"));
  is<Values>(options.season_lengths());
  is<size_t>(options.whole_season());
  options.check();
  is<std::string>(season_text(7));
  is<Values>(implied_seasons(60.0));
  is<Values>(implied_seasons(a<fc_calendar>()));
  is<OptionDescription>(option_descriptions[0]);
  is<OptionDescription::Kind>(description.kind());
  is<std::string>(description.default_text());
  description.set(a<ForecastOptions>(), 1.0);
  description.set(a<ForecastOptions>(), "text");
}

void use_forecaster(const Forecaster& model, View values) {
  is<Fit>(fit(values));
  is<Fit>(fit(values, a<ForecastOptions>()));
  is<Forecaster>(Forecaster(model.parts(), model.spread(), model.fingerprint()));
  is<std::vector<Part>>(model.parts());
  is<Spread>(model.spread());
  is<std::string>(model.name());
  is<std::string>(a<Part>().name());
  is<Values>(model.store());
  is<Forecaster>(Forecaster::restore(values));
  a<Forecaster>().set_drivers(a<std::vector<Driver>>());
  is<Values>(a<Forecaster>().update(values));
  is<Values>(model.forecast(1));
  is<Values>(model.quantiles(1, 0.9));
  is<Interval>(model.interval(1, 95));
  is<Values>(model.paths(1, 2, 3));
  is<double>(model.total_quantile(1, 0.9));
  is<double>(model.total_quantile(1, 0.9, 3));
}

void use_explanations(const Findings& findings, View values) {
  is<const char*>(mark_names[0]);
  is<const char*>(EffectEstimate::measure_names[0]);
  is<size_t>(Driver::most_categories);
  is<Cleaning>(clean(values));
  is<Cleaning>(clean(values, a<ForecastOptions>()));
  is<ExplainedFit>(explained_fit(values, a<ForecastOptions>()));
  is<ExplainedFit>(explained_fit(values, a<ForecastOptions>(), 1));
  is<ExplainedUpdate>(explained_update(a<Forecaster>(), values));
  Findings().add(a<Cleaning>());
  Findings().add(a<Explanation>());
  is<std::string>(findings.on_cleaning());
  is<std::string>(findings.on_jumps());
  is<std::string>(findings.on_successions());
  is<std::string>(findings.on_newcomers());
  is<std::vector<std::string>>(findings.on_driver(0, "price"));
  is<std::string>(findings.on_stops());
  is<std::string>(findings.on_refits());
  is<std::string>(findings.on_the_guard());
  is<std::string>(findings.on_seasons(values));
}

void use_tables(const TableSeries& series, const SeriesSet& set, const BacktestOptions& options) {
  is<std::int64_t>(series.end());
  is<size_t>(SeriesSet::none);
  is<bool>(set.is_independent());
  is<TableForecast>(TableForecast(set, 1));
  const TableForecast table(set, 1, true);
  is<size_t>(table.size());
  is<TableSeries>(table.series(0));
  is<ExplainedFit>(table.fit(0));
  is<Values>(JointPaths(1, 2, 3).draw(series, a<Fit>()));
  is<std::uint32_t>(Hierarchy::no_total);
  is<Values>(reconcile(set.hierarchy, a<std::vector<BaseForecast>>()));
  options.check();
  is<ScoreDescription>(score_descriptions[0]);
  is<Backtest>(backtest(series.history, series.options, options));
  is<Backtest>(backtest(series, options));
  is<std::vector<NodeBacktest>>(backtest(set, options));
}

void use_smoothing(View values, Values& results, const HoltWintersOptions& options) {
  is<ErrorMeasures>(measure_errors(values, values));
  exponential_smoothing(Components::level, a<SmoothingTask>());
  is<std::vector<Failure>>(
      exponential_smoothing(Components::level, a<std::vector<SmoothingTask>>()));
  is<TuneSummary>(tune_exponential_smoothing(Components::level, values));
  is<TuneSummary>(tune_exponential_smoothing(Components::level, values, a<TuneOptions>()));
  moving_average(values, 1, results);
  weighted_moving_average(values, values, results);
  is<double>(simple_linear_regression(values, values).at(1));
  is<size_t>(options.start_up());
  is<WeightCovariance>(weight_covariance(values, options, fit_holt_winters(values, options)));
}

void use_smoother(const SmootherOptions& options, View values, Values& results) {
  is<bool>(has_season(options.method));
  options.check();
  Smoother smoother(options, estimate_start(options, values, 1));
  is<SmootherOptions>(smoother.options());
  is<SmootherState>(smoother.state());
  is<double>(smoother.root_mean_squared_error());
  is<double>(smoother.mean_absolute_error());
  is<Values>(smoother.update(values));
  is<Values>(smoother.update(values, a<StateTrace>()));
  smoother.follow(values);
  is<Values>(smoother.forecast(1));
  is<Values>(smoother.standard_errors(1));
  is<double>(interval_width(95));
  Random random(1, 2);
  smoother.simulate(a<ErrorSource>(), random, 1, results);
  is<Random::result_type>(Random(1)() + Random::min() + Random::max() + Random::mix(1));
}

void use_model(const Column& column, View values) {
  is<size_t>(column.size());
  is<std::string>(column.label(0));
  Model model = Model::from_file("plan.fc");
  model = Model::from_file("plan.fc", a<ModelOptions>());
  model = Model::from_text("text", a<ModelOptions>(), "folder");
  model.set_number("name", 1);
  model.set_text("name", "text");
  model.set_elements("name", a<std::vector<std::string>>());
  model.set_values("name", values);
  model.set_table("name", {column});
  model.run();
  model.run("procedure");
  is<std::string>(model.report());
  is<std::string>(model.report("procedure"));
  model.cancel();
  is<Model::Shape>(model.shape("name"));
  is<double>(model.number("name"));
  is<std::string>(model.text("name"));
  is<std::vector<std::string>>(model.elements("name"));
  is<Values>(model.values("name"));
  is<std::vector<Column>>(model.table("name"));
  is<std::vector<Column>>(model.table("name", Model::Rows::all));
  is<std::string>(model.status("name"));
  is<std::vector<Diagnostic>>(model.diagnostics());
}
