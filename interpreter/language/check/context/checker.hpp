// The state that all parts of the checker share: the program so far, and the names in scope.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "language/check/context/declaration.hpp"
#include "language/check/context/findings.hpp"
#include "language/check/context/quantities.hpp"
#include "language/check/context/unsupported.hpp"

namespace forecastle::language::check {

/// The prefix of the enclosing module: "outer::" for "outer::inner::".
[[nodiscard]] std::string_view outer_prefix(std::string_view prefix);

/// The fault for an index that nothing binds. Where free indices are allowed, the caller catches
/// it, binds the index and tries again.
struct UnboundIndex : base::Fault {
  UnboundIndex(base::Fault fault, const Symbol& free)
      : base::Fault(std::move(fault)), index(&free) {}
  const Symbol* index;
};

/// Thrown where a fault that was already reported makes further checking pointless.
struct AlreadyReported {};

class Checker {
 public:
  explicit Checker(Program& target) : program(target), quantities(target) {}

  /// Runs `work`, and records any fault that it throws. Returns whether it completed.
  template <class Work>
  bool attempt(const Work& work) {
    try {
      work();
      return true;
    } catch (base::Fault& fault) {
      findings.errors.push_back(std::move(fault));
    } catch (const AlreadyReported&) {
      return false;
    }
    return false;
  }

  void record(const Unsupported& refused) {
    (refused.cause == Unsupported::Cause::undeclared_name ? findings.warnings : findings.refusals)
        .push_back(refused.fault);
  }

  /// Adds a symbol to the current procedure, or to the model. Throws if the name is taken there.
  Symbol& declare(SymbolKind kind, std::string_view name, base::Span span);
  /// Adds a parameter that no name refers to.
  Symbol& hidden(std::string name, Type type, base::Span span, const Domain& shape = {});
  [[nodiscard]] Symbol& edit(const Symbol& symbol) { return program.symbols[symbol.id]; }

  /// Looks a name up among the locals, then in the current module, and then in the enclosing
  /// modules.
  [[nodiscard]] const Symbol* find(std::string_view name) const;
  /// Adds the module prefix to a label of AllIdentifiers, so that inside a module the label means
  /// the same as the name does there.
  void qualify(std::string& label, const Symbol* set) const;
  void qualify(Expr& expr) const;
  /// The symbol that a name stands for. Throws where there is none that can be used.
  const Symbol& resolve(const syntax::Node& name);
  const Symbol& resolve(const syntax::Node& name, SymbolKind kind, std::string_view wanted);
  void depend(const Symbol& dependent, const Symbol& input);
  /// Whether `dependent` depends on `input`, directly or indirectly. Call it only when all
  /// declarations have been checked.
  [[nodiscard]] bool depends_on(const Symbol& dependent, const Symbol& input);
  [[nodiscard]] bool in_function() const {
    return procedure != nullptr && procedure->is(SymbolKind::function);
  }
  /// The built-in function of that name, or null.
  [[nodiscard]] const Function* function(std::string_view name) const;

  /// The expansion of an index over a set of tuples, such as `(k.1, k.2) in Pairs`. Null for any
  /// other node.
  [[nodiscard]] const syntax::Node* tuple_expansion(const syntax::Node& node) const;
  /// What an index stands for here, or null where it is free.
  [[nodiscard]] const Expr* bound(const Symbol& index) const;
  /// The index that `node` names, if it names one that is free here.
  [[nodiscard]] const Symbol* free_index(const syntax::Node& node) const;
  /// Gives the next slot to a new binding of the domain, and returns its index.
  Expr bind(Domain& domain, const Symbol& set, const Symbol* index, base::Span span);
  /// Lets an index stand for an element without taking a slot.
  void alias(const Symbol& index, Expr element) { bound_.emplace_back(&index, std::move(element)); }
  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] Domain new_domain() const { return {.first_slot = depth_}; }

  /// Unbinds, when it is destroyed, the indices that were bound during its lifetime.
  class Scope {
   public:
    explicit Scope(Checker& checker)
        : checker_(checker),
          bound_(checker.bound_.size()),
          depth_(checker.depth_),
          narrowed_(checker.narrowed.size()),
          binds_whole_horizons_(checker.binds_whole_horizons) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      checker_.bound_.resize(bound_);
      checker_.depth_ = depth_;
      checker_.narrowed.resize(narrowed_);
      checker_.binds_whole_horizons = binds_whole_horizons_;
    }

   private:
    Checker& checker_;
    std::size_t bound_;
    std::size_t depth_;
    std::size_t narrowed_;
    bool binds_whole_horizons_;
  };

  /// How many loops lie between the current statement and the enclosing loop with this name.
  [[nodiscard]] std::size_t loops_within(const syntax::Node& name) const;

  struct Loop {
    std::string name;
    const Symbol* counter = nullptr;  ///< the hidden LoopCount, once something reads it
  };

  Program& program;
  Findings findings;
  Quantities quantities;
  std::string prefix;                 ///< the current module's prefix, such as "outer::inner::"
  const Symbol* procedure = nullptr;  ///< the procedure or function being checked
  /// While `reader` is set, it becomes a dependent of every symbol that is resolved. While `reads`
  /// is set, those symbols are also appended to it.
  const Symbol* reader = nullptr;
  std::vector<const Symbol*>* reads = nullptr;
  /// Symbols whose declarations had faults.
  std::set<const Symbol*> broken;
  /// Symbols that have a Definition, whether or not it has been checked yet.
  std::set<const Symbol*> defined;
  /// Symbols that cannot be used because they are indexed over a set of AIMMS's user interface.
  std::set<const Symbol*> screen_only;
  std::map<const Symbol*, const syntax::Node*> macros;  ///< the declaration of each macro
  std::size_t macro_depth = 0;  ///< the total height of the macro definitions being expanded
  std::size_t macro_nodes = 0;
  std::map<const Symbol*, syntax::Node> tuple_indices;
  std::deque<Loop> loops;  ///< the enclosing loops, with the innermost last
  /// The indices that `in` has bound to a subset here.
  std::vector<const Symbol*> narrowed;
  /// Whether an index of a Horizon runs over all its periods, instead of its planning interval
  /// only.
  bool binds_whole_horizons = false;
  /// Whether the text is a module or a library on its own, which may use names from its main model.
  bool is_part_of_model = false;
  /// Whether an assertion's Action is being checked, whose loop over the failures is the outermost.
  bool in_action = false;
  /// The names that the enclosing `onerror` handlers give to their errors.
  std::vector<std::pair<base::Span, const Symbol*>> caught;
  /// Set while checking expressions that are recomputed on demand, which must have no side effects.
  bool in_declaration = false;

 private:
  Symbol& add(SymbolKind kind, std::string name, base::Span span);
  [[noreturn]] void unknown(const syntax::Node& name) const;

  std::map<const Symbol*, std::unordered_map<std::string, Symbol*>> locals_;
  std::vector<std::pair<const Symbol*, Expr>> bound_;
  std::size_t depth_ = 0;
  std::map<const Symbol*, std::vector<const Symbol*>> closures_;
};

}  // namespace forecastle::language::check
