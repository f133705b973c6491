#include "support/series_files.hpp"

#include <fstream>
#include <sstream>

namespace forecastle::testing {

std::vector<std::vector<std::string>> read_rows(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::string line;
  if (!std::getline(file, line)) throw std::runtime_error("cannot read " + path.string());
  std::vector<std::vector<std::string>> rows;
  while (std::getline(file, line)) {
    std::istringstream cells(line + ",");
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

std::vector<Series> read_series(const std::filesystem::path& path) {
  std::vector<Series> all;
  std::string key;
  for (const auto& row : read_rows(path)) {
    if (all.empty() || row.front() != key) all.emplace_back();
    key = row.front();
    all.back().push_back(std::stod(row.back()));
  }
  return all;
}

}  // namespace forecastle::testing
