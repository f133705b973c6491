// What a report holds. html() turns it into one HTML file that needs nothing else.
#pragma once

#include <deque>

#include <optional>
#include <variant>

#include <filesystem>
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
  std::size_t keys = 0;             ///< how many columns, from the first, say what a row is about
  std::optional<std::size_t> time;  ///< the key to chart the values over
  std::optional<int> decimals;
  /// For each column after the keys: 0, or for a quantity of a plan a number from 1, which those
  /// share that add up.
  std::vector<std::size_t> stacks;
  std::vector<std::vector<Value>> rows;
  std::size_t row_count = 0;  ///< with those that were left out

  static constexpr std::size_t most_rows = 20'000;
  /// Counts a row, and returns whether there is room for it.
  bool admits_row() { return row_count++ < most_rows; }
};

/// "Staffing plan" for staffing_plan.fc.
[[nodiscard]] std::string title_for(const std::filesystem::path& file);

class Report {
 public:
  void add(const Diagnostic& diagnostic);
  /// Stays under 10 MB, and says what it leaves out.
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
