// A table's fitted models, which a FittedTable keeps between its calls and in its pickle.
#include <bit>
#include "frontends/batch/model_file.hpp"
#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {
namespace {

using Texts = std::vector<std::string>;
using StoredHeader = std::tuple<Texts, std::string, std::string, Texts, Texts>;
/// The members of a SavedModel, with its numbers as bytes.
using StoredModel =
    std::tuple<Texts, std::string, nb::bytes, nb::bytes, std::size_t, std::size_t, nb::bytes>;

static_assert(std::endian::native == std::endian::little, "docs/state.md says so of a pickle");

nb::bytes bytes_of(std::span<const double> values) {
  return nb::bytes(values.data(), values.size_bytes());
}

std::vector<double> doubles_in(const nb::bytes& bytes) {
  std::vector<double> values(bytes.size() / sizeof(double));
  std::copy_n(bytes.c_str(), values.size() * sizeof(double),
              reinterpret_cast<char*>(values.data()));
  return values;
}

std::pair<StoredHeader, std::vector<StoredModel>> store_models(const SavedModels& saved) {
  const auto& [keys, value, frequency, periods, drivers] = saved.header;
  std::vector<StoredModel> models;
  for (const SavedModel& model : saved.models)
    models.emplace_back(model.keys, model.last_period, bytes_of(model.table),
                        bytes_of(model.latest), model.fit_periods, model.periods,
                        bytes_of(model.fitted));
  return {StoredHeader(keys, value, frequency, periods, drivers), std::move(models)};
}

SavedModels restore_models(const StoredHeader& header, const std::vector<StoredModel>& models) {
  SavedModels saved;
  saved.name = fitted_table_name;
  saved.can_refit = true;
  auto& to = saved.header;
  std::tie(to.keys, to.value, to.frequency, to.periods, to.drivers) = header;
  for (const auto& [keys, last_period, table, latest, fit_periods, periods, fitted] : models)
    saved.models.push_back({keys, last_period, doubles_in(table), doubles_in(latest), fit_periods,
                            periods, doubles_in(fitted)});
  return saved;
}

}  // namespace

void bind_saved_models(nb::module_& module) {
  nb::class_<SavedModels>(module, "SavedModels")
      .def("store", store_models)
      .def_static("restore", restore_models)
      .def("drivers", [](const SavedModels& saved) { return saved.header.drivers; });
}

}  // namespace forecastle::frontends::python
