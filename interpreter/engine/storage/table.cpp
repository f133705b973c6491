#include "engine/storage/table.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "base/limits.hpp"

namespace forecastle::engine {
namespace {

using Tuple = std::array<Position, limits::bound_indices>;

/// A table this small is dense from the start.
constexpr double few_cells = 256;
/// A table turns dense once it has one entry for this many cells. An entry takes about four times
/// the memory of a cell, and is slower to find.
constexpr double cells_per_entry = 8;

Tuple tuple_at(const Frame& tuples, std::size_t row) {
  Tuple tuple;
  for (std::size_t d = 0; d < tuples.slots.size(); ++d) tuple[d] = tuples.slots[d].positions[row];
  return tuple;
}

}  // namespace

Table::Table(std::vector<std::size_t> extents, double background)
    : extents_(std::move(extents)), background_(background), sparse_(extents_.size()) {
  if (cell_count() <= few_cells) dense_ = DenseCells(cell_count(), background_);
}

double Table::cell_count() const {
  double count = 1;
  for (const std::size_t extent : extents_) count *= static_cast<double>(extent);
  return count;
}

std::span<double> Table::dense() {
  if (sparse() != nullptr) {
    dense_ = DenseCells(cell_count(), background_);
    for (std::size_t entry = 0; entry < sparse_.size(); ++entry) {
      dense_.data()[offset_of(sparse_.tuple(entry))] = sparse_.value(entry);
    }
    sparse_ = SparseCells(extents_.size());
  }
  note_write();
  return {dense_.data(), dense_.size()};
}

std::size_t Table::offset_of(const Position* tuple) const {
  std::size_t offset = 0;
  for (std::size_t d = 0; d < extents_.size(); ++d) {
    // A table is laid out again as soon as one of its sets changes.
    assert(tuple[d] >= 0 && static_cast<std::size_t>(tuple[d]) < extents_[d]);
    offset = (offset * extents_[d]) + static_cast<std::size_t>(tuple[d]);
  }
  return offset;
}

void Table::offsets_of(const Frame& tuples, std::size_t* offsets) const {
  const std::size_t rows = tuples.size;
  assert(rows <= batch_rows && tuples.slots.size() == extents_.size());
  std::fill_n(offsets, rows, 0);
  std::size_t stride = 1;
  for (std::size_t d = extents_.size(); d-- > 0; stride *= extents_[d]) {
    const Position* positions = tuples.slots[d].positions;
    for (std::size_t row = 0; row < rows; ++row)
      offsets[row] += stride * static_cast<std::uint32_t>(positions[row]);
  }
}

double Table::get(const Position* tuple) const {
  if (sparse() == nullptr) return dense_.data()[offset_of(tuple)];
  const double* value = sparse_.find(tuple);
  return value != nullptr ? *value : background_;
}

void Table::set(const Position* tuple, double value) {
  note_write();
  if (sparse() == nullptr) {
    dense_.data()[offset_of(tuple)] = value;
    return;
  }
  sparse_.set(tuple, value, !base::identical(value, background_));
  if (static_cast<double>(sparse_.size()) * cells_per_entry >= cell_count()) dense();
}

void Table::read(const Frame& tuples, double* values) const {
  if (sparse() != nullptr || tuples.size <= 1) {
    for (std::size_t row = 0; row < tuples.size; ++row)
      values[row] = get(tuple_at(tuples, row).data());
    return;
  }
  const double* cells = dense_.data();
  if (tuples.is_run) {
    const std::size_t first = offset_of(tuple_at(tuples, 0).data());
    assert(offset_of(tuple_at(tuples, tuples.size - 1).data()) == first + tuples.size - 1);
    std::copy_n(cells + first, tuples.size, values);
    // The processor's own prefetching stops at the end of a memory page, which is about where a
    // batch ends too.
    constexpr std::size_t line = 8;
    const std::size_t next = first + tuples.size;
    for (std::size_t k = next; k < std::min(next + (16 * line), dense_.size()); k += line)
      __builtin_prefetch(cells + k, 0, 2);
    return;
  }
  std::array<std::size_t, batch_rows> offsets;
  offsets_of(tuples, offsets.data());
  for (std::size_t row = 0; row < tuples.size; ++row) values[row] = cells[offsets[row]];
}

void Table::write(const Frame& tuples, const double* values) {
  if (sparse() != nullptr || tuples.size <= 1) {
    for (std::size_t row = 0; row < tuples.size; ++row)
      set(tuple_at(tuples, row).data(), values[row]);
    return;
  }
  note_write();
  double* cells = dense_.data();
  if (tuples.is_run) {
    std::copy_n(values, tuples.size, cells + offset_of(tuple_at(tuples, 0).data()));
    return;
  }
  std::array<std::size_t, batch_rows> offsets;
  offsets_of(tuples, offsets.data());
  for (std::size_t row = 0; row < tuples.size; ++row) cells[offsets[row]] = values[row];
}

void Table::number(const Frame& tuples, double* numbers, double& count) {
  if (sparse() != nullptr) {
    for (std::size_t row = 0; row < tuples.size; ++row) {
      const Tuple tuple = tuple_at(tuples, row);
      numbers[row] = get(tuple.data());
      if (numbers[row] == 0) set(tuple.data(), numbers[row] = ++count);
    }
    return;
  }
  note_write();
  std::array<std::size_t, batch_rows> offsets;
  offsets_of(tuples, offsets.data());
  for (std::size_t row = 0; row < tuples.size; ++row) {
    double& cell = dense_.data()[offsets[row]];
    if (cell == 0) cell = ++count;
    numbers[row] = cell;
  }
}

void Table::for_each(const std::function<void(const Position*, double)>& visit) const {
  if (untouched_) return;
  for (std::size_t entry = 0; entry < sparse_.size(); ++entry) {
    if (!base::identical(sparse_.value(entry), background_))
      visit(sparse_.tuple(entry), sparse_.value(entry));
  }
  Tuple tuple{};
  for (const double value : std::span(dense_.data(), dense_.size())) {
    if (!base::identical(value, background_)) visit(tuple.data(), value);
    for (std::size_t d = extents_.size(); d-- > 0; tuple[d] = 0) {
      if (static_cast<std::size_t>(++tuple[d]) < extents_[d]) break;
    }
  }
}

Table::Hazards Table::hazards() const {
  if (hazards_) return *hazards_;
  Hazards found;
  double count = 0;
  const auto note = [&](const Position* /*tuple*/, double value) {
    found = {found.zero || base::is_zero(value), found.not_a_number || std::isnan(value)};
    ++count;
  };
  for_each(note);
  if (count < cell_count()) note(nullptr, background_);
  return *(hazards_ = found);
}

void Table::rebase(double background) {
  hazards_.reset();
  for (double& value : std::span(dense_.data(), dense_.size()))
    value = base::identical(value, background_) ? background : value;
  background_ = background;
}

void Table::grow(const std::vector<std::size_t>& extents) {
  hazards_.reset();
  if (sparse() != nullptr) {
    extents_ = extents;
    return;
  }
  // A dense table that only gains rows at its end grows in place, unless most of it would be new.
  const bool keeps_layout = std::equal(extents.begin() + 1, extents.end(), extents_.begin() + 1);
  if (!keeps_layout || extents[0] > 2 * extents_[0]) {
    *this = moved(extents, {});
    return;
  }
  dense_.grow(extents_[0] == 0 ? 0 : dense_.size() / extents_[0] * extents[0], background_);
  extents_ = extents;
}

Table Table::moved(std::vector<std::size_t> extents,
                   std::span<const std::vector<Position>> moves) const {
  Table result(std::move(extents), background_);
  if (sparse() == nullptr && !untouched_ && result.cell_count() <= 2 * cell_count()) result.dense();
  for_each([&](const Position* from, double value) {
    Tuple to;
    for (std::size_t d = 0; d < extents_.size(); ++d) {
      to[d] = d < moves.size() && !moves[d].empty() ? moves[d][static_cast<std::size_t>(from[d])]
                                                    : from[d];
      if (to[d] == nowhere) return;
    }
    result.set(to.data(), value);
  });
  return result;
}

}  // namespace forecastle::engine
