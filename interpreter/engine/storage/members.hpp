// The elements of a simple set, in order. Most sets are arithmetic progressions, which are stored
// without a list.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/storage/frame.hpp"

namespace forecastle::engine {

class Members {
 public:
  Members() = default;
  Members(double first, double step, std::size_t size) : first_(first), step_(step), size_(size) {}
  /// Drops repeats.
  explicit Members(std::span<const double> elements);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_progression() const { return listed_.empty(); }
  [[nodiscard]] bool contains(double element) const { return position(element) != nowhere; }

  [[nodiscard]] double element(Position position) const {
    if (position == nowhere) return language::no_element;
    return is_progression() ? first_ + (step_ * position)
                            : listed_[static_cast<std::size_t>(position)];
  }

  [[nodiscard]] Position position(double element) const {
    if (!is_progression()) {
      const auto found = positions_.find(element);
      return found == positions_.end() ? nowhere : found->second;
    }
    const double steps = step_ == 1 ? element - first_ : (element - first_) / step_;
    if (!(steps >= 0 && steps < static_cast<double>(size_))) return nowhere;
    const auto position = static_cast<Position>(steps);
    return position == steps ? position : nowhere;
  }

  /// The elements at `count` positions, none of which is nowhere.
  void elements(const Position* positions, std::size_t count, double* out) const;
  [[nodiscard]] std::vector<double> list() const;
  /// Whether `other` starts with the same elements in the same order.
  [[nodiscard]] bool is_start_of(const Members& other) const;

  /// Adds an element at the end, unless it is there already or is the empty element.
  void append(double element);

 private:
  struct Hash {
    std::size_t operator()(double element) const noexcept {
      return std::abs(element) < 1e18 ? static_cast<std::size_t>(static_cast<std::int64_t>(element))
                                      : 0;
    }
  };

  double first_ = 0;
  double step_ = 1;
  std::size_t size_ = 0;
  std::vector<double> listed_;
  std::unordered_map<double, Position, Hash> positions_;
};

}  // namespace forecastle::engine
