// Forecasts demand for four quarters, and uses CLP to find the cheapest production plan for it.
#include <ClpSimplex.hpp>
#include <array>
#include <cstdio>
#include <forecastle/forecast.hpp>

int main() {
  constexpr int quarters = 4;
  constexpr double capacity = 150;
  constexpr double making_cost = 10;
  constexpr double holding_cost = 1;
  const std::vector<double> sales{82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137};
  const std::vector<double> demand =
      forecastle::fit(sales, {.season_length = 4}).model.forecast(quarters);

  // Each quarter has one row: opening stock + production - closing stock = demand.
  ClpSimplex plan;
  plan.setLogLevel(0);
  plan.resize(quarters, 0);
  for (int t = 0; t < quarters; ++t) {
    const std::array rows{t, t + 1};
    const std::array made{1.0};
    const std::array kept{-1.0, 1.0};
    plan.setRowBounds(t, demand[t], demand[t]);
    plan.addColumn(1, rows.data(), made.data(), 0, capacity, making_cost);
    plan.addColumn(t + 1 < quarters ? 2 : 1, rows.data(), kept.data(), 0, COIN_DBL_MAX,
                   holding_cost);
  }
  plan.primal();
  if (!plan.isProvenOptimal()) return 1;
  for (int t = 0; t < quarters; ++t)
    std::printf("quarter %d: demand %.17g, make %.1f\n", t + 1, demand[t],
                plan.getColSolution()[2 * t]);
}
