// One run's use of fitted tables: it pairs each series with its saved model, passes the updated
// models on to be saved, and tells the user which series were new, absent or in need of a refit.
#pragma once

#include <set>

#include "frontends/batch/fitted_table.hpp"
#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

class Resumption {
 public:
  /// Throws a Fault if the table does not match the saved models.
  Resumption(const SeriesRun& run, const BatchOptions& options);

  // Any thread may call these two.
  /// Updates the series' saved model, if it has one, to the end of its history. Throws SeriesError.
  [[nodiscard]] ModelUpdate resume(std::size_t node, const TableSeries& series) const;
  /// Completes `update.to_save` with the final fit, if the run saves its models.
  void store(ModelUpdate& update, std::size_t node, const TableSeries& series,
             const Fit& fit) const;

  /// Saves one series' model. Call it from that series' delivery.
  void add(std::size_t node, const ModelUpdate& update, const Explanation& found);
  /// Saves the models that were not updated, and writes the notes and warnings.
  void finish();

 private:
  [[nodiscard]] TableSchema schema() const;
  void match_series(const FittedTable& saved);

  const SeriesRun& run_;
  const tables::SeriesTable& rows_;
  const FittedTable* saved_;
  ModelSink* sink_;
  std::vector<const SavedModel*> of_series_;  ///< Each series' saved model, or null if it is new.
  std::vector<bool> is_delivered_;            ///< Whether each saved model's series got a result.
  std::set<std::size_t> replaced_;            ///< The series that have a successor.

  // The names of the series that each message is about.
  std::vector<std::string> new_;
  std::vector<std::string> vanished_;
  std::vector<std::string> drifted_;
  std::vector<std::string> revised_;
  std::vector<std::string> outgrown_;
  std::vector<std::string> interrupted_;  ///< A gap lies between their model and their first row.
};

}  // namespace forecastle::frontends
