#include "plugins/library_description.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <set>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::plugins {
namespace {

void require_described(bool holds, std::string_view subject, std::string_view rule) {
  if (!holds) throw base::Fault({}, "the library's description is wrong: {} {}", subject, rule);
}

/// The names of one scope.
class DescribedNames {
 public:
  void add(const char* name, std::string_view role) {
    require_described(name != nullptr, role, "has no name");
    add(std::string_view(name));
  }

  void add(std::string_view name) {
    const auto is_allowed = [](char c) {
      return base::is_letter(c) || base::is_digit(c) || c == '_';
    };
    require_described(
        !name.empty() && !base::is_digit(name[0]) && std::ranges::all_of(name, is_allowed),
        base::cite(name), "is not a valid name");
    require_described(names_.insert(base::fold_case(name)).second, base::cite(name),
                      "is used twice");
  }

 private:
  std::set<std::string> names_;
};

bool suits_its_role(const language::LibraryFormal& formal) {
  const bool is_over_time = std::string_view(formal.dimensions) == "t";
  const bool is_number = *formal.dimensions == 0 && formal.kind != FC_TEXT;
  switch (formal.role) {
    case FC_REGRESSOR:
      return (is_over_time || std::string_view(formal.dimensions).ends_with(",t")) &&
             formal.direction == FC_INPUT;
    case FC_DRIVER_PART:
      return formal.axes().size() == 2 && formal.axes()[1] == "t" && formal.direction == FC_OUTPUT;
    case FC_HISTORY:
      return is_over_time && formal.direction == FC_INPUT;
    case FC_ESTIMATE:
    case FC_LOWER_BOUND:
    case FC_UPPER_BOUND:
    case FC_CLEANED:
      return is_over_time && formal.direction == FC_OUTPUT;
    case FC_HISTORY_LENGTH:
    case FC_CONFIDENCE:
      return is_number && formal.direction == FC_INPUT;
    case FC_PARAMETER:
      return is_number && formal.direction == FC_OUTPUT;
    case FC_MODEL_NAME:
      return formal.kind == FC_TEXT && formal.direction == FC_OUTPUT;
    default:  // includes roles from a later release, which only a report would use
      return true;
  }
}

void require_sound_formal(const language::LibraryFormal& formal) {
  const std::string name = base::cite(formal.name);
  require_described(formal.dimensions != nullptr && formal.help != nullptr, name,
                    "has NULL for its dimensions or its help");
  require_described(formal.kind <= FC_TEXT && formal.direction <= FC_INOUT, name,
                    "has an unknown kind or direction");
  const std::vector<std::string_view> dimensions = base::split(formal.dimensions, ',');
  require_described(dimensions.size() <= (formal.kind == FC_TEXT ? 0 : FC_MAX_RANK), name,
                    "has too many dimensions");
  DescribedNames names;
  for (const std::string_view dimension : dimensions) names.add(dimension);
  require_described(suits_its_role(formal), name,
                    "has a role that its shape or direction rules out");
  require_described(
      formal.range == nullptr || (formal.kind == FC_COUNT && formal.direction == FC_INPUT), name,
      "has a range, but is not an input of the kind FC_COUNT");
  if (formal.fallback == nullptr || *formal.fallback == 0 || formal.kind == FC_TEXT) return;
  require_described(
      base::parse_number(formal.fallback) && dimensions.empty() && formal.direction == FC_INPUT,
      name, "may have a default only as a scalar input, and only a number");
}

void require_sound_set(const fc_set& set, DescribedNames& names) {
  names.add(set.name, "a set");
  const std::span labels(set.labels, set.labels != nullptr ? set.label_count : 0);
  require_described(set.index != nullptr && set.help != nullptr &&
                        labels.size() == set.label_count &&
                        std::ranges::count(labels, nullptr) == 0 &&
                        (set.numbered == nullptr || set.numbered_by != nullptr),
                    base::cite(set.name), "has NULL for its index, its help or its labels");
  for (const std::string_view index : base::split(set.index, ',')) names.add(index);
}

/// Copies an array of structures that state their own size. That size is the array's stride. It
/// differs from sizeof(Sized) if the library was built with another release's header.
template <class Sized>
std::vector<Sized> sized_items(const Sized* first, std::size_t count, std::size_t least_size) {
  std::vector<Sized> items(count);
  for (std::size_t k = 0; k < count; ++k) {
    require_described(first->size >= least_size, "a structure", "does not state its size");
    std::memcpy(&items[k], reinterpret_cast<const char*>(first) + (k * first->size),
                std::min(first->size, sizeof(Sized)));
  }
  return items;
}

/// Reads the fields that both versions of a procedure's description have.
template <class Description>
language::LibraryProcedure read_head(const Description& given, DescribedNames& names) {
  names.add(given.name, "a procedure");
  require_described(given.help != nullptr && given.run != nullptr &&
                        (given.formals != nullptr || given.formal_count == 0),
                    base::cite(given.name), "has NULL for its help, its arguments or its code");
  return {.name = given.name, .help = given.help, .context = given.context};
}

void require_sound_formals(const language::LibraryProcedure& procedure) {
  DescribedNames names;
  for (const language::LibraryFormal& formal : procedure.formals) {
    names.add(formal.name, "an argument of " + base::cite(procedure.name));
    require_sound_formal(formal);
  }
}

language::LibraryProcedure read_procedure(const fc_procedure& given, DescribedNames& names) {
  language::LibraryProcedure procedure = read_head(given, names);
  for (const fc_formal& formal : std::span(given.formals, given.formal_count))
    procedure.formals.push_back({formal});
  require_sound_formals(procedure);
  infer_roles(procedure.formals);
  procedure.run = [run = given.run](const fc_call2& call) { run(&call.base); };
  procedure.is_version_1 = true;
  return procedure;
}

language::LibraryProcedure read_procedure(const fc_procedure2& given, DescribedNames& names) {
  language::LibraryProcedure procedure = read_head(given, names);
  for (const fc_formal2& formal :
       sized_items(given.formals, given.formal_count, offsetof(fc_formal2, role)))
    procedure.formals.push_back({formal.base, formal.role, formal.range});
  require_sound_formals(procedure);
  procedure.run = [run = given.run](const fc_call2& call) { run(&call); };
  procedure.flags = given.flags;
  procedure.entries_wanted = given.entries_wanted;
  return procedure;
}

}  // namespace

