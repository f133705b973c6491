// Goes on from last month's models, and saves this month's.
#pragma once

#include <map>

#include <set>
#include "frontends/batch/model_file.hpp"
#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

/// Has a table read as the models' own was, where the user does not say otherwise.
void read_as_before(const SavedModels& saved, SeriesLayout& layout);

class Resumption {
 public:
  /// Throws a Fault where the table does not go with the models.
  Resumption(const SeriesRun& run, const BatchOptions& options);

  /// Why a saved model may no longer suit its series.
  enum class Doubt : std::uint8_t { none, revised, outgrown };
  struct Step {
    std::optional<ExplainedFit> resumed;  ///< nothing where the series is to be fitted
    Doubt doubt = Doubt::none;
    SavedModel to_save;
  };

  // Any thread may call these two.
  /// Moves the saved model on to the end of the history. Throws SeriesError.
  [[nodiscard]] Step resume(std::size_t node, const TableSeries& series) const;
  /// Fills in what is to be saved, if the models are.
  void store(Step& step, std::size_t node, const TableSeries& series, const Fit& fit) const;

  /// For a delivery.
  void add(std::size_t node, const Step& step, const Explanation& found);
  /// Tells of new and vanished series, and saves the latter's models too.
  void finish();

 private:
  [[nodiscard]] ModelFileHeader header() const;
  void match_series(const SavedModels& saved);

  const SeriesRun& run_;
  const SeriesTable& rows_;
  const SavedModels* saved_;
  ModelWriter* writer_;
  std::vector<const SavedModel*> of_series_;  ///< null for a new one
  std::vector<bool> is_delivered_;            ///< for each saved model
  std::set<std::size_t> replaced_;
  std::vector<std::string> new_;
  std::vector<std::string> vanished_;
  std::vector<std::string> stale_;
  std::vector<std::string> revised_;
  std::vector<std::string> outgrown_;
  std::vector<std::string> interrupted_;  ///< whose rows start well after their model's end
};

}  // namespace forecastle::frontends
