// The interpreter's layers, lowest first, and whose names each uses without a prefix. The namespace
// forecastle itself holds only what the public headers declare.
#pragma once

namespace forecastle {

namespace base {}
namespace language {
using namespace base;
}
namespace tables {
using namespace base;
}
namespace engine {
using namespace language;
}
namespace optimise {
using namespace engine;
}
namespace plugins {
using namespace engine;
}
namespace transfer {
using namespace engine;
using namespace tables;
}  // namespace transfer
namespace statements {
using namespace optimise;
using namespace plugins;
using namespace transfer;
}  // namespace statements
namespace report {
using namespace statements;
}
namespace frontends {
using namespace report;
}

}  // namespace forecastle
