#include "engine/storage/frame.hpp"

#include <algorithm>
#include <cassert>

namespace forecastle::engine {

void Scratch::next_block(std::size_t bytes) {
  if (block_ + 1 == blocks_.size()) blocks_.emplace_back();
  if (blocks_[block_ + 1].size() < bytes) blocks_[block_ + 1].resize(std::max(bytes, block_bytes));
  ++block_;
  used_ = 0;
}

void Scratch::gather(const Frame& frame, std::span<const RowNumber> rows, Slot* slots) {
  assert(std::ranges::is_sorted(rows) && (rows.empty() || rows.back() < frame.size));
  for (std::size_t k = 0; k < frame.slots.size(); ++k) {
    slots[k] = frame.slots[k];
    const Position* from = slots[k].positions;
    if (from == nullptr) continue;
    auto* positions = take<Position>(rows.size());
    // The rows are sorted, so if the first equals the last they are all the same outer row.
    if (!rows.empty() && rows.front() == rows.back()) {
      std::fill_n(positions, rows.size(), from[rows.front()]);
    } else {
      for (std::size_t row = 0; row < rows.size(); ++row) positions[row] = from[rows[row]];
    }
    slots[k].positions = positions;
  }
}

Selection Scratch::keep(const Selection& from, const double* flags, bool nonzero) {
  auto* rows = take<RowNumber>(from.frame.size);
  std::size_t count = 0;
  for (std::size_t row = 0; row < from.frame.size; ++row) {
    rows[count] = static_cast<RowNumber>(row);
    count += (flags[row] != 0) == nonzero ? 1 : 0;
  }
  if (count == from.frame.size) return from;
  auto* slots = take<Slot>(from.frame.slots.size());
  gather(from.frame, {rows, count}, slots);
  for (std::size_t k = 0; from.rows != nullptr && k < count; ++k) rows[k] = from.rows[rows[k]];
  return {{count, {slots, from.frame.slots.size()}}, rows};
}

Frame Scratch::row(const Frame& frame, std::size_t number) {
  assert(number < frame.size);
  auto* slots = take<Slot>(frame.slots.size());
  for (std::size_t k = 0; k < frame.slots.size(); ++k) {
    slots[k] = frame.slots[k];
    if (slots[k].positions != nullptr) slots[k].positions += number;
  }
  return {1, {slots, frame.slots.size()}};
}

}  // namespace forecastle::engine
