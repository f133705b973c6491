// Indicator constraints, semi-continuous variables and special ordered sets. All three become rows
// that a binary column switches on, which is exact whatever the variables' bounds are.
#pragma once

#include <map>
#include <vector>

#include "optimise/bounds.hpp"

namespace forecastle::optimise {

class LogicalConditions {
 public:
  /// Reads the conditions of the instance's rows. That may create columns for more tuples.
  LogicalConditions(engine::Engine& engine, LinearTerms& terms, Instance& instance);

  // These add auxiliary columns, so all the model's own columns must already exist, with their
  // bounds.
  void add_semi_continuous(const SemiContinuous& range);
  /// Adds the special ordered sets, and checks that each indicator's column is binary.
  void add_ordered_sets();

 private:
  struct OrderedSet {
    int type = 1;
    std::vector<std::pair<double, std::size_t>> members;  ///< a weight and a column
  };

  void read_activation(const RowBlock& block, const engine::Frame& tuples, const int* rows);
  void read_weights(const RowBlock& block, const language::SosWeight& weights,
                    const engine::Frame& tuples, const int* rows);
  void read_unweighted(const RowBlock& block);
  void add_ordered_set(std::size_t row, OrderedSet& set);
  /// Adds and returns a binary column that must be 1 for `column` to be other than 0.
  std::size_t add_switch(std::size_t column);

  engine::Engine& engine_;
  LinearTerms& terms_;
  Instance& instance_;
  std::map<std::size_t, OrderedSet> sets_;  ///< by row
  std::vector<double> natural_order_;  ///< each column's default weight, computed when first needed
};

}  // namespace forecastle::optimise
