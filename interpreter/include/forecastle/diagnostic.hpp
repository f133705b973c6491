// An error, a warning or a note, with its place in a model or a data file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "forecastle/export.h"

namespace forecastle {

/// A position in a file.
struct Place {
  std::string file;
  std::size_t line = 0;    ///< counted from 1, or 0 if the message concerns the whole file
  std::size_t column = 0;  ///< counted in characters, from 1
  std::string excerpt;     ///< the source line with a caret under it, ready to print
};

enum class Severity : std::uint8_t { note, warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  Place place;
  std::string message;
  std::string hint;  ///< a remedy or a suggested spelling; may be empty
};

/// Formats a diagnostic as the command prints it: "file:line:column: error: message", followed by
/// the excerpt and the hint. The text ends with a newline.
[[nodiscard]] FC_EXPORT std::string to_text(const Diagnostic& diagnostic);

}  // namespace forecastle
