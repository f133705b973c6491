#include "data/label_column.hpp"

namespace forecastle {

std::uint32_t& LabelColumn::slot_for(std::string_view label) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = std::hash<std::string_view>()(label) & mask;
  while (slots_[at] != 0 && views_[slots_[at] - 1] != label) at = (at + 1) & mask;
  return slots_[at];
}

void LabelColumn::add(std::string_view label) {
  // In a sorted file a column either repeats its label, or steps to the one that came next before.
  const std::uint32_t last = codes.empty() ? 0 : codes.back();
  if (const std::uint32_t guess = last + stride_; guess < views_.size() && views_[guess] == label) {
    codes.push_back(guess);
    return;
  }
  std::uint32_t& slot = slot_for(label);
  if (slot == 0) {
    first_rows.push_back(codes.size());
    views_.emplace_back(labels.emplace_back(label));
    slot = static_cast<std::uint32_t>(views_.size());
  }
  codes.push_back(slot - 1);
  stride_ = slot - 1 == last ? 0 : 1;
  if (2 * views_.size() < slots_.size()) return;
  slots_.assign(2 * slots_.size(), 0);
  for (std::uint32_t code = 0; code < views_.size(); ++code) slot_for(views_[code]) = code + 1;
}

void LabelColumn::truncate(std::size_t rows) {
  codes.resize(rows);
  while (!first_rows.empty() && first_rows.back() >= rows) {
    first_rows.pop_back();
    labels.pop_back();
  }
}

}  // namespace forecastle