void infer_roles(std::span<language::LibraryFormal> formals) {
  constexpr std::array<std::pair<fc_role, std::string_view>, 7> conventions{
      {{FC_LOWER_BOUND, "lower"},
       {FC_UPPER_BOUND, "upper"},
       {FC_HISTORY_LENGTH, "noObservations"},
       {FC_CONFIDENCE, "confidence"},
       {FC_HISTORY, ""},
       {FC_ESTIMATE, ""},
       {FC_MODEL_NAME, ""}}};
  for (const auto& [role, name] : conventions) {
    const auto found = std::ranges::find_if(formals, [&](const language::LibraryFormal& formal) {
      return formal.role == FC_NO_ROLE && (name.empty() || name == formal.name) &&
             suits_its_role({formal, role});
    });
    if (found != formals.end()) found->role = role;
  }
}

language::Library read_description(const fc_library* description,
                                   std::span<const language::Library> others) {
  require_described(description != nullptr, "it", "is NULL");
  const fc_library& given = *description;
  if (given.abi != FC_PROCEDURE_ABI && given.abi != FC_PROCEDURE_ABI_2)
    throw base::Fault(
        {}, "the library was built for version {} of procedure.h, and this release knows 1 and 2",
        given.abi)
        .with_hint("build it again with this Forecastle's headers");
  DescribedNames prefixes;
  prefixes.add("errh");  // a prefix that the language itself uses
  for (const language::Library& other : others) prefixes.add(other.prefix);
  prefixes.add(given.prefix, "its prefix");
  require_described((given.procedures != nullptr || given.procedure_count == 0) &&
                        (given.sets != nullptr || given.set_count == 0),
                    "its procedures or its sets", "are NULL");

  language::Library library{.prefix = given.prefix, .sets = {given.sets, given.set_count}};
  DescribedNames names;
  for (const fc_set& set : library.sets) require_sound_set(set, names);
  for (const fc_procedure& procedure : std::span(given.procedures, given.procedure_count))
    library.procedures.push_back(read_procedure(procedure, names));
  if (given.abi == FC_PROCEDURE_ABI_2) {
    const auto& grown = *reinterpret_cast<const fc_library2*>(description);
    require_described(grown.size >= offsetof(fc_library2, procedure_count) + sizeof(std::size_t),
                      "it", "does not state its size");
    require_described(grown.procedures != nullptr || grown.procedure_count == 0, "its procedures",
                      "are NULL");
    for (const fc_procedure2& procedure :
         sized_items(grown.procedures, grown.procedure_count, offsetof(fc_procedure2, flags)))
      library.procedures.push_back(read_procedure(procedure, names));
  }
  for (language::LibraryProcedure& procedure : library.procedures) procedure.sets = library.sets;
  return library;
}

}  // namespace forecastle::plugins
