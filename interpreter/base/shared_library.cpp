#include "base/shared_library.hpp"

#include <dlfcn.h>

#include "base/diagnostic.hpp"

namespace forecastle::base {

// The code stays mapped, since threads that it started may outlive the handle.
SharedLibrary::SharedLibrary(const std::string& name) {
  void* handle = dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (handle == nullptr) throw Fault({}, "cannot load the library: {}", dlerror());
  handle_.reset(handle, dlclose);
}

void* SharedLibrary::address_of(const char* name) const { return dlsym(handle_.get(), name); }

}  // namespace forecastle::base
