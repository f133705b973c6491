// The precedence of operators. The grammar reads an expression as a flat run of operands and
// operators, so that a bracket costs one level of recursion and not one for each precedence.
#include <array>

#include "language/syntax/builder.hpp"

namespace forecastle::language::syntax {
namespace {

/// The infix operators, from the lowest precedence to the highest. The empty rows are the levels of
/// the prefix operators.
constexpr std::array<std::string_view, 14> infix_levels{
    "|",  ".. by", "xor",       "or",     "and", "",     "= <> < <= > >=",
    "in", "cross", "+ - ++ --", "* / /$", "",    "^ **", "$ onlyif"};
constexpr std::size_t not_level = 5;
constexpr std::size_t sign_level = 11;

std::size_t level_of(const Node& token) {
  std::size_t level = 0;
  while (!base::is_one_of(token.operator_text(), infix_levels.at(level))) ++level;
  return level;
}

class Climber {
 public:
  Climber(Builder& builder, std::vector<Node> items)
      : builder_(builder), items_(std::move(items)) {}

  /// Parses the longest expression whose operators all have the precedence `level` or higher.
  Node expression(std::size_t level) {
    Node left = operand();
    while (next_ < items_.size() && level_of(items_[next_]) >= level) {
      const std::size_t own = level_of(items_[next_]);
      Node chain{.kind = Kind::chain};
      chain.children.push_back(std::move(left));
      while (next_ < items_.size() && level_of(items_[next_]) == own) {
        chain.children.push_back(std::move(items_[next_++]));
        chain.children.push_back(expression(own + 1));
      }
      left = spanned(std::move(chain));
    }
    return left;
  }

 private:
  static Node spanned(Node node) {
    const Node& last = node.children.back();
    const bool ends_in_unit = last.is(Kind::number) && last.size() > 0;
    node.text = base::cover(node.children.front().text, (ends_in_unit ? last[0] : last).text);
    return node;
  }

  Node operand() {
    Node first = std::move(items_[next_++]);
    if (!first.is(Kind::token)) return first;
    const Builder::Level level(builder_, first.text);
    Node prefix{.kind = Kind::prefix};
    prefix.children.push_back(std::move(first));
    prefix.children.push_back(expression(prefix[0].is("not") ? not_level : sign_level));
    return spanned(std::move(prefix));
  }

  Builder& builder_;
  std::vector<Node> items_;
  std::size_t next_ = 0;
};

}  // namespace

void apply_precedence(Builder& builder, std::size_t height) {
  if (builder.height() == height + 1) return;
  builder.push(Climber(builder, builder.pop_to(height)).expression(0));
}

}  // namespace forecastle::language::syntax
