// A model's files as one tree: the main text, what it includes, and an AIMMS project's libraries.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <functional>
#include "base/source.hpp"
#include "language/syntax/parse.hpp"

namespace forecastle::language {

struct ModelText {
  std::string name;
  std::string text;
  std::filesystem::path folder;                  ///< that the paths of its data are relative to
  std::filesystem::path file;                    ///< empty for text that came from no file
  std::vector<std::filesystem::path> libraries;  ///< the .ams files of a project's own

  bool needs_libraries = true;  ///< false where only the main model was asked for

  /// Gives the text of each further file, or throws a Fault. An editor has some that are not saved.
  std::function<std::string(const std::filesystem::path&)> read = base::read_source_file;

  /// aimms_project.cpp: a model, or an .aimms project. Throws a Fault without a place.
  static ModelText from_file(const std::filesystem::path& path);
};

/// aimms_project.cpp: for a model in an AIMMS project, the settings that we cannot follow.
[[nodiscard]] std::vector<base::Fault> project_warnings(const ModelText& model);

/// Adds each file to `sources`, which the tree points into. An `include` gives way to the contents
/// of its file, the first time that it is named; a `SourceFile` to those of the node in its file.
[[nodiscard]] syntax::Parsed parse_project(ModelText model, bool may_read, base::Sources& sources);

}  // namespace forecastle::language
