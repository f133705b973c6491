// The state that the grammar's rules share: a stack of finished nodes, and the faults so far.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"
#include "language/syntax/lexical.hpp"
#include "language/syntax/tree.hpp"

namespace forecastle::language::syntax {

using Iterator = const char*;

/// A fault from which the parser does not try to recover.
struct FatalFault {
  base::Fault fault;
};

class Builder {
 public:
  explicit Builder(std::string_view text) : text_(text), token_end_(text.data()) {}

  [[nodiscard]] std::string_view text() const { return text_; }
  /// The text from the next token on.
  [[nodiscard]] std::string_view rest(Iterator at) const;
  /// Moves `at` past `token`.
  void consume(Iterator& at, base::Span token);

  [[nodiscard]] std::size_t height() const { return stack_.size(); }
  [[nodiscard]] Node& top() { return stack_.back(); }
  void push(Node node) { stack_.push_back(std::move(node)); }
  /// Takes the nodes above `height` off the stack.
  std::vector<Node> pop_to(std::size_t height);
  /// Replaces the nodes above `height` by one that has them as its children.
  void reduce(Kind kind, std::size_t height, base::Span span) {
    push({kind, span, pop_to(height)});
  }

  /// Counts one level of nesting for its lifetime.
  class Level {
   public:
    Level(Builder& builder, base::Span where);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --builder_.depth_; }

   private:
    Builder& builder_;
  };

  /// The fault "expected `what`, but found ...", for the token at `at`.
  [[nodiscard]] base::Fault expected(std::string_view what, Iterator at) const;
  void report(base::Fault fault);
  /// Consumes the semicolon that ends a statement or an attribute. If it is missing at the end of a
  /// line, reports a fault and continues as if it were there.
  void end_statement(Iterator& at);
  /// Reports a fault in the item that starts at `at`, and moves `at` past that item.
  void recover(base::Fault fault, Iterator& at);

  std::vector<base::Fault> faults;
  std::vector<base::Fault> warnings;  ///< may hold duplicates, because the parser backtracks

 private:
  std::string_view text_;
  Iterator token_end_;
  std::vector<Node> stack_;
  std::size_t depth_ = 0;
};

/// Turns the operands and operator tokens above `height` into one node, by their precedence.
void apply_precedence(Builder& builder, std::size_t height);

/// These replace the raw node on top of the stack by a data node or a composite node. They assign
/// each cell to a heading by its column in the text.
void lay_out_data_table(Builder& builder);
void lay_out_composite_table(Builder& builder);

}  // namespace forecastle::language::syntax
