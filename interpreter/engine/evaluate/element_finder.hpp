// Lists the elements that a support allows for one index, given the values of the indices before
// it. Binding the indices one at a time in this way joins any number of sparse tables, and keeps
// the tuples in order.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/limits.hpp"
#include "engine/evaluate/support.hpp"

namespace forecastle::engine {

/// One tuple, which an ElementFinder may extend with the indices of inner sums.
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
  /// Makes a finder for the index in `slot`, which runs over `set`. The bits of `known` mark the
  /// slots that already have values. Returns nothing if the support does not restrict that index.
  static std::optional<ElementFinder> make(Engine& engine, const Support& support, std::size_t slot,
                                           const language::Symbol& set, std::uint64_t known);

  /// Replaces `positions` by those that may lie in the support, in ascending order.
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

  /// Returns an estimate of the number of positions, and appends them to `found` unless it is null.
  std::size_t search(Probe& probe, std::vector<Position>* found) const;
  std::size_t search_stored(Probe& probe, std::vector<Position>* found) const;
  std::size_t search_through(Probe& probe, std::vector<Position>* found) const;

  Engine* engine_;
  Support::Kind kind_;
  /// The finders of the support's parts; for `through`, the inner index's and then this index's.
  std::vector<ElementFinder> parts_;
  std::vector<Key> keys_;
  SortedView runs_;
  /// The members of the table's dimension or, for `through`, of the inner index.
  const Members* axis_members_ = nullptr;
  const Members* set_members_ = nullptr;
  const language::Binding* inner_binding_ = nullptr;
  std::size_t inner_slot_ = 0;
};

}  // namespace forecastle::engine
