// Which columns of a long table are the key, the time and the value.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace forecastle {

/// The headings that the user named. What is empty is found from the file.
struct ColumnChoice {
  std::vector<std::string> keys;
  std::string time;
  std::string value;
};

struct SeriesColumns {
  std::vector<std::size_t> keys;
  std::optional<std::size_t> time;  ///< nothing in a file of one column, whose rows are in order
  std::size_t value = 0;
};

/// Throws a Fault, which names the flag that settles it, where the file leaves a doubt.
[[nodiscard]] SeriesColumns find_series_columns(const std::filesystem::path& path,
                                                const ColumnChoice& choice);

}  // namespace forecastle
