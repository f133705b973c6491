// Observes a model's run, and adds its calls, solves and displays to a report.
#pragma once

#include "report/plan_quantities.hpp"
#include "report/report.hpp"
#include "statements/observer.hpp"

namespace forecastle::report {

class ModelReport : public statements::Observer {
 public:
  explicit ModelReport(Report& report) : report_(report) {}

  // reported_calls.cpp
  void called(const statements::RunPlace& run_place,
              const plugins::FinishedCall& finished) override;
  // reported_solves.cpp
  void solved(const statements::RunPlace& run_place, const language::Symbol& program,
              const optimise::Instance& instance, const optimise::Solution& solution) override;
  // reported_displays.cpp
  void displayed(const statements::RunPlace& run_place, std::span<const language::View> views,
                 int decimals) override;

 private:
  /// What one call, solve or display statement has added to the report. A statement in a loop is
  /// visited several times.
  struct Site {
    std::size_t visits = 0;
    SeriesSection* section = nullptr;
    std::vector<ReportTable*> tables;

    /// A label for the current visit: the enclosing loops' indices, or else the number of the pass.
    [[nodiscard]] std::string when(const statements::RunPlace& run_place) const {
      return run_place.loops.empty() && visits > 1 ? fmt::format("pass {}", visits)
                                                   : run_place.loops;
    }
  };

  Site& visit(const void* site) {
    Site& found = sites_[site];
    ++found.visits;
    return found;
  }

  Report& report_;
  std::map<const void*, Site> sites_;
  ReportTable* solves_ = nullptr;
  PlanQuantities quantities_;
  bool lacks_solution_ = false;  ///< Whether the latest solve found no solution.
};

}  // namespace forecastle::report
