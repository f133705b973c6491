// The language server's features. Each function returns the result of the request that it is named
// after.
#pragma once

#include "frontends/lsp/workspace.hpp"

namespace forecastle::frontends::lsp {

/// The place that a request asks about.
struct Cursor {
  /// Throws RequestError for a file that cannot be read.
  Cursor(Workspace& owner, const Json& parameters);

  Workspace& workspace;
  std::shared_ptr<const Analysis> analysis;  ///< the first model that has the file
  const Analysis::File* file = nullptr;
  const char* address = nullptr;
  const language::Use* use = nullptr;  ///< null if the cursor is not on a symbol
};

// hover.cpp
[[nodiscard]] Json hover(const Cursor& cursor);
/// A symbol with its indices and its unit, such as "sales(c,t) [kg]".
[[nodiscard]] std::string short_form(const language::Symbol& symbol);
/// A function with its arguments, such as "Round(number, [number])".
[[nodiscard]] std::string short_form(const language::Function& function);

// references.cpp
[[nodiscard]] Json definition(const Cursor& cursor);
[[nodiscard]] Json references(const Cursor& cursor, bool with_declaration);
[[nodiscard]] Json prepare_rename(const Cursor& cursor);
[[nodiscard]] Json rename(const Cursor& cursor, const std::string& name);

// completion.cpp
[[nodiscard]] Json completion(const Cursor& cursor);

// outline.cpp
[[nodiscard]] Json outline(const Cursor& cursor);

}  // namespace forecastle::frontends::lsp
