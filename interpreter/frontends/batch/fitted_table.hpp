// The fitted models of a whole table, each with the date of the last period that it has seen. The
// command's --save-models and --from-models, and Python's FittedTable, are all built on this class.
// docs/state.md describes its stored form.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "forecastle/table.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

/// The layout of the table that the models were fitted to. A later table must have the same one.
struct TableSchema {
  std::vector<std::string> keys;  ///< The headings of the key columns.
  std::string value;              ///< The heading of the column that is forecast.
  std::string frequency;
  std::vector<std::string> periods;  ///< The labels of the latest periods, which show the calendar.
  std::vector<std::string> drivers;  ///< Each driver's name, followed by its categories.
};

/// One series' fitted model.
struct SavedModel {
  std::vector<std::string> keys;
  std::string last_period;      ///< The label of the last period that the model has seen.
  std::vector<double> table;    ///< The result of Forecaster::store().
  std::vector<double> latest;   ///< The values up to `last_period`, kept to detect revisions.
  std::size_t fit_periods = 0;  ///< The length of the history at the fit.
  std::size_t periods = 0;      ///< The length of the history after all updates.
  std::vector<double> fitted;   ///< The one-step forecasts up to `last_period`, or none.
};

/// Receives the models of a run one at a time, so that a file needs no room for all in memory.
class ModelSink {
 public:
  virtual ~ModelSink() = default;
  virtual void start(const TableSchema& schema) = 0;
  virtual void add(const SavedModel& model) = 0;
  virtual void commit() = 0;
};

/// Whether the owner of a fitted table keeps the whole history beside it. Python does, so it can
/// refit a series. The command may be given only the latest rows, so it cannot.
enum class KeptHistory : std::uint8_t { none, whole };

/// Why a new fit would be better than an update.
enum class RefitReason : std::uint8_t {
  none,
  revised,   ///< A value that the model has seen has changed.
  outgrown,  ///< The model was fitted to a short history, which has since grown by half.
};

struct ModelUpdate {
  std::optional<ExplainedFit> resumed;  ///< Empty if the series must be fitted instead.
  RefitReason refit_reason = RefitReason::none;
  SavedModel to_save;
};

/// How the rows of an update join a kept history. Rows are numbered through the history first and
/// the update after it, and each list is in ascending order.
struct RowSelection {
  std::vector<std::uint32_t> kept;  ///< The rows of the new history.
  std::size_t new_count = 0;
  std::vector<std::uint32_t> revised;  ///< The update's rows that contradict the history.
  /// The last row of each series that was up to date, and got no new row although others did.
  std::vector<std::uint32_t> left_behind;
  bool has_future_rows = false;  ///< Whether a new row is dated after the table's last value.
};

class FittedTable : public ModelSink {
 public:
  /// An empty table, for a run to fill. Messages call it `name`.
  FittedTable(std::string name, KeptHistory history) : name_(std::move(name)), history_(history) {}

  // fitted_table_text.cpp. Both readers throw a Fault that names the line.
  [[nodiscard]] static FittedTable from_text(std::string_view text, std::string name,
                                             KeptHistory history);
  [[nodiscard]] static FittedTable from_file(const std::filesystem::path& path);
  [[nodiscard]] std::string text() const;

  void start(const TableSchema& schema) override { schema_ = schema; }
  void add(const SavedModel& model) override { models_.push_back(model); }
  void commit() override {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const TableSchema& schema() const { return schema_; }
  [[nodiscard]] const std::vector<SavedModel>& models() const { return models_; }
  [[nodiscard]] bool can_refit() const { return history_ == KeptHistory::whole; }

  /// Tells the reader of a later table this one's columns, periods and series, which a few new rows
  /// would not show.
  void guide_reading(tables::SeriesLayout& layout) const;
  /// Throws a Fault if a table with this schema cannot update the models.
  void require_schema(const TableSchema& found) const;
  /// Updates `saved` with the periods of `series` that are dated after its last period. `number` is
  /// the series' number in `rows`. Any thread may call it. Throws SeriesError.
  [[nodiscard]] ModelUpdate update(const SavedModel& saved, const tables::SeriesTable& rows,
                                   std::size_t number, const TableSeries& series) const;

  /// fitted_table_rows.cpp. Selects the rows that extend a kept history, which are those dated
  /// after their series' last value. The first `old_count` rows of the columns are the history, and
  /// the rest are the update. `keys` and `times` hold labels. Throws a Fault.
  [[nodiscard]] static RowSelection select_rows(std::span<const Column> keys, const Column& times,
                                                std::span<const double> values,
                                                std::size_t old_count,
                                                const tables::TableOptions& options);

 private:
  std::string name_;
  KeptHistory history_;
  TableSchema schema_;
  std::vector<SavedModel> models_;
};

/// Writes the stored form of a fitted table, one line at a time.
class FittedTableWriter : public ModelSink {
 public:
  /// `finish` is called after the last line.
  FittedTableWriter(KeptHistory history, std::function<void(std::string_view)> write,
                    std::function<void()> finish)
      : history_(history), write_(std::move(write)), finish_(std::move(finish)) {}

  void start(const TableSchema& schema) override;
  void add(const SavedModel& model) override;
  void commit() override;

 private:
  KeptHistory history_;
  std::function<void(std::string_view)> write_;
  std::function<void()> finish_;
  std::size_t count_ = 0;
};

}  // namespace forecastle::frontends
