// Native code that is loaded at run time.
#pragma once

#include <memory>
#include <string>

namespace forecastle::base {

class SharedLibrary {
 public:
  /// A name without a slash is searched for in the system's library folders. Throws a Fault without
  /// a place.
  explicit SharedLibrary(const std::string& name);

  /// The function with this name, or null if the library has none.
  template <class Function>
  [[nodiscard]] Function* find(const char* name) const {
    return reinterpret_cast<Function*>(address_of(name));
  }

 private:
  [[nodiscard]] void* address_of(const char* name) const;

  std::shared_ptr<void> handle_;
};

}  // namespace forecastle::base
