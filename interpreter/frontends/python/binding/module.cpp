// Defines the module, translates C++ exceptions into Python's, and binds Column.
#include "base/diagnostic.hpp"
#include "base/files.hpp"
#include "forecastle/errors.hpp"
#include "forecastle/model.hpp"
#include "forecastle/version.h"
#include "frontends/batch/batch_options.hpp"
#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {
namespace {

void set_error(const std::vector<Diagnostic>& diagnostics) {
  const nb::object type = nb::module_::import_("forecastle._errors").attr("Error");
  PyErr_SetObject(type.ptr(), type(to_python(diagnostics)).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*unused*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const ModelError& error) {
    set_error(error.diagnostics);
  } catch (const base::Fault& fault) {
    set_error({base::diagnostic_of(fault)});
  } catch (const SeriesError& error) {
    set_error({{.message = error.what()}});
  } catch (const ArgumentError& error) {
    PyErr_SetString(PyExc_ValueError, message_for(error, tables::Caller::python).c_str());
  } catch (const base::UsageError& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const Cancelled& error) {
    PyErr_SetString(nb::module_::import_("forecastle._errors").attr("Cancelled").ptr(),
                    error.what());
  }
}

void bind_column(nb::module_& module) {
  nb::class_<Column>(module, "Column")
      .def_static("of_numbers",
                  [](std::string name, const Array<double>& numbers) {
                    return Column{std::move(name),
                                  {numbers.data(), numbers.data() + numbers.size()}};
                  })
      .def_static(
          "of_labels",
          [](std::string name, std::vector<std::string> labels, const Array<std::uint32_t>& codes) {
            if (codes.size() == 0) labels.clear();
            return Column{std::move(name),
                          {},
                          std::move(labels),
                          {codes.data(), codes.data() + codes.size()}};
          })
      .def_ro("name", &Column::name)
      .def_ro("labels", &Column::labels)
      .def("take_numbers", [](Column& column) { return to_numpy(std::move(column.numbers)); })
      .def("take_codes", [](Column& column) { return to_numpy(std::move(column.codes)); });
}

}  // namespace

nb::object lenient(const std::string& text) {
  return nb::steal(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

nb::list to_python(const std::vector<Diagnostic>& diagnostics) {
  const nb::object type = nb::module_::import_("forecastle._errors").attr("Diagnostic");
  nb::list list;
  for (const Diagnostic& one : diagnostics)
    list.append(type(base::name_of(one.severity), lenient(one.place.file), one.place.line,
                     one.place.column, lenient(one.message), lenient(one.hint),
                     lenient(to_text(one))));
  return list;
}

}  // namespace forecastle::frontends::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  namespace binding = forecastle::frontends::python;
  nanobind::register_exception_translator(binding::translate);
  nanobind::set_leak_warnings(false);
  module.attr("version") = fc_version();
  binding::bind_column(module);
  module.def("replace_file", forecastle::base::replace_file);
  binding::bind_fitted_table(module);
  binding::bind_batches(module);
  binding::bind_forecaster(module);
  binding::bind_model(module);
  binding::bind_procedures(module);
}
