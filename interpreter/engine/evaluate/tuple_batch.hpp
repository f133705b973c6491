// Collects tuples of a symbol one by one into frames.
#pragma once

#include <utility>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

class TupleBatch {
 public:
  /// The caller holds a Scratch::Mark.
  TupleBatch(Engine& engine, const language::Symbol& symbol)
      : slots_(engine.scratch.take<Slot>(symbol.rank()), symbol.rank()),
        positions_(engine.scratch.take<Position>(symbol.rank() * batch_rows)) {
    for (std::size_t d = 0; d < slots_.size(); ++d) {
      slots_[d] = {positions_ + (d * batch_rows), &members_of(engine, symbol.axis(d)),
                   &symbol.shape.bindings[d]};
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Returns whether the batch is full now.
  bool add(const Position* tuple) {
    for (std::size_t d = 0; d < slots_.size(); ++d) positions_[(d * batch_rows) + size_] = tuple[d];
    return ++size_ == batch_rows;
  }

  /// Returns the tuples so far and empties the batch. The frame is valid until the next add().
  Frame take() { return {std::exchange(size_, 0), slots_}; }

 private:
  std::span<Slot> slots_;
  Position* positions_;
  std::size_t size_ = 0;
};

}  // namespace forecastle::engine
