// One declaration of a model, with access to its attributes in the syntax tree.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "language/program/symbol.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language::check {

using syntax::Kind;
using syntax::Node;

struct Declaration {
  Symbol* symbol = nullptr;
  const Node* node = nullptr;
  std::string prefix;  ///< the prefix of the module that contains it
                       /// What its Definition reads.
  std::vector<const Symbol*> definition_inputs;

  [[nodiscard]] bool is(std::string_view kind) const { return (*node)[0].is(kind); }
  /// The value of an attribute, or null where it is absent or blank.
  [[nodiscard]] const Node* find(std::string_view attribute) const;
  /// Like find(), but without any brackets, or the single pair of braces, around the value.
  [[nodiscard]] const Node* find_bare(std::string_view attribute) const;
  /// The text of an attribute that the grammar does not parse further.
  [[nodiscard]] std::string text_of(std::string_view attribute) const;
  /// Whether Property lists the word.
  [[nodiscard]] bool has_property(std::string_view word) const;
};

using Declarations = std::deque<Declaration>;

}  // namespace forecastle::language::check
