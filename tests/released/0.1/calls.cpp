// A program as one was written for release 0.1. It is compiled against today's headers.
#include <cstdio>
#include <forecastle/backtest.hpp>
#include <forecastle/error_measures.hpp>
#include <forecastle/holt_winters.hpp>
#include <forecastle/model.hpp>
#include <forecastle/moving_average.hpp>
#include <forecastle/regression.hpp>

using namespace forecastle;

namespace {

const std::vector<double> y{82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137};

void show(std::string_view name, const std::vector<double>& values) {
  std::printf("%s", std::string(name).c_str());
  for (const double value : values) std::printf(" %.9g", value);
  std::printf("\n");
}

void forecasters() {
  for (std::size_t k = 1; k < method_names.size(); ++k) {
    const ForecastOptions options{static_cast<Method>(k), 4, {"ZZZ"}, 0.2, 0.1, true, false};
    options.check();
    auto [model, fitted, deviance, aicc, status] = fit(y, options);
    show(method_names[k], model.update(std::vector{99.0}));
    const auto [lower, upper] = Forecaster::restore(model.store()).interval(2, 80);
    show(model.name(), {lower[1], upper[1], model.paths(2, 2, 5)[3], model.total_quantile(3, 0.9)});
  }
  const Forecaster own({{.kind = Part::Kind::theta, .alpha = 0.5, .level = 10}},
                       {.shape = Spread::Shape::allowing, .deviation = 1, .errors = 20}, 7);
  show("own", own.quantiles(2, 0.9));
  // The numbers of auto may change, but it still gives a Forecaster that can be taken apart.
  const Forecaster chosen = fit(y, {.season_length = 4}).model;
  const Forecaster copy(chosen.parts(), chosen.spread(), chosen.fingerprint());
  show("auto", {static_cast<double>(copy.forecast(4) == chosen.forecast(4))});
  const Backtest test = backtest(y, {.method = Method::theta}, {2, 2, 1, 80});
  show("backtest", {test.method.mase, test.baseline.smape, test.intervals.upper.back()});
}

void smoothers() {
  std::vector<double> estimates(y.size() + 1);
  exponential_smoothing(Components::level_trend, {y, estimates, {0.3, 0.2}});
  show("smoothing", {estimates.back(), measure_errors(y, estimates).mad,
                     tune_exponential_smoothing(Components::level, y).mean_squared_error});
  moving_average(y, 3, estimates);
  show("average", {estimates.back(), simple_linear_regression(y, y).at(3), interval_width(90)});
  const SmootherOptions options{.method = SmoothingMethod::holt, .alpha = 0.3, .beta = 0.1};
  Smoother smoother(options, estimate_start(options, y, 6));
  smoother.update(y);
  show("smoother", smoother.standard_errors(2));
  show("winters", fit_holt_winters(y, {.season_length = 4}).smoother.forecast(2));
}

void models() {
  const auto twice = [](const fc_call& call) {
    call.arguments[1].values[0] = 2 * call.arguments[0].values[0];
  };
  const Callback callback{
      "Twice",
      {{"x", FC_NUMBER, FC_INPUT, "", nullptr, ""}, {"y", FC_NUMBER, FC_OUTPUT, "", nullptr, ""}},
      twice};
  Model model =
      Model::from_text("Parameter a; Parameter b; host::Twice(a, b);", {.callbacks = {callback}});
  model.set_number("a", 4);
  model.run();
  show("model", {model.number("b")});
}

}  // namespace

int main() {
  try {
    forecasters();
    smoothers();
    models();
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
