// One series' fitted model.
#include "frontends/batch/batch_options.hpp"
#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {
namespace {

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release release;
  return work();
}

}  // namespace

void bind_forecaster(nb::module_& module) {
  nb::class_<Forecaster>(module, "Forecaster")
      .def_static("fit",
                  [](const Array<double>& history, const BatchOptions& options) {
                    return without_gil([&] { return fit(span_of(history), options.method).model; });
                  })
      .def_static("restore",
                  [](const std::vector<double>& table) { return Forecaster::restore(table); })
      .def("store", &Forecaster::store)
      .def("name", &Forecaster::name)
      .def("update",
           [](Forecaster& model, const Array<double>& values) {
             return to_numpy(model.update(span_of(values)));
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
