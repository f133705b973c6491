// One checked model, with the look-ups by file and position that an editor needs.
#pragma once

#include <map>

#include "frontends/lsp/places.hpp"
#include "statements/checked_model.hpp"

namespace forecastle::frontends::lsp {

using Path = std::filesystem::path;

class Analysis {
 public:
  Analysis(language::ModelText text, std::span<const language::Library> libraries);

  struct File {
    Path path;
    base::Span text;
    Lines lines;
  };
  [[nodiscard]] std::span<const File> files() const { return files_; }
  /// The model's file with this path, or null.
  [[nodiscard]] const File* file(const Path& path) const;
  [[nodiscard]] const File& file_of(base::Span span) const {
    return files_[model.sources.number_of(span)];
  }

  /// The name that contains the address or ends at it, or null.
  [[nodiscard]] const language::Use* use_at(const char* address) const;
  /// The diagnostics of each of the model's files, in the protocol's format.
  [[nodiscard]] std::map<Path, Json> diagnostics() const;

  const statements::CheckedModel model;

 private:
  std::vector<File> files_;
};

/// A name without the prefixes of its modules.
[[nodiscard]] inline base::Span own_part(base::Span name) {
  return name.substr(name.rfind(':') + 1);
}

}  // namespace forecastle::frontends::lsp
