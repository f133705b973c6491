// Reads files of series with the columns unique_id, ds and y, without any of the code under test.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace forecastle::testing {

using Series = std::vector<double>;

/// Each line's cells, without the header.
std::vector<std::vector<std::string>> read_rows(const std::filesystem::path& path);
std::vector<Series> read_series(const std::filesystem::path& path);

}  // namespace forecastle::testing
