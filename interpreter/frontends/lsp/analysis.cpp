#include "frontends/lsp/analysis.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::frontends::lsp {
namespace {

/// The text to underline for a fault: at most one line, and at least one character. The span itself
/// may cover a whole statement, or be empty between two tokens.
base::Span underlined(base::Span span, base::Span text) {
  if (!span.empty()) return span.substr(0, std::max<std::size_t>(span.find('\n'), 1));
  const base::Span before(text.data(), span.data());
  if (before.empty() || before.ends_with('\n')) return span;
  std::size_t start = before.size() - 1;
  while (start > 0 && base::is_continuation(before[start])) --start;
  return before.substr(start);
}

}  // namespace

Analysis::Analysis(language::ModelText text, std::span<const language::Library> libraries)
    : model(std::move(text), libraries, true, language::Purpose::edit) {
  for (const base::Source& source : model.sources.files())
    files_.push_back({resolved(source.name()), source.text(), Lines(source.text())});
}

const Analysis::File* Analysis::file(const Path& path) const {
  const auto found = std::ranges::find(files_, path, &File::path);
  return found != files_.end() ? &*found : nullptr;
}

const language::Use* Analysis::use_at(const char* address) const {
  const auto after = std::ranges::upper_bound(
      model.uses, address, std::less(), [](const language::Use& use) { return use.span.data(); });
  if (after == model.uses.begin()) return nullptr;
  const language::Use& use = *std::prev(after);
  return std::less_equal()(address, use.span.data() + use.span.size()) ? &use : nullptr;
}

std::map<Path, Json> Analysis::diagnostics() const {
  std::map<Path, Json> found;
  for (const File& one : files_) found[one.path] = Json::array();
  const auto add = [&](const std::vector<base::Fault>& all, int severity) {
    const std::vector<base::Fault> faults = model.in_order(all);
    for (const base::Fault& fault :
         std::span(faults).first(std::min(faults.size(), limits::reported_faults))) {
      const File& own = file_of(fault.span);
      const bool is_in_text = model.sources.of(fault.span).holds(fault.span);
      const std::string elsewhere = fault.place ? fault.place->file + ": " : "";
      found[own.path].push_back(
          {{"range",
            own.lines.range(is_in_text ? underlined(fault.span, own.text) : own.text.substr(0, 0))},
           {"severity", severity},
           {"source", "forecastle"},
           {"message", fmt::format("{}{}{}{}", elsewhere, fault.what(),
                                   fault.hint.empty() ? "" : "\n", fault.hint)}});
    }
  };
  constexpr int error = 1;
  constexpr int warning = 2;
  add(model.errors, error);
  add(model.warnings, warning);
  add(model.refusals, warning);
  return found;
}

}  // namespace forecastle::frontends::lsp
