#include "engine/storage/dense_cells.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>

namespace forecastle::engine {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0)
    limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double container = 0; std::ifstream(path) >> container) limit = std::min(limit, container);
  }
  return limit;
}

void ask_for_huge_pages(double* cells, std::size_t bytes) {
  void* start = cells;
  if (bytes < 2 * huge_page || std::align(huge_page, huge_page, start, bytes) == nullptr) return;
  madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

}  // namespace

void require_memory(double bytes) {
  static const double limit = memory_limit();
  if (bytes > limit) throw TooLarge(bytes);
}

DenseCells::DenseCells(double count, double fill) {
  require_memory(count * sizeof(double));
  size_ = static_cast<std::size_t>(count);
  capacity_ = std::max<std::size_t>(size_, 1);
  cells_.reset(static_cast<double*>(std::calloc(capacity_, sizeof(double))));
  if (!cells_) throw TooLarge(count * sizeof(double));
  ask_for_huge_pages(data(), size_ * sizeof(double));
  if (fill != 0) std::fill_n(data(), size_, fill);
}

DenseCells::DenseCells(const DenseCells& other) {
  if (other.data() == nullptr) return;
  *this = DenseCells(static_cast<double>(other.size_), 0);
  std::copy_n(other.data(), size_, data());
}

void DenseCells::grow(std::size_t count, double fill) {
  if (count > capacity_) {
    DenseCells larger(static_cast<double>(std::max(count, capacity_ + (capacity_ / 2))), 0);
    std::copy_n(data(), size_, larger.data());
    larger.size_ = size_;
    *this = std::move(larger);
  }
  std::fill(data() + size_, data() + count, fill);
  size_ = count;
}

}  // namespace forecastle::engine
