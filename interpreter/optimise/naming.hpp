// Rows and columns in the model's own words.
#pragma once

#include <string>
#include <vector>

#include "optimise/conflict.hpp"
#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// Such as make('Bay Area', 3).
struct Names {
  std::vector<std::string> columns;
  std::vector<std::string> rows;
};

[[nodiscard]] Names names_of(engine::Engine& engine, const Instance& instance);

/// Names the row's largest and smallest coefficients, at its constraint, and says what to do.
[[nodiscard]] base::Fault blame_spread(engine::Engine& engine, const Instance& instance,
                                       std::size_t row);

/// A line for each row and bound of the conflict, with the numbers that the data gave it.
[[nodiscard]] std::vector<std::string> describe_conflict(engine::Engine& engine,
                                                         const Instance& instance,
                                                         const Conflict& conflict);

}  // namespace forecastle::optimise
