#include "tables/spreadsheets/compound_file.hpp"

#include "base/diagnostic.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tables/spreadsheets/spreadsheet.hpp"

namespace forecastle::tables {
namespace {

constexpr std::uint32_t last_sector_number = 0xFFFF'FFFA;  // higher numbers are special values

// Offsets in the header.
constexpr std::size_t sector_shift_at = 30;
constexpr std::size_t directory_at = 48;
constexpr std::size_t small_allocation_at = 60;
constexpr std::size_t more_allocation_at = 68;
constexpr std::size_t allocation_at = 76;
constexpr std::size_t header_bytes = 512;

// Offsets in an entry of the directory.
constexpr std::size_t left_at = 68;
constexpr std::size_t right_at = 72;
constexpr std::size_t child_at = 76;
constexpr std::size_t first_sector_at = 116;
constexpr std::size_t size_at = 120;
constexpr std::size_t entry_bytes = 128;

}  // namespace

CompoundFile::CompoundFile(const std::filesystem::path& path) : name_(path.string()) {
  for (base::InputFile file(path); file.append_to(bytes_);) {
    if (std::max(file.size(), bytes_.size()) > limits::xls_bytes)
      fail(fmt::format("it is larger than the limit of {} MB", limits::xls_bytes >> 20U));
  }
  const auto shift = read<std::uint16_t>(bytes_, sector_shift_at);
  if (shift != 9 && shift != 12) fail();
  sector_bytes_ = std::size_t{1} << shift;
  // Some writers leave the last sector short.
  bytes_.resize((bytes_.size() + sector_bytes_ - 1) / sector_bytes_ * sector_bytes_);
  const auto sector = [&](std::uint32_t number) {
    return slice(bytes_, (number + std::size_t{1}) * sector_bytes_, sector_bytes_);
  };

  // The header lists the first sectors of the allocation table, and a chain lists the rest.
  std::string_view list = slice(bytes_, allocation_at, header_bytes - allocation_at);
  auto more = read<std::uint32_t>(bytes_, more_allocation_at);
  for (std::size_t at = 0; read<std::uint32_t>(list, at) <= last_sector_number;) {
    allocation_ += sector(read<std::uint32_t>(list, at));
    if (allocation_.size() > bytes_.size()) fail();
    at += 4;
    if (at < list.size()) continue;
    if (more > last_sector_number) break;
    list = sector(more).substr(0, sector_bytes_ - 4);
    more = read<std::uint32_t>(sector(more), list.size());
    at = 0;
  }
}

std::string CompoundFile::chain(std::uint32_t first, std::string_view table, std::string_view space,
                                std::size_t sector_bytes) const {
  std::string found;
  for (std::size_t sector = first; sector <= last_sector_number;
       sector = read<std::uint32_t>(table, 4 * sector)) {
    found += slice(space, sector * sector_bytes, sector_bytes);
    if (found.size() > space.size()) fail();  // the chain has a cycle
  }
  return found;
}

std::string CompoundFile::chain(std::uint32_t first) const {
  return chain(first, allocation_, std::string_view(bytes_).substr(sector_bytes_), sector_bytes_);
}

std::optional<std::string> CompoundFile::stream(std::string_view name) const {
  constexpr std::size_t small_stream_bytes = 4096;
  constexpr std::size_t small_sector_bytes = 64;
  const std::string directory = chain(read<std::uint32_t>(bytes_, directory_at));
  std::vector<std::uint32_t> open{read<std::uint32_t>(directory, child_at)};
  for (std::size_t k = 0; k < open.size(); ++k) {
    if (open[k] > last_sector_number) continue;
    if (k > 2 * directory.size() / entry_bytes) fail();
    const std::string_view entry = slice(directory, open[k] * entry_bytes, entry_bytes);
    open.insert(open.end(),
                {read<std::uint32_t>(entry, left_at), read<std::uint32_t>(entry, right_at)});
    std::string own;  // the names that we look for are ASCII
    for (std::size_t at = 0; at < 64 && entry[at] != 0; at += 2) own += entry[at];
    if (!base::same_word(own, name)) continue;
    const auto first = read<std::uint32_t>(entry, first_sector_at);
    const auto size = read<std::uint32_t>(entry, size_at);
    std::string found =
        size >= small_stream_bytes
            ? chain(first)
            : chain(first, chain(read<std::uint32_t>(bytes_, small_allocation_at)),
                    chain(read<std::uint32_t>(directory, first_sector_at)), small_sector_bytes);
    if (found.size() < size) fail();
    found.resize(size);
    return found;
  }
  return std::nullopt;
}

std::string_view CompoundFile::slice(std::string_view bytes, std::size_t at,
                                     std::size_t size) const {
  if (at > bytes.size() || size > bytes.size() - at) fail();
  return bytes.substr(at, size);
}

void CompoundFile::fail(std::string_view cause) const { refuse_workbook(name_, cause); }

}  // namespace forecastle::tables
