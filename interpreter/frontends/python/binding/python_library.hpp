// Python functions as a library of procedures, which a model calls as python::Name.
#pragma once

#include "forecastle/procedure2.h"
#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {

/// An argument's name and dimensions, its fc_kind, and whether it is an output.
using PythonFormal = std::tuple<std::string, std::string, int, bool>;
/// A procedure's name and arguments, and the Python callable that runs it. The handle does not own
/// the callable, so the Python Model must keep it alive.
using PythonProcedure = std::tuple<std::string, std::vector<PythonFormal>, nb::handle>;

class PythonLibrary {
 public:
  explicit PythonLibrary(std::vector<PythonProcedure> procedures);
  PythonLibrary(const PythonLibrary&) = delete;
  PythonLibrary& operator=(const PythonLibrary&) = delete;

  /// The description points into this object, so it must not outlive it.
  [[nodiscard]] const fc_library* description() const { return &library_.base; }

 private:
  std::vector<PythonProcedure> given_;
  std::vector<std::vector<fc_formal2>> formals_;
  std::vector<fc_procedure2> procedures_;
  fc_library2 library_{};
};

}  // namespace forecastle::frontends::python
