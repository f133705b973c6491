// The syntactic context of the cursor. The text is usually incomplete, so the context is found from
// tokens instead of by parsing.
#pragma once

#include <vector>

#include "base/diagnostic.hpp"

namespace forecastle::frontends::lsp {

struct Surroundings {
  /// `before` runs from the start of the file to the cursor.
  explicit Surroundings(base::Span before);

  struct Bracket {
    char mark = 0;
    base::Span name;    ///< the name that is called, indexed or declared
    base::Span kind;    ///< the kind, if the bracket opens a declaration
    base::Span prefix;  ///< the prefix, if the bracket opens a module
  };

  std::vector<Bracket> open;  ///< the open brackets, with the innermost last
  base::Span word;            ///< the part of a name that has been typed
  base::Span previous;        ///< the token before `word`
  base::Span owner;           ///< after a dot, the name whose suffix is wanted
  bool is_in_text = false;    ///< whether the cursor is in a comment, a string or an element
};

}  // namespace forecastle::frontends::lsp
