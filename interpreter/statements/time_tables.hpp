// Time tables, which list the time slots of each period, and data on its way across one.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::statements {

void create_time_table(engine::Engine& engine,
                       const language::statement::CreateTimeTable& creation);

/// Periods without slots, and slots in no period, keep the values that they have.
void convert_time(engine::Engine& engine, const language::statement::ConvertTime& conversion);

}  // namespace forecastle::statements
