#include "plugins/libraries.hpp"

#include <algorithm>
#include <set>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::plugins {
namespace {

void require_described(bool holds, std::string_view subject, std::string_view rule) {
  if (!holds) throw Fault({}, "the library's description is wrong: {} {}", subject, rule);
}

/// The names of one scope.
class DescribedNames {
 public:
  void add(const char* name, std::string_view role) {
    require_described(name != nullptr, role, "has no name");
    add(std::string_view(name));
  }

  void add(std::string_view name) {
    const auto is_allowed = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
    require_described(!name.empty() && !is_digit(name[0]) && std::ranges::all_of(name, is_allowed),
                      cite(name), "is no name");
    require_described(names_.insert(fold_case(name)).second, cite(name), "is used twice");
  }

 private:
  std::set<std::string> names_;
};

void require_sound_formal(const fc_formal& formal) {
  const std::string name = cite(formal.name);
  require_described(formal.dimensions != nullptr && formal.help != nullptr, name,
                    "has NULL for its dimensions or its help");
  require_described(formal.kind <= FC_TEXT && formal.direction <= FC_INOUT, name,
                    "has an unknown kind or direction");
  const std::vector<std::string_view> dimensions = split(formal.dimensions, ',');
  require_described(dimensions.size() <= (formal.kind == FC_TEXT ? 0 : FC_MAX_RANK), name,
                    "has too many dimensions");
  DescribedNames names;
  for (const std::string_view dimension : dimensions) names.add(dimension);
  if (formal.fallback == nullptr || *formal.fallback == 0 || formal.kind == FC_TEXT) return;
  require_described(
      parse_number(formal.fallback) && dimensions.empty() && formal.direction == FC_INPUT, name,
      "may have a default only as a scalar input, and only a number");
}

void require_sound_library(const fc_library& library) {
  require_described((library.procedures != nullptr || library.procedure_count == 0) &&
                        (library.sets != nullptr || library.set_count == 0),
                    "its procedures or its sets", "are NULL");
  DescribedNames names;
  for (const fc_set& set : std::span(library.sets, library.set_count)) {
    names.add(set.name, "a set");
    const std::span labels(set.labels, set.labels != nullptr ? set.label_count : 0);
    require_described(set.index != nullptr && set.help != nullptr &&
                          labels.size() == set.label_count &&
                          std::ranges::count(labels, nullptr) == 0 &&
                          (set.numbered == nullptr || set.numbered_by != nullptr),
                      cite(set.name), "has NULL for its index, its help or its labels");
    for (const std::string_view index : split(set.index, ',')) names.add(index);
  }
  for (const fc_procedure& procedure : std::span(library.procedures, library.procedure_count)) {
    names.add(procedure.name, "a procedure");
    require_described(procedure.help != nullptr && procedure.run != nullptr &&
                          (procedure.formals != nullptr || procedure.formal_count == 0),
                      cite(procedure.name), "has NULL for its help, its arguments or its code");
    DescribedNames formals;
    for (const fc_formal& formal : std::span(procedure.formals, procedure.formal_count)) {
      formals.add(formal.name, "an argument of " + cite(procedure.name));
      require_sound_formal(formal);
    }
  }
}

}  // namespace

Libraries::Libraries() : all_{fc_forecasting_library()} {
  if (all_[0] == nullptr) throw std::bad_alloc();
}

void Libraries::add(const fc_library* library) {
  require_described(library != nullptr, "it", "is NULL");
  if (library->abi != FC_PROCEDURE_ABI)
    throw Fault({}, "the library was built for version {} of procedure.h, and this is version {}",
                library->abi, FC_PROCEDURE_ABI)
        .with_hint("build it again with this Forecastle's headers");
  DescribedNames prefixes;
  prefixes.add("errh");  // the language's own
  for (const fc_library* other : all_) prefixes.add(other->prefix);
  prefixes.add(library->prefix, "its prefix");
  require_sound_library(*library);
  all_.push_back(library);
}

void Libraries::load(const std::filesystem::path& file) {
  try {
    const SharedLibrary& loaded = files_.emplace_back(std::filesystem::absolute(file).string());
    auto* entry = loaded.find<const fc_library*()>("fc_library_entry");
    if (entry == nullptr)
      throw Fault({}, "this is no procedure library: it exports no fc_library_entry");
    add(entry());
  } catch (Fault& fault) {
    throw std::move(fault).at({.file = file.string()});
  }
}

}  // namespace forecastle::plugins
