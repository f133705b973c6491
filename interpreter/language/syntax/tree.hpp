// The syntax tree. Every node has the same type; the comment on each kind lists its children.
#pragma once

#include <cstdint>
#include <vector>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::language::syntax {

enum class Kind : std::uint8_t {
  // Leaves.
  name,     ///< the text includes any module prefix
  number,   ///< may have a child of kind raw: its unit
  string,   ///< the text includes the quotes
  element,  ///< the text includes the quotes
  label,    ///< unquoted text in a data constant; may have a unit as its child
  token,    ///< an operator, or a keyword that chooses between forms
  dot,      ///< the argument "."
  raw,      ///< text that is not parsed further
  blank,    ///< an empty cell, or a part that was left out

  // Expressions.
  list,         ///< items
  brackets,     ///< items, in ( ) or [ ]
  braces,       ///< items
  call,         ///< callee, arguments...
  suffix,       ///< base, name
  in_unit,      ///< brackets or call, raw: (x) [km]
  named,        ///< name, value: an argument, an option, or an entry of a list in braces
  prefix,       ///< token, operand
  chain,        ///< operand, token, operand, ...: operators of one precedence
  conditional,  ///< condition, value, condition, value, ..., [value]
  interval,     ///< token, lower, upper, token
  data,         ///< entries...
  entry,        ///< key (a label, brackets of labels, or a label_range), [value]
  label_range,  ///< first, last, [step]

  // Statements.
  block,       ///< statements and, at the top of a file, declarations
  assignment,  ///< target, token, value
  evaluation,  ///< expression
  if_,         ///< condition, block, condition, block, ..., [block]
  while_,      ///< condition, string or blank (its name), block
  repeat,      ///< its name, block
  for_,        ///< list, its name, block
  switch_,     ///< subject, list, block, list, block, ...
  guarded,     ///< list of options, block, [name, block]
  jump,        ///< token (break, skip, return, halt), value, loop name or blank, [condition]
  raise,       ///< token or blank, message, [condition]
  assert_,     ///< list
  empty,       ///< list
  option,      ///< list of named
  display,     ///< list, list of options
  transfer,    ///< token (read, write), list, token (file, table), place, mode, list of options,
               ///< then a token (filtering, checking) and a list for each such clause
  solve,       ///< name, mode, list of options
  composite,   ///< list of headings, then a list of cells for each row
  include,     ///< string
  foreign,     ///< token, raw: an AIMMS statement that the language lacks

  // Declarations.
  declaration,  ///< name of the kind, name, attributes and declarations...
  attribute,    ///< name, value (a list, block, interval or raw); no value where it did not parse
};

struct Node {
  Kind kind = Kind::blank;
  base::Span text;
  std::vector<Node> children;

  const Node& operator[](std::size_t child) const { return children[child]; }
  [[nodiscard]] std::size_t size() const { return children.size(); }
  [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
  /// Whether this is the given name or token, in any case.
  [[nodiscard]] bool is(std::string_view word) const {
    return (kind == Kind::name || kind == Kind::token) && base::same_word(text, word);
  }
  /// The text of an operator token. `/ $` may be written with a space, which this removes.
  [[nodiscard]] std::string_view operator_text() const {
    return text.starts_with('/') && text.ends_with('$') ? "/$" : text;
  }
  /// Whether this is a chain whose first operator is the given one.
  [[nodiscard]] bool is_chain(std::string_view token) const {
    return kind == Kind::chain && children[1].is(token);
  }
  /// The expression inside any number of plain brackets.
  [[nodiscard]] const Node& unwrapped() const {
    const Node* node = this;
    while ((node->is(Kind::brackets) || node->is(Kind::list)) && node->size() == 1) {
      node = node->children.data();
    }
    return *node;
  }
};

}  // namespace forecastle::language::syntax
