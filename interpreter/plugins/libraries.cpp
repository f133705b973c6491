#include "plugins/libraries.hpp"

#include "base/diagnostic.hpp"
#include "plugins/library_description.hpp"

namespace forecastle::plugins {

Libraries::Libraries() {
  const fc_library2* own = fc_forecasting_library2();
  if (own == nullptr) throw std::bad_alloc();
  add(&own->base);
}

void Libraries::add(const fc_library* library) { all_.push_back(read_description(library, all_)); }

void Libraries::load(const std::filesystem::path& file) {
  try {
    const base::SharedLibrary& loaded =
        files_.emplace_back(std::filesystem::absolute(file).string());
    auto* entry = loaded.find<const fc_library*()>("fc_library_entry");
    if (entry == nullptr)
      throw base::Fault({}, "this is not a procedure library: it exports no fc_library_entry");
    add(entry());
  } catch (base::Fault& fault) {
    throw std::move(fault).at({.file = file.string()});
  }
}

}  // namespace forecastle::plugins
