#include "plugins/help.hpp"

#include <algorithm>
#include <array>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::plugins {
namespace {

using language::Library;

/// Wraps text to lines of 100 characters, and indents each line after the first by `indent` spaces.
std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t line_width = 100;
  std::string result;
  std::size_t used = 0;
  for (const std::string_view word : base::split(text, ' ')) {
    const bool breaks = used > indent && used + 1 + word.size() > line_width;
    if (word.data() != text.data()) result += breaks ? "\n" + std::string(indent, ' ') : " ";
    used = (breaks ? indent : used + 1) + word.size();
    result += word;
  }
  return result + "\n";
}

std::string call_form(const Library& library, const language::LibraryProcedure& procedure,
                      bool with_optional) {
  std::vector<std::string> names;
  for (const fc_formal& formal : procedure.formals) {
    if (formal.fallback == nullptr) names.emplace_back(formal.name);
    if (formal.fallback != nullptr && with_optional)
      names.push_back(fmt::format("[{}]", formal.name));
  }
  return wrapped(fmt::format("{}::{}({})", library.prefix, procedure.name, base::join(names, ", ")),
                 4);
}

std::string formal_name(const fc_formal& formal) {
  return *formal.dimensions == '\0' ? formal.name
                                    : fmt::format("{}({})", formal.name, formal.dimensions);
}

std::string formal_role(const fc_formal& formal) {
  constexpr std::array directions{"input", "output", "input and output"};
  std::string role = directions.at(formal.direction);
  if (formal.fallback == nullptr) return role;
  if (*formal.fallback == '\0') return "optional " + role;
  return fmt::format("{}, default {}", role,
                     formal.kind == FC_TEXT ? base::quote(formal.fallback, '"') : formal.fallback);
}

std::string set_labels(const fc_set& set) {
  const std::vector<std::string> labels(set.labels, set.labels + set.label_count);
  return base::join(labels, ", ") +
         (set.numbered != nullptr ? fmt::format(", {0}1, {0}2, ...", set.numbered) : "");
}

std::string set_indices(const Library& library, const fc_set& set) {
  std::vector<std::string> names;
  for (const std::string_view name : base::split(set.index, ','))
    names.push_back(fmt::format("{}::{}", library.prefix, name));
  return base::join(names, ", ");
}

/// Procedures with the same help are variants of one, such as those ending in EM and EMR.
std::string page_section(const Library& library,
                         std::span<const language::LibraryProcedure> variants) {
  std::string text = fmt::format("\n## {}\n\n```\n", variants[0].name);
  for (const language::LibraryProcedure& variant : variants)
    text += call_form(library, variant, true);
  text += fmt::format("```\n\n{}\n| Argument | Role | Meaning |\n|---|---|---|\n",
                      wrapped(variants[0].help, 0));
  for (const fc_formal& formal : variants[0].formals)
    text +=
        fmt::format("| `{}` | {} | {} |\n", formal_name(formal), formal_role(formal), formal.help);
  return text;
}

}  // namespace

std::string procedure_index(std::span<const Library> libraries) {
  std::string text;
  for (const Library& library : libraries) {
    for (const language::LibraryProcedure& procedure : library.procedures)
      text += call_form(library, procedure, false);
    text += "\n";
    for (const fc_set& set : library.sets) {
      text += wrapped(fmt::format("{1} over {0}::{2}: {3}", library.prefix,
                                  set_indices(library, set), set.name, set_labels(set)),
                      4);
    }
  }
  return text + "\n'forecastle doc NAME' explains one procedure, with its optional arguments.\n";
}

std::string procedure_help(std::span<const Library> libraries, std::string_view name) {
  base::NearestName nearest(
      name.substr(name.find("::") == std::string_view::npos ? 0 : name.find("::") + 2));
  for (const Library& library : libraries) {
    for (const language::LibraryProcedure& procedure : library.procedures) {
      nearest.consider(procedure.name);
      if (!base::same_word(name, procedure.name) &&
          !base::same_word(name, fmt::format("{}::{}", library.prefix, procedure.name)))
        continue;
      std::string text =
          fmt::format("{}\n{}\n", call_form(library, procedure, true), wrapped(procedure.help, 0));
      std::size_t width = 0;
      for (const fc_formal& formal : procedure.formals)
        width = std::max(width, formal_name(formal).size());
      for (const fc_formal& formal : procedure.formals) {
        text += wrapped(fmt::format("  {:{}}  ({}) {}", formal_name(formal), width,
                                    formal_role(formal), formal.help),
                        width + 4);
      }
      return text;
    }
  }
  const std::string hint = nearest.hint();
  throw base::UsageError(fmt::format("there is no procedure {}; {}", base::cite(name),
                                     hint.empty() ? "'forecastle doc' lists them" : hint));
}

std::string procedure_page(std::span<const Library> libraries) {
  std::string text =
      "<!-- Made from the signatures by: forecastle doc --markdown > docs/procedures.md -->\n"
      "# Procedures\n\n"
      "Arguments go by position or as `name : value`; those in brackets may be left out. `t` is "
      "the time\n"
      "set. Each procedure returns 1 on success, and takes [whole "
      "tables](language.md#whole-table-calls).\n"
      "[methods.md](methods.md) has the formulas.\n\n"
      "| Index | Set | Elements | Meaning |\n|---|---|---|---|\n";
  for (const Library& library : libraries) {
    for (const fc_set& set : library.sets) {
      text += fmt::format("| `{1}` | `{0}::{2}` | {3} | {4} |\n", library.prefix,
                          set_indices(library, set), set.name, set_labels(set), set.help);
    }
  }
  for (const Library& library : libraries) {
    for (std::span<const language::LibraryProcedure> rest = library.procedures; !rest.empty();) {
      std::size_t count = 1;
      while (count < rest.size() && rest[count].help == rest[0].help) ++count;
      text += page_section(library, rest.first(count));
      rest = rest.subspan(count);
    }
  }
  return text;
}

}  // namespace forecastle::plugins
