// Helpers that the sources of the module forecastle._core share. That module is private, and the
// Python package around it is the public interface.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <span>

#include "forecastle/diagnostic.hpp"

namespace forecastle::frontends::python {

namespace nb = nanobind;

/// The name that messages give to a FittedTable, where the command would name a file.
inline constexpr const char* fitted_table_name = "the fitted table";

template <class Value>
using Array = nb::ndarray<const Value, nb::c_contig, nb::device::cpu>;

template <class Value>
std::span<const Value> span_of(const Array<Value>& array) {
  return {array.data(), array.size()};
}

/// NumPy takes over the vector's memory.
template <class Value>
nb::ndarray<nb::numpy, Value> to_numpy(std::vector<Value> values) {
  auto* kept = new std::vector<Value>(std::move(values));
  const nb::capsule owner(
      kept, [](void* held) noexcept { delete static_cast<std::vector<Value>*>(held); });
  return {kept->data(), {kept->size()}, owner};
}

/// Converts text to a Python string, and replaces invalid bytes. A message may quote a file that is
/// not UTF-8.
nb::object lenient(const std::string& text);

/// Converts diagnostics to forecastle.Diagnostic objects.
nb::list to_python(const std::vector<Diagnostic>& diagnostics);

/// Runs `work` without the GIL, on at most `threads` threads, where 0 means all cores. When a
/// signal handler raises, as Ctrl-C does, it calls `cancel` until the work has stopped, and passes
/// the exception on. Meanwhile it calls `tick` every so often, with the GIL.
void run_interruptibly(const std::function<void()>& work, const std::function<void()>& cancel,
                       int threads = 0, const std::function<void()>& tick = {});

void bind_batches(nb::module_& module);
void bind_forecaster(nb::module_& module);
void bind_model(nb::module_& module);
void bind_fitted_table(nb::module_& module);
void bind_procedures(nb::module_& module);

}  // namespace forecastle::frontends::python
