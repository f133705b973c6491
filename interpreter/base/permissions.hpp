// What a host lets a model do outside its own data.
#pragma once

namespace forecastle::base {

struct Permissions {
  bool native_code = true;
  bool writing = true;
  bool reading = true;
};

}  // namespace forecastle::base
