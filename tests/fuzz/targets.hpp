// What the fuzzers drive. Each takes any bytes, and may fail only by the faults that users get.
#pragma once

#include <string_view>

namespace forecastle::testing {

/// The targets are model, delimited, date and workbook. Returns whether the input was accepted.
bool fuzz(std::string_view target, std::string_view bytes);

}  // namespace forecastle::testing
