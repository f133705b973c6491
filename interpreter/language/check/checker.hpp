// The state that all parts of the checker share: the program so far, and the names in scope.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "language/check/check.hpp"

namespace forecastle::language::check {

using syntax::Kind;
using syntax::Node;

/// Thrown for a part of AIMMS that the language lacks.
struct Unsupported {
  Fault fault;
};
[[noreturn]] void unsupported(Span span, std::string_view what);

/// The fault of an index that nothing binds. Where indices may stay free, its catcher binds it.
struct UnboundIndex : Fault {
  UnboundIndex(Fault fault, const Symbol& free) : Fault(std::move(fault)), index(&free) {}
  const Symbol* index;
};

/// Thrown where a fault that was already reported makes further checking pointless.
struct AlreadyReported {};

class Checker {
 public:
  explicit Checker(Program& target) : program(target) {}

  /// Runs `work`, and records the fault that ends it. Returns whether it ran to its end.
  template <class Work>
  bool attempt(const Work& work) {
    try {
      work();
      return true;
    } catch (Fault& fault) {
      findings.errors.push_back(std::move(fault));
    } catch (const AlreadyReported&) {
      return false;
    }
    return false;
  }

  /// Adds a symbol to the current procedure, or to the model. Throws if the name is taken there.
  Symbol& declare(SymbolKind kind, std::string_view name, Span span);
  /// Adds a parameter that no name refers to.
  Symbol& hidden(std::string name, Type type, Span span, const Domain& shape = {});
  [[nodiscard]] Symbol& edit(const Symbol& symbol) { return program.symbols[symbol.id]; }

  [[nodiscard]] const Symbol* find(std::string_view name) const;
  /// The symbol that a name stands for. Throws where there is none that can be used.
  const Symbol& resolve(const Node& name);
  const Symbol& resolve(const Node& name, SymbolKind kind, std::string_view wanted);
  void depend(const Symbol& dependent, const Symbol& input);
  /// By way of other symbols too. Call it only when all declarations have been checked.
  [[nodiscard]] bool depends_on(const Symbol& dependent, const Symbol& input);
  [[nodiscard]] bool in_function() const {
    return procedure != nullptr && procedure->is(SymbolKind::function);
  }
  /// The built-in function of that name, or null.
  [[nodiscard]] const Function* function(std::string_view name) const;

  /// What an index stands for here, or null where it is free.
  [[nodiscard]] const Expr* bound(const Symbol& index) const;
  /// The index that `node` names, if it names one that is free here.
  [[nodiscard]] const Symbol* free_index(const Node& node) const;
  /// Gives the next slot to a new binding of the domain, and returns its index.
  Expr bind(Domain& domain, const Symbol& set, const Symbol* index, Span span);
  /// Lets an index stand for an element without taking a slot.
  void alias(const Symbol& index, Expr element) { bound_.emplace_back(&index, std::move(element)); }
  [[nodiscard]] std::size_t depth() const { return depth_; }
  [[nodiscard]] Domain new_domain() const { return {.first_slot = depth_}; }

  /// Frees, when it ends, the indices that were bound while it lived.
  class Scope {
   public:
    explicit Scope(Checker& checker)
        : checker_(checker), bound_(checker.bound_.size()), depth_(checker.depth_) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      checker_.bound_.resize(bound_);
      checker_.depth_ = depth_;
    }

   private:
    Checker& checker_;
    std::size_t bound_;
    std::size_t depth_;
  };

  Program& program;
  Findings findings;
  const Symbol* procedure = nullptr;  ///< the one being checked
  /// The symbol that comes to depend on whatever is resolved, and a list of those inputs.
  const Symbol* reader = nullptr;
  std::vector<const Symbol*>* reads = nullptr;
  /// Symbols whose declarations had faults.
  std::set<const Symbol*> broken;
  /// Symbols that have a Definition, whether or not it has been checked yet.
  std::set<const Symbol*> defined;
  /// For each loop around this place, the hidden LoopCount once something reads it.
  std::deque<const Symbol*> loop_counters;
  /// The names that `onerror` gave to errors around this place.
  std::vector<std::pair<Span, const Symbol*>> caught;
  /// Set while checking what is recomputed on demand, where nothing may have effects.
  bool in_declaration = false;

 private:
  Symbol& add(SymbolKind kind, std::string name, Span span);
  [[noreturn]] void unknown(const Node& name) const;

  std::map<const Symbol*, std::unordered_map<std::string, Symbol*>> locals_;
  std::vector<std::pair<const Symbol*, Expr>> bound_;
  std::size_t depth_ = 0;
  std::map<const Symbol*, std::vector<const Symbol*>> closures_;
};

}  // namespace forecastle::language::check
