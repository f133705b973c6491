// An error, a warning or a note, with its place in a model or a data file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "forecastle/export.h"

namespace forecastle {

struct Place {
  std::string file;
  std::size_t line = 0;    ///< from 1; 0 where the fault concerns the whole file
  std::size_t column = 0;  ///< in characters, from 1
  std::string excerpt;     ///< the line and a caret under it, as they are printed
};

enum class Severity : std::uint8_t { note, warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  Place place;
  std::string message;
  std::string hint;  ///< a remedy, or the nearest name
};

/// "file:line:column: error: message", the excerpt and the hint, ending in a new line.
[[nodiscard]] FC_EXPORT std::string to_text(const Diagnostic& diagnostic);

}  // namespace forecastle
