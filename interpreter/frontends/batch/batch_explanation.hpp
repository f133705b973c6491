// Tells what `auto` made of a table: in notes, and in the table of --explain.
#pragma once

#include "forecastle/explanation.hpp"
#include "frontends/batch/series_run.hpp"

namespace forecastle::frontends {

class BatchExplanation {
 public:
  /// `table` may be null.
  BatchExplanation(SeriesRun& run, TableWriter* table, Caller caller)
      : run_(run), table_(table), caller_(caller) {}

  /// For a delivery.
  void add(std::size_t series, std::span<const double> history, const ExplainedFit& result,
           std::span<const double> forecasts);
  /// Once a series has been added.
  void finish();

 private:
  void add_rows(std::size_t series, std::span<const double> history, const ExplainedFit& result,
                std::span<const double> forecasts);

  SeriesRun& run_;
  TableWriter* table_;
  Caller caller_;
  bool has_started_ = false;
  Findings findings_;
  // The first of each, for the notes.
  std::string outlier_;
  std::string jump_;
  std::string stopped_;
  std::string guarded_;
};

}  // namespace forecastle::frontends
