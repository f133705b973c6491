// One checked model, as an editor asks about it: by file and position.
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
  /// Null unless the model has it.
  [[nodiscard]] const File* file(const Path& path) const;
  [[nodiscard]] const File& file_of(base::Span span) const {
    return files_[model.sources.number_of(span)];
  }

  /// The name that holds the address or ends at it, or null.
  [[nodiscard]] const language::Use* use_at(const char* address) const;
  /// The protocol's diagnostics, for each of its files.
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
