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
  std::filesystem::path folder;  ///< the folder that the paths of data files are relative to
  std::filesystem::path file;    ///< empty for text that came from no file
  std::vector<std::filesystem::path> libraries;  ///< the .ams files of the project's own libraries

  bool needs_libraries = true;  ///< false where only the main model was asked for

  /// Returns the text of an included file, or throws a Fault. An editor replaces it in order to
  /// supply unsaved text.
  std::function<std::string(const std::filesystem::path&)> read = base::read_source_file;

  /// Loads a model or an .aimms project (aimms_project.cpp). Throws a Fault without a place.
  static ModelText from_file(const std::filesystem::path& path);
};

/// Warnings for the settings of a model's AIMMS project that have no effect here
/// (aimms_project.cpp).
[[nodiscard]] std::vector<base::Fault> project_warnings(const ModelText& model);

/// Parses all of a model's files, and adds each to `sources`, which the tree points into. An
/// `include` is replaced by the contents of its file, the first time that the file is named. A
/// `SourceFile` attribute is replaced by the contents of the declaration in its file.
[[nodiscard]] syntax::Parsed parse_project(ModelText model, bool may_read, base::Sources& sources);

}  // namespace forecastle::language
