// The values of one identifier, by the positions of its elements. A table starts sparse, and turns
// dense when an array would take less room than its entries do.
#pragma once

#include <cassert>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/storage/dense_cells.hpp"
#include "engine/storage/frame.hpp"
#include "engine/storage/sparse_cells.hpp"

namespace forecastle::engine {

class Table {
 public:
  /// Every cell holds `background` until it is written to.
  Table(std::vector<std::size_t> extents, double background);

  [[nodiscard]] const std::vector<std::size_t>& extents() const { return extents_; }
  [[nodiscard]] double background() const { return background_; }
  [[nodiscard]] double cell_count() const;
  /// True only if no cell has been written to.
  [[nodiscard]] bool is_untouched() const { return untouched_; }

  /// The entries of a sparse table, or null for a dense one.
  [[nodiscard]] const SparseCells* sparse() const {
    return dense_.data() == nullptr ? &sparse_ : nullptr;
  }
  /// Makes the table dense, and returns its cells in row-major order. Throws TooLarge.
  std::span<double> dense();
  /// The one cell of a table without dimensions.
  [[nodiscard]] double scalar() const {
    assert(extents_.empty());
    return *dense_.data();
  }
  void set_scalar(double value) {
    *dense_.data() = value;
    note_write();
  }

  /// Reads a batch of cells. `tuples` has a slot for each dimension, and no position may be
  /// `nowhere`.
  void read(const Frame& tuples, double* values) const;
  void write(const Frame& tuples, const double* values);
  [[nodiscard]] double get(const Position* tuple) const;
  void set(const Position* tuple, double value);

  /// Numbers cells on first use: each cell that is still 0 gets ++count. Then reads the cells into
  /// `numbers`.
  void number(const Frame& tuples, double* numbers, double& count);

  /// Visits the cells that differ from the background, in no fixed order.
  void for_each(const std::function<void(const Position*, double)>& visit) const;

  /// Whether some cell is 0, and whether some is NA, so that dividing by it may not give a number.
  struct Hazards {
    bool zero = false;
    bool not_a_number = false;
  };
  [[nodiscard]] Hazards hazards() const;

  /// Changes the background, and the cells that hold it, to another value.
  void rebase(double background);

  /// Lengthens the dimensions to these extents.
  void grow(const std::vector<std::size_t>& extents);
  /// A copy in which position p of dimension d has moved to moves[d][p], or is dropped if that is
  /// `nowhere`. An empty list leaves its dimension unchanged.
  [[nodiscard]] Table moved(std::vector<std::size_t> extents,
                            std::span<const std::vector<Position>> moves) const;

 private:
  [[nodiscard]] std::size_t offset_of(const Position* tuple) const;
  void offsets_of(const Frame& tuples, std::size_t* offsets) const;
  void note_write() {
    untouched_ = false;
    hazards_.reset();
  }

  std::vector<std::size_t> extents_;
  double background_;
  DenseCells dense_;
  SparseCells sparse_;
  bool untouched_ = true;
  mutable std::optional<Hazards> hazards_;
};

}  // namespace forecastle::engine
