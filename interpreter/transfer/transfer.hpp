// The statements `read` and `write`, which go by the file's extension.
#pragma once

#include "engine/evaluate/engine.hpp"

namespace forecastle::transfer {

///  A read leaves pinned identifiers alone.
void run_transfer(Engine& engine, const statement::Transfer& transfer);

}  // namespace forecastle::transfer
