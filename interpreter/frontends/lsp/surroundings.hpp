// What stands open at a place in a text. That text is half written, so this goes by its tokens.
#pragma once

#include <vector>

#include "base/diagnostic.hpp"

namespace forecastle::frontends::lsp {

struct Surroundings {
  /// `before` runs from the start of the file to the cursor.
  explicit Surroundings(base::Span before);

  struct Bracket {
    char mark = 0;
    base::Span name;    ///< of what is called, indexed or declared
    base::Span kind;    ///< of a declaration
    base::Span prefix;  ///< of a module
  };

  std::vector<Bracket> open;  ///< the innermost is last
  base::Span word;            ///< the part of a name that has been typed
  base::Span previous;        ///< the token before that
  base::Span owner;           ///< after a dot, the name whose suffix is wanted
  bool is_in_text = false;    ///< a comment, a string or an element
};

}  // namespace forecastle::frontends::lsp
