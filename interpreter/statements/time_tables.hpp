// Time tables, which list the time slots of each period, and the conversion of data between slots
// and periods.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

void create_time_table(engine::Engine& engine,
                       const language::statement::CreateTimeTable& creation);

/// Runs Aggregate or DisAggregate. Periods without slots, and slots in no period, keep their
/// values.
void convert_time(engine::Engine& engine, const language::statement::ConvertTime& conversion);

}  // namespace forecastle::statements
