// A library of procedures as the interpreter holds it, whichever version of procedure.h described
// it.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.hpp"
#include "forecastle/procedure2.h"

namespace forecastle::language {

struct LibraryFormal : fc_formal {
  fc_role role = FC_NO_ROLE;
  const char* range = nullptr;

  [[nodiscard]] std::vector<std::string_view> axes() const { return base::split(dimensions, ','); }
  [[nodiscard]] bool is_required() const { return fallback == nullptr; }
};

struct LibraryProcedure {
  std::string name;
  std::string help;
  std::vector<LibraryFormal> formals;
  std::function<void(const fc_call2&)> run;
  decltype(fc_procedure2::entries_wanted) entries_wanted = nullptr;
  const void* context = nullptr;
  unsigned flags = 0;
  /// Whether version 1 of procedure.h described it, which cannot state that series are independent.
  bool is_version_1 = false;
  std::span<const fc_set> sets;  ///< the sets of the procedure's library

  [[nodiscard]] bool has(fc_procedure_flag flag) const { return (flags & flag) != 0; }
  /// The position of the first argument with that role.
  [[nodiscard]] std::optional<std::size_t> find(fc_role role) const {
    for (std::size_t k = 0; k < formals.size(); ++k) {
      if (formals[k].role == role) return k;
    }
    return std::nullopt;
  }
};

struct Library {
  std::string prefix;
  std::vector<LibraryProcedure> procedures;
  std::span<const fc_set> sets;
};

}  // namespace forecastle::language
