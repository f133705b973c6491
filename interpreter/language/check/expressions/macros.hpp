// Macro expansion: a Macro stands for its Definition, with each argument's tree substituted for its
// name.
#pragma once

#include "language/check/context/checker.hpp"

namespace forecastle::language::check {

/// The macro that the node names or calls, or null.
[[nodiscard]] const Symbol* macro_called(const Checker& checker, const syntax::Node& node);

/// One expansion of a macro. Check its tree while this object exists, since it counts the depth of
/// nested macros.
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
