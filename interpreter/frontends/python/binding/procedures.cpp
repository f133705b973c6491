// Calls a library's procedures directly on the memory of NumPy arrays.
#include <fmt/format.h>
#include <nanobind/stl/tuple.h>

#include "base/argument_matching.hpp"
#include "base/text.hpp"
#include "frontends/python/binding/binding.hpp"
#include "plugins/binder.hpp"
#include "plugins/libraries.hpp"

namespace forecastle::frontends::python {
namespace {

const language::LibraryProcedure& procedure_named(const language::Library& library,
                                                  std::string_view name) {
  std::vector<std::string> names;
  for (const language::LibraryProcedure& procedure : library.procedures) {
    if (base::same_word(name, procedure.name)) return procedure;
    names.push_back(procedure.name);
  }
  throw base::UsageError(fmt::format("there is no procedure {}; there are {}", base::cite(name),
                                     base::join(names, ", ")));
}

/// Returns the value of each formal argument, or None. The caller may leave out a required output,
/// which is then allocated.
std::vector<nb::object> values_by_formal(const language::LibraryProcedure& procedure,
                                         const nb::args& positional, const nb::kwargs& named) {
  std::vector<nb::object> values;
  std::vector<base::GivenArgument> given(positional.size());
  for (const nb::handle value : positional) values.push_back(nb::borrow(value));
  for (const auto& [name, value] : named) {
    given.push_back({.name = nb::cast<std::string_view>(name)});
    values.push_back(nb::borrow(value));
  }
  std::vector<base::FormalName> formals;
  for (const language::LibraryFormal& formal : procedure.formals)
    formals.push_back({formal.name, formal.is_required() && formal.direction != FC_OUTPUT});
  std::vector<nb::object> ordered;
  try {
    for (const std::optional<std::size_t> k : base::match_arguments(procedure.name, given, formals))
      ordered.push_back(k ? values[*k] : nb::none());
  } catch (const base::Fault& fault) {
    const std::string text = fault.what() + (fault.hint.empty() ? "" : "; " + fault.hint);
    throw nb::type_error(text.c_str());
  }
  return ordered;
}

class ArrayCall {
 public:
  ArrayCall(const language::LibraryProcedure& procedure, std::vector<nb::object> values)
      : procedure_(procedure),
        binder_(procedure),
        values_(std::move(values)),
        texts_(values_.size()) {}

  /// Makes the call, and returns the outputs by name, the warnings and the notes.
  std::tuple<nb::dict, std::vector<std::string>, std::vector<std::string>> run() {
    plugins::ProcedureResults results;
    try {
      bind_all();
      require_separate_memory();
      std::atomic<bool> is_cancelled = false;
      run_interruptibly([&] { results = binder_.run({.is_cancelled = &is_cancelled}); },
                        [&] { is_cancelled = true; });
    } catch (const plugins::BindingError& error) {
      throw base::UsageError(text_of(error.report));
    }
    std::vector<std::string> warnings;
    std::vector<std::string> notes;
    for (const plugins::ProcedureReport& report : results.reports) {
      if (report.severity == FC_CALL_FAILED ||
          (report.severity == FC_SERIES_FAILED && !binder_.series_count()))
        throw base::UsageError(text_of(report));
      (report.severity == FC_NOTE ? notes : warnings).push_back(text_of(report));
    }
    return {outputs(results), warnings, notes};
  }

 private:
  [[nodiscard]] const language::LibraryFormal& formal(std::size_t k) const {
    return procedure_.formals[k];
  }

  /// Outputs that must be allocated are bound last, since the other arguments give their shapes.
  void bind_all() {
    std::vector<std::size_t> new_outputs;
    for (std::size_t k = 0; k < values_.size(); ++k) {
      const nb::object& value = values_[k];
      const bool is_left_out =
          value.is_none() || (value.ptr() == Py_False && formal(k).direction != FC_INPUT);
      if (formal(k).direction == FC_OUTPUT &&
          (value.ptr() == Py_True || (value.is_none() && formal(k).is_required()))) {
        new_outputs.push_back(k);
      } else if (!is_left_out) {
        bind(k);
      } else if (formal(k).is_required()) {
        throw nb::type_error(fmt::format("the argument {} is missing", formal(k).name).c_str());
      }
    }
    for (const std::size_t k : new_outputs) {
      if (formal(k).kind != FC_TEXT) values_[k] = numpy_.attr("empty")(shape_of(k));
      bind(k);
    }
  }

