// Binds Forecaster, the fitted model of one series.
#include "forecastle/table.hpp"
#include "frontends/batch/batch_options.hpp"
#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {
namespace {

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

std::vector<Driver> drivers_in(std::vector<std::vector<double>> values) {
  std::vector<Driver> drivers;
  for (std::vector<double>& one : values) drivers.push_back({std::move(one)});
  return drivers;
}

Forecaster fit_with_drivers(const Array<double>& history, std::vector<std::vector<double>> drivers,
                            const BatchOptions& options, std::vector<bool> sold_out,
                            const SeriesCalendar& calendar) {
  const std::span<const double> values = span_of(history);
  const std::size_t ahead = drivers.empty() ? 0 : drivers[0].size() - values.size();
  TableSeries series{
      {values.begin(), values.end()}, drivers_in(std::move(drivers)), options.method};
  series.sold_out = std::move(sold_out);
  series.options.calendar = calendar;
  return without_gil([&] {
    return TableForecast({1, [&](std::size_t) { return series; }}, ahead).fit(0).fit.model;
  });
}

}  // namespace

void bind_forecaster(nb::module_& module) {
  module.def("is_mostly_sold_out", [](const Array<double>& sales, std::vector<bool> sold_out) {
    const std::span<const double> values = span_of(sales);
    return is_mostly_sold_out(
        {.history = {values.begin(), values.end()}, .sold_out = std::move(sold_out)});
  });
  nb::class_<Forecaster>(module, "Forecaster")
      .def_static("fit", fit_with_drivers)
      .def("set_drivers",
           [](Forecaster& model, std::vector<std::vector<double>> values) {
             model.set_drivers(drivers_in(std::move(values)));
           })
      .def_static("restore",
                  [](const std::vector<double>& table) { return Forecaster::restore(table); })
      .def("store", &Forecaster::store)
      .def("name", &Forecaster::name)
      .def("update",
           [](Forecaster& model, const Array<double>& values, const std::vector<bool>& sold_out) {
             return to_numpy(model.update(span_of(values), sold_out));
           })
      .def("forecast", [](const Forecaster& model,
                          std::size_t horizon) { return to_numpy(model.forecast(horizon)); })
      .def("quantiles",
           [](const Forecaster& model, std::size_t horizon, double probability) {
             return to_numpy(model.quantiles(horizon, probability));
           })
      .def("interval",
           [](const Forecaster& model, std::size_t horizon, double level) {
             Interval interval = model.interval(horizon, level);
             return std::pair(to_numpy(std::move(interval.lower)),
                              to_numpy(std::move(interval.upper)));
           })
      .def("paths",
           [](Forecaster model, std::size_t horizon, std::size_t count, std::uint64_t seed) {
             return to_numpy(without_gil(
                 [&, own = std::move(model)] { return own.paths(horizon, count, seed); }));
           })
      .def("total_quantile", &Forecaster::total_quantile);
}

}  // namespace forecastle::frontends::python
