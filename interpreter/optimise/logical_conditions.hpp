// Indicator constraints, semi-continuous variables and special ordered sets. All three become rows
// that a binary column switches on, which is exact whatever the variables' bounds are.
#pragma once

#include <map>
#include <vector>

#include "optimise/bounds.hpp"

namespace forecastle::optimise {

class LogicalConditions {
 public:
  /// Reads the conditions of the instance's rows, which may give more tuples a column.
  LogicalConditions(engine::Engine& engine, LinearTerms& terms, Instance& instance);

  // These add helper columns, so the model's own must all be there, with their bounds.
  void add_semi_continuous(const SemiContinuous& range);
  /// Also checks that each indicator's column is binary.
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
  /// Adds a binary column, which must be 1 for this column to be other than 0.
  std::size_t add_switch(std::size_t column);

  engine::Engine& engine_;
  LinearTerms& terms_;
  Instance& instance_;
  std::map<std::size_t, OrderedSet> sets_;  ///< by row
  std::vector<double> natural_order_;       ///< of the columns, once it is needed
};

}  // namespace forecastle::optimise
