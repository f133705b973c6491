// Names rows and columns by the model's identifiers, for messages and problem files.
#pragma once

#include <string>
#include <vector>

#include "optimise/conflict.hpp"
#include "optimise/instance.hpp"

namespace forecastle::optimise {

/// The name of each column and row, such as make('Bay Area', 3).
struct Names {
  std::vector<std::string> columns;
  std::vector<std::string> rows;
};

[[nodiscard]] Names names_of(engine::Engine& engine, const Instance& instance);

/// A fault at the row's constraint that names its largest and smallest coefficients, with a remedy.
[[nodiscard]] base::Fault describe_coefficient_range(engine::Engine& engine,
                                                     const Instance& instance, std::size_t row);

/// A line for each row and bound of the conflict, with the numbers that the data gave it.
[[nodiscard]] std::vector<std::string> describe_conflict(engine::Engine& engine,
                                                         const Instance& instance,
                                                         const Conflict& conflict);

}  // namespace forecastle::optimise
