// Which columns of a table are the key, the time and the value.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/columns/column_reader.hpp"

namespace forecastle::tables {

/// The headings that the user named. What is empty is found from the file.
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
  std::vector<std::string> others;  ///< of a frame's columns, which were not passed on
  // An earlier run's, which hold where the user names none and the file has them.
  std::vector<std::string> known_keys;
  std::string known_value;
};

struct SeriesColumns {
  std::vector<std::size_t> keys;
  std::optional<std::size_t> time;  ///< nothing in a file of one column, whose rows are in order
  std::size_t value = 0;
  bool has_guessed_keys = false;  ///< so the rows may still show that some are none
  /// Where several columns could be the time or the values, the likeliest stands in, so that one
  /// message can name all that the user must settle.
  std::optional<Fault> doubt;
  std::vector<std::string> likely_options;  ///< what would settle it that way
  std::vector<std::size_t> regressors;
  std::vector<std::string> unused_drivers;  ///< the headings of columns that look like drivers

  /// Columns that are no keys, and have one label for each series.
  std::vector<std::size_t> attributes;
  // These count through the keys and then the attributes.
  std::vector<std::vector<std::size_t>> nestings;
  std::optional<std::size_t> pool;
  std::optional<std::size_t> predecessor;
};

/// Unpivots a wide table. Throws a Fault, which names the flag that settles it, where the file
/// leaves a doubt.
[[nodiscard]] SeriesColumns find_series_columns(ColumnReader& file, const ColumnChoice& choice);

}  // namespace forecastle::tables
