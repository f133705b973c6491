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
namespace engine::statements {
using namespace optimise;
using namespace plugins;
using namespace tables;
}  // namespace engine::statements
namespace report {
using namespace engine::statements;
}
namespace frontends {
using namespace report;
}

}  // namespace forecastle
