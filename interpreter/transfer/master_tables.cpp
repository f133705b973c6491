#include "transfer/master_tables.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/set_changes.hpp"

namespace forecastle::transfer {
namespace {

/// Finds a parameter of two or more indices that has data for an element of `set` that is not in
/// `listed`. Returns that parameter and the element.
std::optional<std::pair<const language::Symbol*, double>> unlisted_use(
    engine::Engine& engine, const language::Symbol& set, const engine::Members& listed) {
  const engine::Members& members = engine::members_of(engine, set);
  std::optional<std::pair<const language::Symbol*, double>> found;
  for (const language::Symbol& symbol : engine.program.symbols) {
    if (!symbol.is(language::SymbolKind::parameter) || symbol.is_hidden || symbol.definition ||
        symbol.refusal || symbol.owner != nullptr || symbol.rank() < 2)
      continue;
    for (std::size_t d = 0; d < symbol.rank() && !found; ++d) {
      if (&symbol.axis(d) != &set) continue;
      engine::table_of(engine, symbol)
          .for_each([&](const engine::Position* tuple, double /*value*/) {
            if (!found && !listed.contains(members.element(tuple[d])))
              found = {&symbol, members.element(tuple[d])};
          });
    }
  }
  return found;
}

void warn_of_missing_rows(engine::Engine& engine, const KeyRead& read) {
  const language::Symbol& set = read.column.set();
  const engine::Members listed(read.column.elements());
  const std::vector<double> members = engine::members_of(engine, set).list();
  const auto lacking = static_cast<std::size_t>(
      std::ranges::count_if(members, [&](double element) { return !listed.contains(element); }));
  // A file that has fewer than half of the elements is no master table. It lists exceptions, or
  // replaces all of the old data.
  if (lacking == 0 || 2 * lacking > members.size()) return;
  const auto use = unlisted_use(engine, set, listed);
  if (!use) return;
  engine.host.warn(
      base::Fault(
          read.span, "this file has no row for {}, for which {} has data{}",
          base::cite(engine::label_of(engine, set, use->second)), use->first->name,
          lacking > 1 ? fmt::format("; it lacks {} elements of {} in all", lacking, set.name) : "")
          .with_hint(read.replaces_set ? fmt::format("the element is removed from {}, along with "
                                                     "its data; to keep it, read in merge mode",
                                                     set.name)
                                       : "if no row means 0, add: where absent := 0"));
}

void warn_of_new_elements(engine::Engine& engine, const KeyRead& read, const std::string& master) {
  const language::Symbol& set = read.column.set();
  const engine::Members& members = engine::members_of(engine, set);
  std::vector<double> added;
  std::ranges::copy_if(read.column.elements(), std::back_inserter(added), [&](double element) {
    return element != language::no_element && !members.contains(element);
  });
  if (added.empty()) return;
  const std::string label = engine::label_of(engine, set, added[0]);
  base::NearestName nearest(label);
  for (const double element : members.list())
    nearest.consider(engine::label_of(engine, set, element));
  engine.host.warn(
      base::Fault(read.span, "{} becomes a new element of {}{}, though '{}' has no row for it",
                  base::cite(label), set.name,
                  added.size() > 1 ? fmt::format(" (one of {})", added.size()) : "",
                  std::filesystem::path(master).filename().string())
          .with_hint(fmt::format("{}{}'checking' refuses such rows, and 'filtering' skips them",
                                 nearest.hint(), nearest.hint().empty() ? "" : " ")));
}

}  // namespace

void check_against_masters(engine::Engine& engine, const KeyRead& read) {
  const language::Symbol& set = read.column.set();
  if (set.universe() != language::Universe::labels || !engine::can_grow(set)) return;
  const auto master = engine.master_tables.find(&set);
  if (master != engine.master_tables.end() && master->second != read.file && !read.replaces_set)
    warn_of_new_elements(engine, read, master->second);
  if (!read.is_master) return;
  warn_of_missing_rows(engine, read);
  if (read.replaces_set || read.column.elements().size() >= engine::members_of(engine, set).size())
    engine.master_tables[&set] = read.file;
}

}  // namespace forecastle::transfer
