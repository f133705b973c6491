// Finding a symbol's declaration and uses, in all models that share its files, and renaming it.

#include <algorithm>

#include "frontends/lsp/features.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::frontends::lsp {
namespace {

/// A name's file, and its offset there. Unlike a span, it is the same in each model with that file.
using Spot = std::pair<Path, std::size_t>;

Spot spot_of(const Analysis& analysis, base::Span name) {
  const Analysis::File& file = analysis.file_of(name);
  return {file.path, static_cast<std::size_t>(own_part(name).data() - file.text.data())};
}

struct Mention {
  Json range;
  std::size_t length = 0;
  bool declares = false;
};

/// All mentions of a symbol. Two models that include the same file share the names in it. So each
/// symbol that is named at a known spot adds all its other spots, until no model adds any.
struct Mentions {
  explicit Mentions(const Cursor& cursor) {
    add(cursor.analysis, cursor.use->symbol);
    for (std::size_t count = 0; std::exchange(count, spots.size()) < spots.size();) {
      std::set<Path> files;
      for (const auto& [spot, mention] : spots) files.insert(spot.first);
      for (const Path& file : files) {
        for (const std::shared_ptr<const Analysis>& model : cursor.workspace.models_of(file))
          add_symbols_at_spots(model);
      }
    }
  }

  void add_symbols_at_spots(const std::shared_ptr<const Analysis>& model) {
    std::set<const language::Symbol*> named;
    for (const auto& [spot, mention] : spots) {
      const Analysis::File* file = model->file(spot.first);
      const language::Use* use = file != nullptr && spot.second < file->text.size()
                                     ? model->use_at(file->text.data() + spot.second)
                                     : nullptr;
      if (use != nullptr) named.insert(use->symbol);
    }
    for (const language::Symbol* symbol : named) add(model, symbol);
  }

  void add(const std::shared_ptr<const Analysis>& model, const language::Symbol* symbol) {
    models.insert(model);
    if (!symbols.insert(symbol).second) return;
    for (const language::Use& use : model->model.uses) {
      if (use.symbol != symbol) continue;
      const base::Span name = own_part(use.span);
      spots[spot_of(*model, name)] = {model->file_of(name).lines.range(name), name.size(),
                                      use.span.data() == symbol->span.data()};
    }
  }

  std::map<Spot, Mention> spots;
  std::set<const language::Symbol*> symbols;
  std::set<std::shared_ptr<const Analysis>> models;
};

/// The symbols that the names stand for, in the order of the files and within each.
std::vector<std::size_t> meanings_in(const Analysis& analysis) {
  std::vector<language::Use> uses = analysis.model.uses;
  std::ranges::stable_sort(uses, {}, [&](const language::Use& use) {
    return analysis.model.sources.number_of(use.span);
  });
  std::vector<std::size_t> ids;
  for (const language::Use& use : uses) ids.push_back(use.symbol->id);
  return ids;
}

/// Checks the renamed models again, and throws if their meaning has changed. The new name may be
/// taken, shadow another name, or be shadowed by one.
void require_same_meaning(const Workspace& workspace, const Mentions& mentions,
                          const std::string& name) {
  for (const std::shared_ptr<const Analysis>& model : mentions.models) {
    if (!model->model.is_parsed_whole)
      throw RequestError(
          "fix the model's syntax errors first, since they may hide uses of this name");
    std::map<Path, std::string> texts;
    for (const Analysis::File& file : model->files()) {
      std::string& text = texts[file.path];
      std::size_t copied = 0;
      for (auto one = mentions.spots.lower_bound({file.path, 0});
           one != mentions.spots.end() && one->first.first == file.path; ++one) {
        text.append(file.text.substr(copied, one->first.second - copied)).append(name);
        copied = one->first.second + one->second.length;
      }
      text += file.text.substr(copied);
    }
    const std::unique_ptr<Analysis> renamed = workspace.with_texts(*model, texts);
    const statements::CheckedModel& after = renamed->model;
    if (after.errors.size() > model->model.errors.size())
      throw RequestError(
          fmt::format("with that name the model has a new fault: {}", after.errors.front().what()));
    if (meanings_in(*renamed) != meanings_in(*model) ||
        after.refusals.size() > model->model.refusals.size())
      throw RequestError(
          fmt::format("{} has another meaning in a part of the model", base::cite(name)));
  }
}

const language::Symbol& renamed_symbol(const Cursor& cursor) {
  if (cursor.use == nullptr || cursor.use->symbol->span.empty() ||
      (cursor.use->symbol->is_hidden && !cursor.use->symbol->is(language::SymbolKind::section)))
    throw RequestError("only a name that the model declares can be renamed");
  return *cursor.use->symbol;
}

}  // namespace

Json definition(const Cursor& cursor) {
  if (cursor.use == nullptr || cursor.use->symbol->span.empty()) return nullptr;
  const base::Span name = cursor.use->symbol->span;
  const Analysis::File& file = cursor.analysis->file_of(name);
  return {{"uri", cursor.workspace.uri_of(file.path)}, {"range", file.lines.range(name)}};
}

Json references(const Cursor& cursor, bool with_declaration) {
  Json found = Json::array();
  if (cursor.use == nullptr) return found;
  for (const auto& [spot, mention] : Mentions(cursor).spots) {
    if (with_declaration || !mention.declares)
      found.push_back({{"uri", cursor.workspace.uri_of(spot.first)}, {"range", mention.range}});
  }
  return found;
}

Json prepare_rename(const Cursor& cursor) {
  renamed_symbol(cursor);
  return cursor.file->lines.range(own_part(cursor.use->span));
}

Json rename(const Cursor& cursor, const std::string& name) {
  renamed_symbol(cursor);
  if (name.empty() || language::syntax::scan_name(name) != name.size() ||
      language::syntax::scan_word(name) != name.size())
    throw RequestError(fmt::format(
        "{} is not a valid name: it needs a letter first, then letters, digits or _, and may "
        "not be a keyword",
        base::cite(name)));
  const Mentions mentions(cursor);
  require_same_meaning(cursor.workspace, mentions, name);
  Json changes = Json::object();
  for (const auto& [spot, mention] : mentions.spots)
    changes[cursor.workspace.uri_of(spot.first)].push_back(
        {{"range", mention.range}, {"newText", name}});
  return {{"changes", std::move(changes)}};
}

}  // namespace forecastle::frontends::lsp
