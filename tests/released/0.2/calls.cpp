// A program as one was written for release 0.2:  calls STORED_MODELS
// It is compiled against today's headers, and prints no number of a fresh fit by auto. It writes
// the file of stored models if that does not exist, and then resumes from it.
#include <cmath>
#include <cstdio>
#include <forecastle/backtest.hpp>
#include <forecastle/model.hpp>
#include <forecastle/table.hpp>
#include <fstream>
#include <iterator>
#include <sstream>

using namespace forecastle;

namespace {

void show(const std::string& name, const std::vector<double>& values) {
  std::printf("%s", name.c_str());
  for (const double value : values) std::printf(" %.12g", value);
  std::printf("\n");
}

void show_whether(const char* claim, bool holds) {
  std::printf("%s: %s\n", claim, holds ? "yes" : "no");
}

double kind_of_offer(std::size_t t) { return t % 5 == 0 ? 1 : t % 7 == 3 ? 2 : 0; }

/// Quarterly sales, which two kinds of offer raise by a half and by a quarter.
double sold(std::size_t item, std::size_t t) {
  const std::size_t usual = (100 * (item + 1)) + (10 * (t % 4)) + (((t * t * t) + item) % 11);
  return static_cast<double>(usual) * (kind_of_offer(t) == 0 ? 1 : 1 + (0.5 / kind_of_offer(t)));
}

TableSeries series_of(std::size_t item) {
  TableSeries series{{}, {Driver{{}, true}}, {.seasons = {4}}, 0};
  for (std::size_t t = 0; t < 40; ++t) series.history.push_back(sold(item, t));
  for (std::size_t t = 0; t < 48; ++t) series.drivers[0].values.push_back(kind_of_offer(t));
  return series;
}

SeriesSet pool_with_a_total() { return {3, series_of, {0, 0, 0}, {}, Hierarchy{1, {{0, 0, 0}}}}; }

void options() {
  ForecastOptions chosen{Method::theta, 1, {}, 0.1, 0.1, false, false, {12, 4}, true};
  show(season_text(52.177), chosen.season_lengths());
  show("hours", implied_seasons(3600));
  for (const auto& option : option_descriptions) {
    if (option.name == std::string("method")) option.set(chosen, "ETS");
    if (option.argument == std::string("keepOutliers")) option.set(chosen, 0.0);
  }
  show_whether("set", chosen.method == method_named("ets") && !chosen.keeps_outliers);
}

void explanations() {
  std::vector<double> history(30);
  for (std::size_t t = 0; t < history.size(); ++t)
    history[t] = static_cast<double>(98 + (t * t % 5));
  history[20] = 900;
  const auto [values, marks] = clean(history);
  show_whether(mark_names.at(static_cast<std::size_t>(marks[20])), values[20] < 110);
  auto [result, explanation] = explained_fit(history, {}, 2);
  show_whether("baseline", explanation.baseline.size() == 32);
  const auto [fitted, update] = explained_update(result.model, std::vector{100.0, 900.0});
  show_whether("held back", update.cleaning.marks[1] == Mark::spike && fitted.size() == 2);
  Findings findings;
  findings.add(explanation);
  show_whether("findings", !findings.on_cleaning().empty() && findings.on_stops().empty());
}

void tables() {
  const TableForecast table(pool_with_a_total(), 4, true);
  double gap = table.fit(3).fit.model.forecast(1)[0];
  for (std::size_t item = 0; item < 3; ++item) gap -= table.fit(item).fit.model.forecast(1)[0];
  show_whether("adds up", table.size() == 4 && std::abs(gap) < 1e-3);
  const ExplainedFit first = table.fit(0);
  show_whether("uplift", first.explanation.drivers[0].use == DriverUse::used &&
                             first.explanation.effects[0].effect > 0.2);
  show_whether("paths", JointPaths(4, 3, 1).draw(table.series(0), first.fit).size() == 12);
  show_whether("nodes", backtest(pool_with_a_total(), {2, 1}).size() == 4);

  const std::vector<BaseForecast> forecasts{{10, 1, true}, {20, 2, true}, {36, 3, true}};
  show("reconciled", reconcile({1, {{0, 0}}}, forecasts));
  const TableSeries plain{series_of(0).history, {}, {Method::theta, 4}};
  const Backtest test = backtest(plain, {2, 2, 1, 80, true});
  const auto& [origin, model] = test.origins.front();
  show("backtest", {test.method.mase, static_cast<double>(origin), model.forecast(1)[0]});
}

/// Each line has one model: first a series with its reconciled forecasts, and then one without.
void store_models(const char* path) {
  std::ofstream file(path);
  file.precision(17);
  for (const SeriesSet& set : {pool_with_a_total(), SeriesSet{1, series_of}}) {
    for (const double entry : TableForecast(set, 4).fit(0).fit.model.store()) file << entry << ' ';
    file << '\n';
  }
}

void stored_models(const char* path) {
  if (!std::filesystem::exists(path)) store_models(path);
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::istringstream entries(line);
    Forecaster model = Forecaster::restore(std::vector(std::istream_iterator<double>(entries), {}));
    show("stored", model.forecast(4));
    show("fitted", model.update(std::vector{sold(0, 40), sold(0, 41)}));
    model.set_drivers(std::vector{Driver{{0, 1, 2, 0}, true}});
    show("updated", model.forecast(4));
  }
}

void models() {
  Model model = Model::from_text("Set S { Index: i; } Parameter x { IndexDomain: i; }");
  model.set_table("x", {{"i", {}, {"a", "b"}, {1, 0}}, {"x", {2, 0}}});
  show_whether("report", model.report().find("<html") != std::string::npos);
  const std::vector<Column> columns = model.table("x", Model::Rows::without_defaults);
  show(columns[0].label(0), columns[1].numbers);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    options();
    explanations();
    tables();
    stored_models(argv[1]);
    models();
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
