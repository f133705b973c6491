#include "frontends/lsp/workspace.hpp"

#include <algorithm>

#include "base/limits.hpp"

namespace forecastle::frontends::lsp {
namespace {

namespace fs = std::filesystem;

bool has_extension(const Path& file, std::string_view extensions) {
  return base::is_one_of(file.extension().string(), extensions);
}

/// Collects the model files in a folder. The search is breadth first, so that its limit drops the
/// deepest files.
void add_model_files(const Path& folder, bool with_subfolders, std::set<Path>& found) {
  std::vector<Path> queue{folder};
  std::size_t entries = 0;
  std::error_code error;
  for (std::size_t k = 0; k < queue.size(); ++k) {
    for (fs::directory_iterator entry(queue[k], error); entry != fs::directory_iterator();
         entry.increment(error)) {
      if (++entries > limits::workspace_entries) return;
      const Path& path = entry->path();
      if (has_extension(path, ".fc .ams .aimms")) {
        found.insert(resolved(path));
      } else if (with_subfolders && entry->is_directory(error) && !entry->is_symlink(error) &&
                 !path.filename().native().starts_with('.')) {
        queue.push_back(path);
      }
    }
  }
}

}  // namespace

void Workspace::set(const Path& file, Document document) {
  documents_[file] = std::move(document);
  std::erase_if(analyses_, [&](const auto& entry) {
    return entry.second == nullptr || entry.second->file(file) != nullptr;
  });
}

void Workspace::close(const Path& file) {
  documents_.erase(file);
  parsed_.erase(file);
  forget();
}

void Workspace::forget() {
  analyses_.clear();
  includers_.clear();
}

std::string Workspace::uri_of(const Path& file) const {
  const auto open = documents_.find(file);
  return open != documents_.end() ? open->second.uri : uri_of_path(file);
}

std::string Workspace::text_of(const Path& file) const {
  if (const auto open = documents_.find(resolved(file)); open != documents_.end())
    return open->second.text;
  // Reading a pipe or a device could stall the server, or take its own input.
  std::error_code error;
  if (fs::exists(file, error) && !fs::is_regular_file(file, error))
    throw base::Fault({}, "'{}' is not a file of text", file.string());
  return base::read_source_file(file);
}

std::unique_ptr<Analysis> Workspace::analyse(const Path& root,
                                             const std::map<Path, std::string>& texts) const {
  std::error_code error;
  const bool is_project = has_extension(root, ".ams .aimms") && fs::is_regular_file(root, error);
  language::ModelText model =
      is_project ? language::ModelText::from_file(root)
                 : language::ModelText{root.string(), {}, root.parent_path(), root};
  model.read = [&](const Path& file) {
    const auto given = texts.find(resolved(file));
    return given != texts.end() ? given->second : text_of(file);
  };
  model.text = model.read(model.file);
  return std::make_unique<Analysis>(std::move(model), libraries());
}

std::unique_ptr<Analysis> Workspace::with_texts(const Analysis& model,
                                                const std::map<Path, std::string>& texts) const {
  const auto entry =
      std::ranges::find(analyses_, &model, [](const auto& one) { return one.second.get(); });
  return analyse(entry->first, texts);
}

std::shared_ptr<const Analysis> Workspace::analysis(const Path& root) {
  const auto [entry, is_new] = analyses_.try_emplace(root);
  if (!is_new) return entry->second;
  try {
    entry->second = analyse(root, {});
  } catch (const base::Fault&) {
    return nullptr;
  }
  if (entry->second->model.is_parsed_whole) parsed_[entry->second->files()[0].path] = entry->second;
  return entry->second;
}

const Analysis* Workspace::last_parsed(const Analysis& model) const {
  const auto found = parsed_.find(model.files()[0].path);
  return found != parsed_.end() ? found->second.get() : nullptr;
}

// Searching each text for the file's name is far quicker than checking every model.
const std::vector<Path>& Workspace::possible_includers(const Path& file) {
  const auto [entry, is_new] = includers_.try_emplace(file);
  if (!is_new || !file.is_absolute()) return entry->second;
  std::set<Path> candidates;
  for (const Path& folder : folders_) add_model_files(folder, true, candidates);
  add_model_files(file.parent_path(), false, candidates);
  add_model_files(file.parent_path().parent_path(), false, candidates);
  for (const auto& [open, document] : documents_) candidates.insert(open);
  candidates.erase(file);
  const std::string name = base::fold_case(file.filename().string());
  for (const Path& other : candidates) {
    try {
      const bool is_project_above = has_extension(other, ".aimms") &&
                                    file.native().starts_with((other.parent_path() / "").native());
      if (is_project_above || documents_.contains(other) ||
          base::fold_case(text_of(other)).find(name) != std::string::npos)
        entry->second.push_back(other);
    } catch (const base::Fault&) {
      continue;
    }
  }
  return entry->second;
}

void Workspace::add_roots(const Path& file, std::set<Path>& seen, Models& found) {
  if (!seen.insert(file).second) return;
  bool is_included = false;
  for (const Path& other : possible_includers(file)) {
    const std::shared_ptr<const Analysis> model = analysis(other);
    if (model == nullptr || model->file(file) == nullptr) continue;
    is_included = true;
    add_roots(other, seen, found);
  }
  if (const std::shared_ptr<const Analysis> own = is_included ? nullptr : analysis(file))
    found.push_back(own);
}

Workspace::Models Workspace::models_of(const Path& file) {
  std::set<Path> seen;
  Models found;
  add_roots(file, seen, found);
  // A model that has stopped parsing before its include does not reach the file.
  std::erase_if(found, [&](const auto& model) { return model->file(file) == nullptr; });
  // Where files include each other, none is the root.
  if (const std::shared_ptr<const Analysis> own = found.empty() ? analysis(file) : nullptr;
      own != nullptr && own->file(file) != nullptr)
    found.push_back(own);
  return found;
}

}  // namespace forecastle::frontends::lsp
