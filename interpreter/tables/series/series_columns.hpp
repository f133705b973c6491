// Decides which columns of a table hold the keys, the time and the values.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// The columns that the user named. Any that is left empty is inferred from the file.
struct ColumnChoice {
  std::vector<std::string> keys;
  std::string time;
  std::string value;
  bool is_wide = false;      ///< each column of numbers is a series
  bool has_no_keys = false;  ///< all rows are one series
  std::vector<std::string> regressors;
  std::vector<std::string> hierarchies;  ///< each as "state/zone/region"
  std::string pool;
  std::string predecessor;
  /// The headings of a data frame's columns that were not passed on.
  std::vector<std::string> others;
  // The columns that an earlier run used. They apply if the user names none and the file has them.
  std::vector<std::string> known_keys;
  std::string known_value;
  std::string sold_out;
};

struct SeriesColumns {
  std::vector<std::size_t> keys;
  /// A file with one column has no column of times. Its rows are consecutive periods.
  std::optional<std::size_t> time;
  std::size_t value = 0;
  /// The keys were inferred from the headings, so the rows may still rule some out.
  bool has_guessed_keys = false;
  /// The error to throw if several columns could be the time or the values. Reading first continues
  /// with the likeliest, so that one message can list every option that the user must give.
  std::optional<base::Fault> ambiguity;
  /// The options that would choose the likeliest columns.
  std::vector<std::string> likely_options;
  std::vector<std::size_t> regressors;
  std::vector<std::string> unused_drivers;  ///< the headings of columns that look like drivers

  std::optional<std::size_t> sold_out;
  std::string unused_sold_out;  ///< the heading of a column that seems to mark stock-outs

  /// Columns that are not keys, but have one label for each series.
  std::vector<std::size_t> attributes;
  // The following are positions in the list of the keys followed by the attributes.
  std::vector<std::vector<std::size_t>> nestings;
  std::optional<std::size_t> pool;
  std::optional<std::size_t> predecessor;
};

/// Finds the role of each column, and unpivots a wide table. If the file is ambiguous, the Fault
/// names the flag that resolves it.
[[nodiscard]] SeriesColumns find_series_columns(ColumnReader& file, const ColumnChoice& choice);

}  // namespace forecastle::tables
