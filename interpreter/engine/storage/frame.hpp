// A frame is a batch of index tuples, stored as one column for each index. Expressions are
// evaluated for a whole frame at once, so that the cost of interpreting a node is shared by all its
// rows.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "language/program/expression.hpp"

namespace forecastle::engine {

class Members;

/// An element's position in a set, from 0.
using Position = std::int32_t;
inline constexpr Position nowhere = -1;

using RowNumber = std::uint32_t;

/// The most rows in a frame. It is small enough that the columns of an expression stay in the
/// processor's first-level cache.
inline constexpr std::size_t batch_rows = 512;

struct Slot {
  const Position* positions = nullptr;  ///< null in a slot that nothing here may read
  const Members* members = nullptr;
  const language::Binding* binding = nullptr;
};

/// The default frame is the one row, without indices, in which a scalar statement runs.
struct Frame {
  std::size_t size = 1;
  std::span<const Slot> slots;
  /// Whether the rows are consecutive among all tuples of the slots' sets. The cells of a dense
  /// table over those sets are then contiguous.
  bool is_run = false;
};

/// A frame made from another, and for each of its rows the row that it came from.
struct Selection {
  Frame frame;
  const RowNumber* rows = nullptr;  ///< null where they are the same rows

  [[nodiscard]] std::size_t origin(std::size_t row) const {
    return rows != nullptr ? rows[row] : row;
  }
};

/// A stack of memory for the columns of the expressions in progress.
class Scratch {
 public:
  /// Releases, when it is destroyed, all memory that was taken during its lifetime.
  class Mark {
   public:
    explicit Mark(Scratch& scratch)
        : scratch_(scratch), block_(scratch.block_), used_(scratch.used_) {}
    Mark(const Mark&) = delete;
    Mark& operator=(const Mark&) = delete;
    ~Mark() {
      // Marks end in the reverse of the order in which they were made.
      assert(std::pair(scratch_.block_, scratch_.used_) >= std::pair(block_, used_));
      scratch_.block_ = block_;
      scratch_.used_ = used_;
    }

   private:
    Scratch& scratch_;
    std::size_t block_;
    std::size_t used_;
  };

  Scratch() { blocks_.emplace_back(block_bytes); }

  /// Allocates `count` uninitialised values.
  template <class Value>
  Value* take(std::size_t count) {
    const std::size_t bytes = ((count * sizeof(Value)) + alignment - 1) / alignment * alignment;
    if (used_ + bytes > blocks_[block_].size()) next_block(bytes);
    auto* values = reinterpret_cast<Value*>(blocks_[block_].data() + used_);
    used_ += bytes;
    return values;
  }

  /// Selects the rows of `from` whose flag is not 0 or, if `nonzero` is false, those whose flag is
  /// 0.
  Selection keep(const Selection& from, const double* flags, bool nonzero);
  /// One row of a frame.
  Frame row(const Frame& frame, std::size_t number);
  /// Copies the slots of `frame` for the given rows into `slots`.
  void gather(const Frame& frame, std::span<const RowNumber> rows, Slot* slots);

 private:
  static constexpr std::size_t block_bytes = std::size_t{1} << 18U;
  static constexpr std::size_t alignment = 16;

  void next_block(std::size_t bytes);

  std::vector<std::vector<std::byte>> blocks_;
  std::size_t block_ = 0;
  std::size_t used_ = 0;
};

}  // namespace forecastle::engine
