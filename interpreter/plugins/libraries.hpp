// The procedure libraries of a run: forecasting::, and those that the user adds.
#pragma once

#include <filesystem>
#include <vector>

#include "base/shared_library.hpp"
#include "language/program/library.hpp"

namespace forecastle::plugins {

class Libraries {
 public:
  Libraries();

  // Each throws a Fault without a place for a description that breaks the rules of procedure.h.
  void add(const fc_library* library);
  void load(const std::filesystem::path& file);

  /// All libraries. A checked model points into them, so none may be added once a model has been
  /// loaded.
  [[nodiscard]] std::span<const language::Library> all() const { return all_; }

 private:
  std::vector<language::Library> all_;
  std::vector<base::SharedLibrary> files_;
};

}  // namespace forecastle::plugins
