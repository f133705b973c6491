// The texts that are open, and the models that each file belongs to.
#pragma once

#include <memory>
#include <set>

#include "frontends/lsp/analysis.hpp"
#include "plugins/libraries.hpp"

namespace forecastle::frontends::lsp {

class Workspace {
 public:
  struct Document {
    std::string uri;  ///< the URI as the editor spells it
    Json version;
    std::string text;
  };
  using Models = std::vector<std::shared_ptr<const Analysis>>;

  void add_folder(Path folder) { folders_.push_back(std::move(folder)); }
  void set(const Path& file, Document document);
  void close(const Path& file);
  /// Discards everything that was read from disk, since it may have changed.
  void forget();

  [[nodiscard]] const std::map<Path, Document>& documents() const { return documents_; }
  [[nodiscard]] std::string uri_of(const Path& file) const;
  [[nodiscard]] std::span<const language::Library> libraries() const { return libraries_.all(); }

  /// The models that include the file, directly or indirectly. If there are none, the file is a
  /// model by itself. An included file is not checked alone, since it would lack the names that its
  /// model declares.
  [[nodiscard]] Models models_of(const Path& file);
  /// The latest version of the model that had no syntax error. It may have names that the current
  /// version lacks.
  [[nodiscard]] const Analysis* last_parsed(const Analysis& model) const;
  /// Checks the model again with other texts for some of its files.
  [[nodiscard]] std::unique_ptr<Analysis> with_texts(
      const Analysis& model, const std::map<Path, std::string>& texts) const;

 private:
  [[nodiscard]] std::string text_of(const Path& file) const;
  [[nodiscard]] std::unique_ptr<Analysis> analyse(const Path& root,
                                                  const std::map<Path, std::string>& texts) const;
  /// The checked model with this root file, which is cached. Null if the root cannot be read.
  std::shared_ptr<const Analysis> analysis(const Path& root);
  const std::vector<Path>& possible_includers(const Path& file);
  void add_roots(const Path& file, std::set<Path>& seen, Models& found);

  plugins::Libraries libraries_;
  std::vector<Path> folders_;
  std::map<Path, Document> documents_;
  std::map<Path, std::vector<Path>> includers_;
  std::map<Path, std::shared_ptr<const Analysis>> analyses_;  ///< keyed by root file
  /// The results of last_parsed(), keyed by main file.
  std::map<Path, std::shared_ptr<const Analysis>> parsed_;
};

}  // namespace forecastle::frontends::lsp
