#include "data/label_column.hpp"

#include <cstring>
#include <functional>

namespace forecastle {
namespace {

constexpr std::size_t whole_print = 16;

template <class Word>
Word word_at(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace

LabelColumn::Print::Print(std::string_view label) : size(label.size()) {
  const char* const end = label.data() + size;
  if (size >= 8) {
    head = size > whole_print ? std::hash<std::string_view>()(label)
                              : word_at<std::uint64_t>(label.data());
    tail = word_at<std::uint64_t>(end - 8);
  } else if (size >= 4) {
    head = word_at<std::uint32_t>(label.data());
    tail = word_at<std::uint32_t>(end - 4);
  } else {
    for (const char c : label) head = head << 8U | static_cast<unsigned char>(c);
  }
}

bool LabelColumn::is(std::uint32_t code, const Print& print, std::string_view label) const {
  return prints_[code] == print && (print.size <= whole_print || labels[code] == label);
}

std::size_t LabelColumn::Print::hash() const {
  const auto mixed = [](std::uint64_t bits) {
    constexpr std::uint64_t golden = 0x9E37'79B9'7F4A'7C15;
    bits = (bits ^ bits >> 32U) * golden;
    return bits ^ bits >> 32U;
  };
  return mixed(mixed(head + size) + tail);
}

std::uint32_t& LabelColumn::slot_for(const Print& print, std::string_view label) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = print.hash() & mask;
  while (slots_[at] != 0 && !is(slots_[at] - 1, print, label)) at = (at + 1) & mask;
  return slots_[at];
}

[[gnu::flatten]] void LabelColumn::add(const RowRun& run, std::size_t column) {
  // Labels in no order miss the cache twice each. Asking for all at once lets the misses overlap.
  constexpr std::size_t cached_labels = 4096;
  if (stride_ > 1 && prints_.size() > cached_labels) {
    std::vector<const std::uint32_t*> slots(run.rows);
    for (std::size_t row = 0; row < run.rows; ++row) {
      slots[row] = &slots_[Print(run.cell(row, column)).hash() & (slots_.size() - 1)];
      __builtin_prefetch(slots[row]);
    }
    for (const std::uint32_t* slot : slots) {
      const Print& print = prints_[std::max(*slot, 1U) - 1];
      __builtin_prefetch(&print.head);
      __builtin_prefetch(&print.size);
    }
  }
  for (std::size_t row = 0; row < run.rows; ++row) add(run.cell(row, column));
}

void LabelColumn::add(const Column& coded) {
  std::vector<std::uint32_t> known(coded.labels.size());  // our code plus 1
  for (const std::uint32_t code : coded.codes) {
    if (known[code] != 0) {
      codes.push_back(known[code] - 1);
    } else {
      add(coded.labels[code]);
      known[code] = codes.back() + 1;
    }
  }
}

void LabelColumn::add(const Print& print, std::string_view label) {
  // In a sorted file a column either repeats its label, or steps to the one that came next before.
  const std::uint32_t last = codes.empty() ? 0 : codes.back();
  if (const std::uint32_t guess = last + stride_;
      stride_ <= 1 && guess < prints_.size() && is(guess, print, label)) {
    codes.push_back(guess);
    return;
  }
  look_up(print, label);
  stride_ = codes.back() - last;
}

[[gnu::noinline]] void LabelColumn::look_up(const Print& print, std::string_view label) {
  std::uint32_t& slot = slot_for(print, label);
  if (slot == 0) {
    first_rows.push_back(codes.size());
    labels.emplace_back(label);
    prints_.push_back(print);
    slot = static_cast<std::uint32_t>(prints_.size());
  }
  codes.push_back(slot - 1);
  if (4 * prints_.size() < slots_.size()) return;
  slots_.assign(2 * slots_.size(), 0);
  for (std::uint32_t code = 0; code < prints_.size(); ++code)
    slot_for(prints_[code], labels[code]) = code + 1;
}

void LabelColumn::truncate(std::size_t rows) {
  codes.resize(rows);
  while (!first_rows.empty() && first_rows.back() >= rows) {
    first_rows.pop_back();
    labels.pop_back();
  }
}

}  // namespace forecastle
