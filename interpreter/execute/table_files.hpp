// `read` and `write` for files that are tables: a column for each index and each identifier.
#pragma once

#include <filesystem>

#include "runtime/engine.hpp"

namespace forecastle {

/// read_table.cpp. Changes nothing unless all of it succeeds.
void read_table(Engine& engine, const statement::Transfer& read, const std::filesystem::path& path);

/// write_table.cpp
void write_table(Engine& engine, std::span<const View> views, std::span<const Option> options,
                 const std::filesystem::path& path);

}  // namespace forecastle
