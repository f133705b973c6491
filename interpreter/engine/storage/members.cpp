#include "engine/storage/members.hpp"

#include "base/label_range.hpp"

namespace forecastle::engine {

Members::Members(std::span<const double> elements) {
  for (const double element : elements) append(element);
}

void Members::elements(const Position* positions, std::size_t count, double* out) const {
  if (is_progression()) {
    const double first = first_;
    const double step = step_;
    for (std::size_t k = 0; k < count; ++k) out[k] = first + (step * positions[k]);
  } else {
    for (std::size_t k = 0; k < count; ++k)
      out[k] = listed_[static_cast<std::size_t>(positions[k])];
  }
}

std::vector<double> Members::list() const {
  std::vector<double> all(size_);
  for (std::size_t k = 0; k < size_; ++k) all[k] = element(static_cast<Position>(k));
  return all;
}

bool Members::is_start_of(const Members& other) const {
  if (size_ > other.size_) return false;
  const bool both_even = is_progression() && other.is_progression();
  const auto compared = static_cast<Position>(both_even ? std::min<std::size_t>(size_, 2) : size_);
  for (Position k = 0; k < compared; ++k) {
    if (element(k) != other.element(k)) return false;
  }
  return true;
}

void Members::append(double element) {
  if (element == language::no_element || contains(element)) return;
  base::require_set_size(static_cast<double>(size_ + 1));
  const auto end = static_cast<Position>(size_);
  if (is_progression()) {
    if (size_ == 0) first_ = element;
    if (size_ == 1) step_ = element - first_;
    if (this->element(end) == element) {
      ++size_;
      return;
    }
    listed_ = list();
    for (Position k = 0; k < end; ++k) positions_.emplace(this->element(k), k);
  }
  listed_.push_back(element);
  positions_.emplace(element, end);
  ++size_;
}

}  // namespace forecastle::engine
