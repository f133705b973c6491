// Converts a column of labels to elements of a set, and adds the new ones to the set.
#pragma once

#include <vector>

#include "engine/evaluate/engine.hpp"
#include "tables/columns/column_reader.hpp"

namespace forecastle::transfer {

/// Once the file is read, the steps run in this order: filter() and skip_unfinished() mark rows,
/// and then come skip(), resolve_labels(), add_to_set() and find_positions().
class ElementColumn {
 public:
  /// A column with `is_key` may not have blank cells.
  ElementColumn(tables::ColumnReader& file, std::size_t column, const language::Symbol& set,
                bool is_key)
      : file_(&file),
        column_(column),
        set_(&set),
        is_key_(is_key),
        labels_(&file.want_labels(column)) {}

  /// Marks as skipped each row whose label the filter rejects.
  void filter(engine::Engine& engine, const language::LabelFilter& filter,
              std::vector<bool>& is_skipped);
  /// Marks as skipped the transactions in a first or last period that the file covers only in part.
  void skip_unfinished(engine::Engine& engine, std::vector<bool>& is_skipped);
  /// Ignores the labels that occur only in skipped rows. They join no set, and their position is
  /// `nowhere`.
  void skip(const std::vector<bool>& is_skipped);
  /// Finds the element for each label. `reader` is the identifier that the column is read for. A
  /// calendar that was declared without dates takes its span from the first such column, and again
  /// whenever the same identifier is read anew.
  void resolve_labels(engine::Engine& engine, const language::Symbol& reader);
  /// Warns if a date lies in the middle of a fiscal period.
  void check_fiscal_dates(engine::Engine& engine, base::Span span) const;
  /// Adds the elements to the set, if the set can grow.
  void add_to_set(engine::Engine& engine, bool replaces_set) const;
  /// Finds each element's position in the set. Positions can shift while a set grows, so this must
  /// wait until every column has added its elements.
  void find_positions(engine::Engine& engine);

  [[nodiscard]] std::size_t column() const { return column_; }
  [[nodiscard]] const language::Symbol& set() const { return *set_; }
  [[nodiscard]] double element(std::size_t row) const { return elements_[labels_->codes[row]]; }
  [[nodiscard]] engine::Position position(std::size_t row) const {
    return positions_[labels_->codes[row]];
  }
  /// Whether the dates are finer than the calendar's periods, as the dates of transactions are.
  [[nodiscard]] bool has_finer_dates() const;
  /// The row's time, if the set is a calendar whose periods are shorter than a day.
  [[nodiscard]] std::optional<base::Time> clock_time(std::size_t row) const;
  /// The element and the position of each distinct label.
  [[nodiscard]] const std::vector<double>& elements() const { return elements_; }
  [[nodiscard]] const std::vector<engine::Position>& positions() const { return positions_; }

 private:
  void read_dates(engine::Engine& engine);
  [[nodiscard]] bool is_unused(std::size_t k) const { return !is_used_.empty() && !is_used_[k]; }
  [[nodiscard]] const std::string& label(std::size_t k) const {
    return dates_.empty() ? labels_->labels[k] : dates_[k];
  }
  void set_calendar_span(engine::Engine& engine, const language::Symbol& reader) const;
  [[nodiscard]] base::Fault at_label(base::Fault fault, std::size_t label) const;
  [[nodiscard]] base::Fault not_a_date(std::size_t label) const;

  tables::ColumnReader* file_;
  std::size_t column_;
  const language::Symbol* set_;
  bool is_key_;
  const tables::LabelColumn* labels_;
  /// The labels as ISO dates; empty if the calendar can read the labels as they are.
  std::vector<std::string> dates_;
  /// Whether each label occurs in a row that is kept. Empty if no row is skipped.
  std::vector<bool> is_used_;
  std::vector<double> elements_;
  std::vector<engine::Position> positions_;
};

}  // namespace forecastle::transfer
