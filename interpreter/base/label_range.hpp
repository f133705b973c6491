// Ranges of numbered labels, such as k01 .. k20.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace forecastle::base {

class LabelRange {
 public:
  /// Throws a Fault without a place unless the two labels differ only in one number.
  LabelRange(std::string_view first, std::string_view last);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::string operator[](std::size_t k) const;

 private:
  std::string prefix_;
  std::string postfix_;
  std::int64_t first_ = 0;
  std::size_t size_ = 0;
  std::size_t width_ = 1;
};

/// Throws a Fault without a place where a set would have more elements than the limit.
void require_set_size(double size);

}  // namespace forecastle::base
