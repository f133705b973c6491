// The interpreter's layers, lowest first, and whose names each uses without a prefix. The namespace
// forecastle itself holds only what the public headers declare.
#pragma once

namespace forecastle {

namespace base {}
namespace language {}
namespace tables {}
namespace engine {}
namespace optimise {}
namespace plugins {}
namespace transfer {}
namespace statements {}
namespace report {
using namespace base;
using namespace language;
using namespace tables;
using namespace engine;
using namespace optimise;
using namespace plugins;
using namespace transfer;
using namespace statements;
}  // namespace report
namespace frontends {
using namespace base;
using namespace language;
using namespace tables;
using namespace engine;
using namespace optimise;
using namespace plugins;
using namespace transfer;
using namespace statements;
using namespace report;
}  // namespace frontends

}  // namespace forecastle
