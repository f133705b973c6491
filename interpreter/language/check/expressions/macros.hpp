// A Macro stands for its Definition, with the arguments' trees in place of their names.
#pragma once

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// The macro that the node names or calls, or null.
[[nodiscard]] const Symbol* macro_called(const Checker& checker, const syntax::Node& node);

/// The tree is to be checked while this lives.
class MacroExpansion {
 public:
  MacroExpansion(Checker& checker, const Symbol& macro, const syntax::Node& call);
  MacroExpansion(const MacroExpansion&) = delete;
  MacroExpansion& operator=(const MacroExpansion&) = delete;
  ~MacroExpansion();

  [[nodiscard]] const syntax::Node& tree() const { return tree_; }

 private:
  Checker& checker_;
  std::size_t outer_depth_;

  syntax::Node tree_;
};

}  // namespace forecastle::language::check
