// Finds the HiGHS library at run time, since Debian 12 has no package of it to link against.
#pragma once

#include "base/shared_library.hpp"

namespace forecastle::optimise {

/// Loads HiGHS 1.7 or later. Throws a Fault without a place if none is found.
[[nodiscard]] base::SharedLibrary open_highs();

}  // namespace forecastle::optimise
