// Tells what `auto` made of a table: in notes, and in the tables of --explain and --effects.
#pragma once

#include "forecastle/explanation.hpp"
#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

/// After the keys.
inline constexpr std::array effect_headings{"driver",         "category",   "measure", "effect",
                                            "standard_error", "carry_over", "use"};

/// For a delivery.
void add_effect_rows(SeriesRun& run, const Explanation& found, tables::TableWriter& table);

class BatchExplanation {
 public:
  BatchExplanation(SeriesRun& run, const BatchOptions& options)
      : run_(run),
        table_(options.explanation),
        effects_(options.effects),
        caller_(options.layout.table.caller),
        goes_on_(options.saved_models != nullptr) {}

  /// Starts the tables.
  void start();
  /// For a delivery.
  void add(std::span<const double> history, const ExplainedFit& result,
           std::span<const double> forecasts);
  /// Once a series has been added.
  void finish();

 private:
  void add_rows(std::span<const double> history, const ExplainedFit& result,
                std::span<const double> forecasts);

  SeriesRun& run_;
  tables::TableWriter* table_;
  tables::TableWriter* effects_;
  tables::Caller caller_;
  bool goes_on_;  ///< from saved models, whose seasons are settled
  Findings findings_;
  // The first of each, for the notes.
  std::string outlier_;
  std::string jump_;
  std::string stopped_;
  std::string newcomer_;
  std::string guarded_;
};

}  // namespace forecastle::frontends
