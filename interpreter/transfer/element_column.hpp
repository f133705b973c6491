// Turns a column of labels into elements of a set, and lets the set take them in.
#pragma once

#include <vector>

#include "engine/evaluate/engine.hpp"
#include "tables/columns/column_reader.hpp"

namespace forecastle::transfer {

class ElementColumn {
 public:
  /// A key may not be blank.
  ElementColumn(ColumnReader& file, std::size_t column, const Symbol& set, bool is_key)
      : file_(&file),
        column_(column),
        set_(&set),
        is_key_(is_key),
        labels_(&file.want_labels(column)) {}

  /// Before admit(): sets the flag of each row whose label the filter does not let pass.
  void filter(Engine& engine, const LabelFilter& filter, std::vector<bool>& is_skipped);
  /// The same, for transactions in a first or last period that the file covers only in part.
  void skip_unfinished(Engine& engine, std::vector<bool>& is_skipped);
  /// Before admit(): a label that only skipped rows have joins no set, and its position is nowhere.
  void skip(const std::vector<bool>& is_skipped);
  /// Call it once the file is read. `reader` is the identifier that the column is read for: a
  /// calendar without dates takes the column's span, and does so again for the same reader.
  void admit(Engine& engine, const Symbol& reader);
  /// After admit(): warns of a date in the midst of a company's period.
  void check_fiscal_dates(Engine& engine, Span span) const;
  /// After admit(): puts the elements into a set that can take them.
  void enter(Engine& engine, bool replaces_set) const;
  /// Call it once all sets have taken their elements.
  void place(Engine& engine);

  [[nodiscard]] std::size_t column() const { return column_; }
  [[nodiscard]] const Symbol& set() const { return *set_; }
  [[nodiscard]] double element(std::size_t row) const { return elements_[labels_->codes[row]]; }
  [[nodiscard]] Position position(std::size_t row) const { return positions_[labels_->codes[row]]; }
  /// Whether its dates are finer than its calendar's periods, as those of transactions are.
  [[nodiscard]] bool is_finer() const;
  /// The row's time, if the set is a calendar whose periods are shorter than a day.
  [[nodiscard]] std::optional<Time> clock_time(std::size_t row) const;
  /// Of the distinct labels.
  [[nodiscard]] const std::vector<double>& elements() const { return elements_; }
  [[nodiscard]] const std::vector<Position>& positions() const { return positions_; }

 private:
  void read_dates(Engine& engine);
  [[nodiscard]] bool is_unused(std::size_t k) const { return !is_used_.empty() && !is_used_[k]; }
  [[nodiscard]] const std::string& label(std::size_t k) const {
    return dates_.empty() ? labels_->labels[k] : dates_[k];
  }
  void span_calendar(Engine& engine, const Symbol& reader) const;
  [[nodiscard]] Fault placed(Fault fault, std::size_t label) const;
  [[nodiscard]] Fault not_a_date(std::size_t label) const;

  ColumnReader* file_;
  std::size_t column_;
  const Symbol* set_;
  bool is_key_;
  const LabelColumn* labels_;
  std::vector<std::string> dates_;  ///< the labels as ISO dates, where they are written otherwise
  std::vector<bool> is_used_;       ///< empty where all labels are
  std::vector<double> elements_;
  std::vector<Position> positions_;
};

}  // namespace forecastle::transfer
