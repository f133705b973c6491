#include "tables/columns/label_column.hpp"

#include <cstring>
#include <functional>

namespace forecastle::tables {
namespace {

constexpr std::size_t whole_digest = 16;

template <class Word>
Word word_at(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace

LabelColumn::Digest::Digest(std::string_view label) : size(label.size()) {
  const char* const end = label.data() + size;
  if (size >= 8) {
    head = size > whole_digest ? std::hash<std::string_view>()(label)
                               : word_at<std::uint64_t>(label.data());
    tail = word_at<std::uint64_t>(end - 8);
  } else if (size >= 4) {
    head = word_at<std::uint32_t>(label.data());
    tail = word_at<std::uint32_t>(end - 4);
  } else {
    for (const char c : label) head = head << 8U | static_cast<unsigned char>(c);
  }
}

bool LabelColumn::is(std::uint32_t code, const Digest& digest, std::string_view label) const {
  return digests_[code] == digest && (digest.size <= whole_digest || labels[code] == label);
}

std::size_t LabelColumn::Digest::hash() const {
  const auto mixed = [](std::uint64_t bits) {
    constexpr std::uint64_t golden = 0x9E37'79B9'7F4A'7C15;
    bits = (bits ^ bits >> 32U) * golden;
    return bits ^ bits >> 32U;
  };
  return mixed(mixed(head + size) + tail);
}

std::uint32_t& LabelColumn::slot_for(const Digest& digest, std::string_view label) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = digest.hash() & mask;
  while (slots_[at] != 0 && !is(slots_[at] - 1, digest, label)) at = (at + 1) & mask;
  return slots_[at];
}

[[gnu::flatten]] void LabelColumn::add(const RowRun& run, std::size_t column) {
  // With many labels in random order, each lookup misses the cache twice. Prefetching for the whole
  // run lets those misses overlap.
  constexpr std::size_t cached_labels = 4096;
  if (stride_ > 1 && digests_.size() > cached_labels) {
    std::vector<const std::uint32_t*> slots(run.rows);
    for (std::size_t row = 0; row < run.rows; ++row) {
      slots[row] = &slots_[Digest(run.cell(row, column)).hash() & (slots_.size() - 1)];
      __builtin_prefetch(slots[row]);
    }
    for (const std::uint32_t* slot : slots) {
      const Digest& digest = digests_[std::max(*slot, 1U) - 1];
      __builtin_prefetch(&digest.head);
      __builtin_prefetch(&digest.size);
    }
  }
  for (std::size_t row = 0; row < run.rows; ++row) add(run.cell(row, column));
}

void LabelColumn::add(const Column& coded) {
  // For each of its codes, our code plus 1; 0 if not yet seen.
  std::vector<std::uint32_t> known(coded.labels.size());
  codes.reserve(codes.size() + coded.codes.size());
  for (const std::uint32_t code : coded.codes) {
    if (known[code] != 0) {
      codes.push_back(known[code] - 1);
    } else {
      add(coded.labels[code]);
      known[code] = codes.back() + 1;
    }
  }
}

void LabelColumn::add(const Digest& digest, std::string_view label) {
  // In a sorted file a column either repeats its label or moves on to the next code, so that guess
  // is tried before the hash table.
  const std::uint32_t last = codes.empty() ? 0 : codes.back();
  if (const std::uint32_t guess = last + stride_;
      stride_ <= 1 && guess < digests_.size() && is(guess, digest, label)) {
    codes.push_back(guess);
    return;
  }
  look_up(digest, label);
  stride_ = codes.back() - last;
}

[[gnu::noinline]] void LabelColumn::look_up(const Digest& digest, std::string_view label) {
  std::uint32_t& slot = slot_for(digest, label);
  if (slot == 0) {
    first_rows.push_back(codes.size());
    labels.emplace_back(label);
    digests_.push_back(digest);
    slot = static_cast<std::uint32_t>(digests_.size());
  }
  codes.push_back(slot - 1);
  if (4 * digests_.size() < slots_.size()) return;
  slots_.assign(2 * slots_.size(), 0);
  for (std::uint32_t code = 0; code < digests_.size(); ++code)
    slot_for(digests_[code], labels[code]) = code + 1;
}

void LabelColumn::truncate(std::size_t rows) {
  codes.resize(rows);
  while (!first_rows.empty() && first_rows.back() >= rows) {
    first_rows.pop_back();
    labels.pop_back();
  }
}

}  // namespace forecastle::tables
