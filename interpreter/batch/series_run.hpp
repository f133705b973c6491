// Runs some work on each series of a file, on all cores, and writes its rows in the file's order.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "batch/batch.hpp"
#include "data/series_table.hpp"

namespace forecastle {

class SeriesRun {
 public:
  /// Reads the file, and tells the user what was found in it.
  SeriesRun(const BatchOptions& options, Console& console);

  [[nodiscard]] const SeriesTable& table() const { return table_; }
  [[nodiscard]] const ForecastOptions& method() const { return method_; }
  void tell(Severity severity, std::string message, std::string hint = {}) const;

  /// Gives a series' rows. `keys` is the cells that each must start with.
  using Work = std::function<std::string(std::size_t series, std::span<const double> values,
                                         const std::string& keys)>;

  /// A series whose work throws is named, and left out. Returns whether any succeeded; if none did,
  /// nothing is written.
  bool write(const std::vector<std::string>& headings, const Work& work) const;

 private:
  struct Result {
    std::string text;  ///< the rows, or the reason
    bool has_failed = false;
  };

  [[nodiscard]] std::string name_of(std::size_t series) const;
  [[nodiscard]] Result attempt(std::size_t series, const Work& work) const;
  void describe_file() const;

  const BatchOptions& options_;
  Console& console_;
  SeriesTable table_;
  ForecastOptions method_;
};

}  // namespace forecastle
