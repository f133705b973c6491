// Lists, for one index and given values of those before it, the elements that a support allows.
// Taking the indices one at a time joins any number of sparse tables, and keeps the tuples in
// order.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/limits.hpp"
#include "engine/evaluate/support.hpp"

namespace forecastle::engine {

/// One tuple, which a ElementFinder may extend with the indices of inner sums.
class Probe {
 public:
  Probe(const Frame& frame, std::size_t row) { move_to(frame, row); }
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;
  ~Probe() = default;

  void move_to(const Frame& frame, std::size_t row);
  void set(std::size_t slot, const Members* members, const language::Binding* binding,
           Position position);
  [[nodiscard]] Frame frame() const { return {1, slots_}; }

 private:
  std::array<Position, limits::bound_indices> positions_{};
  std::array<Slot, limits::bound_indices> slots_{};
};

class ElementFinder {
 public:
  /// For the index in `slot`, which runs over `set`, when the slots whose bits are set in `known`
  /// have values. Nothing where the support does not narrow that index down.
  static std::optional<ElementFinder> make(Engine& engine, const Support& support, std::size_t slot,
                                           const language::Symbol& set, std::uint64_t known);

  /// Replaces `positions` by those that may lie in the support, in rising order.
  void list(Probe& probe, std::vector<Position>& positions) const;

 private:
  struct Key {
    const language::Expr* element;
    const language::Symbol* axis;
  };

  ElementFinder(Engine& engine, Support::Kind kind) : engine_(&engine), kind_(kind) {}
  static std::optional<ElementFinder> make_stored(Engine& engine, const language::Expr& reference,
                                                  std::size_t slot, const language::Symbol& set,
                                                  std::uint64_t known);

  /// Appends the positions if `found` is given, and returns about how many there are.
  std::size_t search(Probe& probe, std::vector<Position>* found) const;
  std::size_t search_stored(Probe& probe, std::vector<Position>* found) const;
  std::size_t search_through(Probe& probe, std::vector<Position>* found) const;

  Engine* engine_;
  Support::Kind kind_;
  std::vector<ElementFinder>
      parts_;  ///< for `through`: that of the inner index, then that of this one
  std::vector<Key> keys_;
  SortedView runs_;
  const Members* axis_members_ = nullptr;  ///< of the table's dimension, or of the inner index
  const Members* set_members_ = nullptr;
  const language::Binding* inner_binding_ = nullptr;
  std::size_t inner_slot_ = 0;
};

}  // namespace forecastle::engine
