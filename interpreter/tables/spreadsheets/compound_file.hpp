// Reads the Compound File Binary format [MS-CFB], the container of .xls files and of
// password-protected workbooks.
#pragma once

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace forecastle::tables {

/// Any member may throw a Fault without a place.
class CompoundFile {
 public:
  static constexpr std::string_view signature = "\xD0\xCF\x11\xE0";

  explicit CompoundFile(const std::filesystem::path& path);

  /// The contents of a top-level stream, if there is one of that name. The streams of embedded
  /// documents lie deeper, and are not searched.
  [[nodiscard]] std::optional<std::string> stream(std::string_view name) const;

  /// Reads a little-endian number. All machines that we build for are little-endian.
  template <class Number>
  [[nodiscard]] Number read(std::string_view bytes, std::size_t at) const {
    Number number{};
    std::memcpy(&number, slice(bytes, at, sizeof number).data(), sizeof number);
    return number;
  }
  [[nodiscard]] std::string_view slice(std::string_view bytes, std::size_t at,
                                       std::size_t size) const;
  [[noreturn]] void fail(std::string_view cause = "it is damaged or cut short") const;

 private:
  /// Concatenates a chain of sectors in `space`. It starts at `first`, and `table` gives each
  /// sector's successor.
  [[nodiscard]] std::string chain(std::uint32_t first, std::string_view table,
                                  std::string_view space, std::size_t sector_bytes) const;
  [[nodiscard]] std::string chain(std::uint32_t first) const;

  std::string name_;
  std::string bytes_;
  std::size_t sector_bytes_ = 0;
  std::string allocation_;  ///< the allocation table, with the successor of each sector
};

}  // namespace forecastle::tables
