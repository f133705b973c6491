// A library's procedures, on NumPy's own memory. The package has checked the arrays' shapes.
#include "base/diagnostic.hpp"
#include "base/text.hpp"
#include "frontends/python/binding/binding.hpp"
#include "plugins/libraries.hpp"
#include "plugins/procedure_run.hpp"

namespace forecastle::frontends::python {
namespace {

/// An array with its stride and extents, or a text, or neither.
using Passed = std::tuple<std::optional<Array<double>>, std::size_t, std::vector<std::size_t>,
                          std::optional<std::string>>;

std::optional<std::string> unless_null(const char* text) {
  return text != nullptr ? std::optional<std::string>(text) : std::nullopt;
}

/// Of the library that was added last: each procedure's formals, and each index's set.
nb::tuple signatures(const Libraries& libraries) {
  const fc_library& library = *libraries.all().back();
  nb::dict procedures;
  for (const fc_procedure& procedure : std::span(library.procedures, library.procedure_count)) {
    nb::list formals;
    for (const fc_formal& formal : std::span(procedure.formals, procedure.formal_count))
      formals.append(nb::make_tuple(formal.name, static_cast<int>(formal.kind),
                                    static_cast<int>(formal.direction),
                                    split(formal.dimensions, ','), unless_null(formal.fallback)));
    procedures[procedure.name] = formals;
  }
  nb::dict sets;
  for (const fc_set& set : std::span(library.sets, library.set_count)) {
    for (const std::string_view index : split(set.index, ','))
      sets[nb::cast(index)] =
          nb::make_tuple(std::vector<std::string>(set.labels, set.labels + set.label_count),
                         unless_null(set.numbered != nullptr ? set.numbered_by : nullptr));
  }
  return nb::make_tuple(procedures, sets);
}

nb::tuple call_on_arrays(const Libraries& libraries, std::size_t number,
                         const std::vector<Passed>& passed, std::size_t series_count) {
  std::vector<fc_argument> arguments;
  for (const auto& [array, stride, extents, text] : passed) {
    arguments.push_back({.values = array ? const_cast<double*>(array->data()) : nullptr,
                         .stride = stride,
                         .text = text ? text->c_str() : nullptr});
    std::ranges::copy(extents, arguments.back().extents);
  }
  ProcedureResults results;
  std::atomic<bool> is_cancelled = false;
  const auto heed = [&] {
    if (is_cancelled) throw Cancellation();
  };
  run_interruptibly(
      [&] {
        results = run_procedure(libraries.all().back()->procedures[number], arguments, series_count,
                                heed);
      },
      [&] { is_cancelled = true; });
  nb::list reports;
  for (const ProcedureReport& report : results.reports)
    reports.append(nb::make_tuple(static_cast<int>(report.severity),
                                  static_cast<std::ptrdiff_t>(report.series),
                                  static_cast<std::ptrdiff_t>(report.position), report.message));
  nb::list texts;
  for (const ProcedureText& text : results.texts)
    texts.append(nb::make_tuple(text.argument, text.series, text.text));
  return nb::make_tuple(reports, texts);
}

}  // namespace

void bind_procedures(nb::module_& module) {
  nb::class_<Libraries>(module, "Libraries")
      .def(nb::init<>())
      .def("load", &Libraries::load)
      .def("signatures", signatures)
      .def("call", call_on_arrays);
}

}  // namespace forecastle::frontends::python
