// The contents of a report, which html() turns into one self-contained HTML file.
#pragma once

#include <deque>
#include <filesystem>
#include <optional>
#include <variant>

#include "forecastle/diagnostic.hpp"
#include "report/series_section.hpp"

namespace forecastle::report {

struct ReportTable {
  enum class Part : std::uint8_t { plan, results, forecasts };
  using Value = std::variant<double, std::string>;

  Part part = Part::results;
  std::string title;
  std::string about;
  std::vector<std::string> headings;
  std::size_t keys = 0;             ///< The number of leading columns that identify a row.
  std::optional<std::size_t> time;  ///< The key column that is the time axis of the charts.
  std::optional<int> decimals;
  /// The PlanQuantities::stack_of each column after the keys. Columns with the same number above 0
  /// are drawn as stacked bars.
  std::vector<std::size_t> stacks;
  std::vector<std::vector<Value>> rows;
  std::size_t row_count = 0;  ///< The number of rows, including those that had no room.

  static constexpr std::size_t most_rows = 20'000;
  /// Counts a row, and returns whether there is room for it.
  bool admits_row() { return row_count++ < most_rows; }
};

/// The default title for a file, such as "Staffing plan" for staffing_plan.fc.
[[nodiscard]] std::string title_for(const std::filesystem::path& file);

class Report {
 public:
  void add(const Diagnostic& diagnostic);
  /// The whole page. It stays under 10 MB, and tells the reader what it leaves out.
  [[nodiscard]] std::string html() const;

  std::string title;
  std::string about;
  std::deque<ReportTable> tables;
  std::deque<SeriesSection> sections;

 private:
  std::vector<Diagnostic> messages_;
  std::size_t message_count_ = 0;
};

}  // namespace forecastle::report
