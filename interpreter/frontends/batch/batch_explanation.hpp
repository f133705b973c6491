// Explains what `auto` did with a table: in notes, and in the tables of --explain and --effects.
#pragma once

#include "forecastle/explanation.hpp"
#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

/// The headings of the table of effects, after the keys.
inline constexpr std::array effect_headings{"driver",         "category",   "measure", "effect",
                                            "standard_error", "carry_over", "use"};

/// Writes a row for each of one series' effects. Call it from that series' delivery.
void add_effect_rows(SeriesRun& run, const Explanation& found, tables::TableWriter& table);

class BatchExplanation {
 public:
  BatchExplanation(SeriesRun& run, const BatchOptions& options)
      : run_(run),
        table_(options.explanation),
        effects_(options.effects),
        caller_(options.layout.table.caller),
        is_resumed_(options.saved_models != nullptr) {}

  /// Writes the headings of the tables.
  void start();
  /// Writes one series' rows, and counts its findings. Call it from that series' delivery.
  void add(std::span<const double> history, const ExplainedFit& result,
           std::span<const double> forecasts);
  /// Completes the tables, and writes the notes. At least one series must have been added.
  void finish();

 private:
  [[nodiscard]] bool has_calendar() const { return run_.method().method == Method::automatic; }
  void add_rows(std::span<const double> history, const ExplainedFit& result,
                std::span<const double> forecasts);

  SeriesRun& run_;
  tables::TableWriter* table_;
  tables::TableWriter* effects_;
  tables::Caller caller_;
  bool is_resumed_;  ///< Whether the run updates saved models, whose seasons are already chosen.
  Findings findings_;
  // The first example of each finding, which its note quotes.
  std::string outlier_;
  std::string level_shift_;
  std::string stopped_;
  std::string newcomer_;
  std::string guarded_;
};

}  // namespace forecastle::frontends
