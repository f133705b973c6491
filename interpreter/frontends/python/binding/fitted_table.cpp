// Binds FittedTable, which Python's class of the same name keeps for each method.
#include "frontends/batch/fitted_table.hpp"

#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {
namespace {

FittedTable table_from_text(std::string_view text) {
  const nb::gil_scoped_release release;
  return FittedTable::from_text(text, fitted_table_name, KeptHistory::whole);
}

RowSelection select_frame_rows(const std::vector<Column>& keys, const Column& times,
                               const Array<double>& values, std::size_t old_count,
                               std::string date_format) {
  tables::TableOptions options{.caller = tables::Caller::python};
  options.date_format = std::move(date_format);
  const nb::gil_scoped_release release;
  return FittedTable::select_rows(keys, times, span_of(values), old_count, options);
}

}  // namespace

void bind_fitted_table(nb::module_& module) {
  nb::class_<RowSelection>(module, "RowSelection")
      .def("take_kept", [](RowSelection& rows) { return to_numpy(std::move(rows.kept)); })
      .def_ro("new_count", &RowSelection::new_count)
      .def_ro("revised", &RowSelection::revised)
      .def_ro("left_behind", &RowSelection::left_behind)
      .def_ro("has_future_rows", &RowSelection::has_future_rows);
  nb::class_<FittedTable>(module, "FittedTable")
      .def_static("from_text", table_from_text)
      .def_static("select_rows", select_frame_rows)
      .def("text", &FittedTable::text)
      .def("drivers", [](const FittedTable& table) { return table.schema().drivers; });
}

}  // namespace forecastle::frontends::python
