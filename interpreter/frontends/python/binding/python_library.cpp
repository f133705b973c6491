#include "frontends/python/binding/python_library.hpp"

#include "base/text.hpp"
#include "plugins/library_description.hpp"

namespace forecastle::frontends::python {
namespace {

/// Converts an argument to a string, or to an array over the interpreter's own memory whose first
/// axis is the series. That axis has length 1 for an input that all series share.
nb::object argument_for(const PythonFormal& formal, const fc_argument& argument,
                        std::size_t series_count) {
  if (argument.text != nullptr) return lenient(argument.text);
  std::vector<std::size_t> shape{argument.stride == 0 ? 1 : series_count};
  shape.insert(shape.end(), argument.extents,
               argument.extents + base::split(std::get<1>(formal), ',').size());
  return nb::cast(nb::ndarray<nb::numpy, double>(argument.values, shape.size(), shape.data()),
                  nb::rv_policy::reference);
}

void call_python(const fc_call2* call) noexcept {
  const fc_call& base = call->base;
  const auto fail = [&](const char* message) {
    const fc_report report{FC_CALL_FAILED, FC_NONE, FC_NONE, FC_NONE, message};
    base.report(base.host, &report);
  };
  const nb::gil_scoped_acquire acquire;
  try {
    const auto& [name, formals, function] = *static_cast<const PythonProcedure*>(base.context);
    nb::list arguments;
    for (std::size_t k = 0; k < formals.size(); ++k)
      arguments.append(argument_for(formals[k], base.arguments[k], base.series_count));
    std::optional<std::vector<std::int64_t>> starts;
    if (const fc_calendar* calendar = call->calendar)
      starts.emplace(calendar->starts, calendar->starts + calendar->period_count);
    const auto fault = nb::cast<std::string>(function(base.series_count, arguments, starts));
    if (!fault.empty()) fail(fault.c_str());
  } catch (const std::exception& error) {
    fail(error.what());
  }
}

std::vector<fc_formal2> described(const std::vector<PythonFormal>& given) {
  std::vector<language::LibraryFormal> formals;
  for (const auto& [name, dimensions, kind, is_output] : given)
    formals.push_back({{name.c_str(), static_cast<fc_kind>(kind), is_output ? FC_OUTPUT : FC_INPUT,
                        dimensions.c_str(), nullptr, ""}});
  plugins::infer_roles(formals);
  std::vector<fc_formal2> sized;
  for (const language::LibraryFormal& formal : formals)
    sized.push_back({sizeof(fc_formal2), static_cast<const fc_formal&>(formal), formal.role});
  return sized;
}

}  // namespace

PythonLibrary::PythonLibrary(std::vector<PythonProcedure> procedures)
    : given_(std::move(procedures)) {
  for (const PythonProcedure& one : given_) {
    const std::vector<fc_formal2>& formals = formals_.emplace_back(described(std::get<1>(one)));
    procedures_.push_back({.size = sizeof(fc_procedure2),
                           .name = std::get<0>(one).c_str(),
                           .help = "",
                           .formals = formals.data(),
                           .formal_count = formals.size(),
                           .run = call_python,
                           .context = &one,
                           .flags = FC_WHOLE_TABLE});
  }
  library_ = {.base = {.abi = FC_PROCEDURE_ABI_2, .prefix = "python"},
              .size = sizeof(fc_library2),
              .procedures = procedures_.data(),
              .procedure_count = procedures_.size()};
}

}  // namespace forecastle::frontends::python