  [[nodiscard]] std::vector<std::size_t> shape_of(std::size_t k) {
    std::vector<std::size_t> shape;
    if (binder_.series_count()) shape.push_back(*binder_.series_count());
    for (const std::string_view axis : formal(k).axes()) {
      std::optional<std::size_t> extent = binder_.extent_of(axis);
      if (const fc_set* set = binder_.set_of(axis); set != nullptr && !extent)
        extent = binder_.entries_wanted(*set, {});
      if (!extent)
        throw base::UsageError(fmt::format(
            "pass an array for {}, as nothing else gives the length of {}", formal(k).name, axis));
      shape.push_back(*extent);
    }
    return shape;
  }

  void bind(std::size_t k) {
    if (formal(k).kind == FC_TEXT) {
      if (formal(k).direction != FC_OUTPUT) texts_[k] = nb::str(values_[k]).c_str();
      binder_.bind_text(k, texts_[k].c_str());
      return;
    }
    const nb::object converted = numpy_.attr("asarray")(values_[k], "float64", "C");
    if (formal(k).direction != FC_INPUT &&
        !(converted.is(values_[k]) && nb::cast<bool>(converted.attr("flags").attr("writeable"))))
      throw nb::type_error(
          fmt::format("{} is written to, so it must be a writable, contiguous array of float64",
                      formal(k).name)
              .c_str());
    values_[k] = converted;
    const auto shape = nb::cast<std::vector<std::size_t>>(converted.attr("shape"));
    const std::size_t rank = formal(k).axes().size();
    if (shape.size() != rank && shape.size() != rank + 1)
      throw base::UsageError(fmt::format(
          "{} has the shape ({}), but its axes are ({}), after an optional one for the series",
          formal(k).name, fmt::join(shape, ", "), formal(k).dimensions));
    binder_.bind(k, const_cast<double*>(nb::cast<Array<double>>(converted).data()),
                 std::span(shape).last(rank),
                 shape.size() > rank ? std::optional(shape[0]) : std::nullopt);
  }

  [[nodiscard]] bool is_array(std::size_t k) const {
    return binder_.arguments()[k].values != nullptr && !values_[k].is_none();
  }

  void require_separate_memory() const {
    for (std::size_t k = 0; k < values_.size(); ++k) {
      if (!is_array(k) || formal(k).direction == FC_INPUT) continue;
      for (std::size_t other = 0; other < values_.size(); ++other) {
        if (other != k && is_array(other) &&
            nb::cast<bool>(numpy_.attr("may_share_memory")(values_[k], values_[other])))
          throw base::UsageError(fmt::format(
              "{} is written to, so it cannot share memory with another", formal(k).name));
      }
    }
  }

  [[nodiscard]] std::string text_of(const plugins::ProcedureReport& report) const {
    std::vector<std::string> places;
    if (binder_.series_count() && report.series != FC_NONE)
      places.push_back(fmt::format("series {}", report.series));
    if (report.position != FC_NONE) places.push_back(fmt::format("position {}", report.position));
    return report.message + (places.empty() ? "" : " (at " + base::join(places, ", ") + ")");
  }

  [[nodiscard]] nb::dict outputs(const plugins::ProcedureResults& results) const {
    nb::dict found;
    for (std::size_t k = 0; k < values_.size(); ++k) {
      if (formal(k).direction == FC_INPUT) continue;
      if (is_array(k)) {
        const bool is_scalar = nb::cast<int>(values_[k].attr("ndim")) == 0;
        found[formal(k).name] = is_scalar ? values_[k].attr("item")() : values_[k];
      } else if (binder_.arguments()[k].text != nullptr) {
        std::vector<std::string> texts(binder_.series_count().value_or(1));
        for (const plugins::ProcedureText& text : results.texts) {
          if (text.argument == k) texts[text.series] = text.text;
        }
        found[formal(k).name] = binder_.series_count() ? nb::cast(texts) : nb::cast(texts[0]);
      }
    }
    return found;
  }

  const language::LibraryProcedure& procedure_;
  plugins::Binder binder_;
  std::vector<nb::object> values_;
  std::vector<std::string> texts_;
  nb::module_ numpy_ = nb::module_::import_("numpy");
};

}  // namespace

void bind_procedures(nb::module_& module) {
  nb::class_<plugins::Libraries>(module, "Libraries")
      .def(nb::init<>())
      .def("load", &plugins::Libraries::load)
      // The procedure is looked up in the library that was loaded last.
      .def("call", [](const plugins::Libraries& libraries, std::string_view name,
                      const nb::args& positional, const nb::kwargs& named) {
        const language::LibraryProcedure& procedure = procedure_named(libraries.all().back(), name);
        return ArrayCall(procedure, values_by_formal(procedure, positional, named)).run();
      });
}

}  // namespace forecastle::frontends::python
