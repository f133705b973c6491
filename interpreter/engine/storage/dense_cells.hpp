// The array behind a dense table. An array of zeros is left untouched after allocation, and a large
// array asks for huge pages, since page faults cost more than the arithmetic that fills it.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

namespace forecastle::engine {

/// Thrown for an allocation that cannot fit in memory. The catcher adds the identifier's name.
struct TooLarge : std::bad_alloc {
  explicit TooLarge(double size) : bytes(size) {}
  double bytes;
};

/// Throws TooLarge if the machine, or a limit on this process, has no room for that many bytes.
void require_memory(double bytes);

class DenseCells {
 public:
  DenseCells() = default;
  /// Throws TooLarge.
  DenseCells(double count, double fill);
  DenseCells(const DenseCells& other);
  DenseCells(DenseCells&&) noexcept = default;
  DenseCells& operator=(const DenseCells& other) { return *this = DenseCells(other); }
  DenseCells& operator=(DenseCells&&) noexcept = default;
  ~DenseCells() = default;

  [[nodiscard]] double* data() const { return cells_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Lengthens the array, in amortised constant time per cell.
  void grow(std::size_t count, double fill);

 private:
  struct Free {
    void operator()(double* cells) const { std::free(cells); }
  };

  std::unique_ptr<double, Free> cells_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace forecastle::engine
