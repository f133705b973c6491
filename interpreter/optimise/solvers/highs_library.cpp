#include "optimise/solvers/highs_library.hpp"

#include <dlfcn.h>
#include <sys/auxv.h>

#include <cstdlib>
#include <filesystem>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::optimise {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view in_highsbox = "highsbox/highs_dist/lib/libhighs.so";

/// The folders, such as /usr or a virtual environment, in which this code may be installed.
std::vector<fs::path> own_prefixes() {
  Dl_info module{};
  dladdr(reinterpret_cast<void*>(&own_prefixes), &module);
  const bool is_library = module.dli_fname != nullptr &&
                          std::string_view(module.dli_fname).find(".so") != std::string_view::npos;
  std::error_code ignored;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): this is how the kernel hands the path over
  const auto* program = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  const fs::path folder =
      fs::canonical(is_library ? module.dli_fname : program, ignored).parent_path();
  if (folder.empty()) return {};
  if (!is_library) return {folder.parent_path()};
  // The second is for a folder such as lib/x86_64-linux-gnu.
  return {folder.parent_path(), folder.parent_path().parent_path()};
}

void add_highsbox(const fs::path& prefix, std::vector<std::string>& paths) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(prefix / "lib", ignored)) {
    if (!entry.path().filename().string().starts_with("python3")) continue;
    for (const char* packages : {"site-packages", "dist-packages"})
      paths.push_back(entry.path() / packages / in_highsbox);
  }
}

/// The paths to try. If FORECASTLE_HIGHS is set, it is the only one. Otherwise they are the library
/// that was installed with Forecastle, the system's, and highsbox in each Python on the PATH.
std::vector<std::string> highs_candidates() {
  if (const char* named = std::getenv("FORECASTLE_HIGHS")) return {named};
  std::vector<std::string> paths;
  for (const fs::path& prefix : own_prefixes()) {
    paths.push_back(prefix / "lib/forecastle/libhighs.so");
    paths.push_back(prefix.parent_path() / in_highsbox);  // for the command in a wheel
    add_highsbox(prefix, paths);
  }
  paths.insert(paths.end(), {"libhighs.so.1", "libhighs.so"});
  const char* search_path = std::getenv("PATH");
  for (const std::string_view folder :
       base::split(search_path != nullptr ? search_path : "", ':')) {
    if (folder.starts_with('/')) add_highsbox(fs::path(folder) / "..", paths);
  }
  return paths;
}

}  // namespace

base::SharedLibrary open_highs() {
  std::string reason;
  for (const std::string& path : highs_candidates()) {
    try {
      base::SharedLibrary library(path);
      auto* index_size = library.find<int(const void*)>("Highs_getSizeofHighsInt");
      if (library.find<void()>("Highs_getCallbackDataOutItem") != nullptr &&
          index_size != nullptr && index_size(nullptr) == sizeof(int))
        return library;
      reason = fmt::format("{} is older than version 1.7, or has 64-bit indices", path);
    } catch (const base::Fault& fault) {
      const std::string_view message = fault.what();
      if (reason.empty()) reason = message.substr(message.find(": ") + 2);
    }
  }
  throw base::Fault({}, "cannot load HiGHS: {}", reason)
      .with_hint("run 'pip install highsbox', or set FORECASTLE_HIGHS to the path of libhighs.so");
}

}  // namespace forecastle::optimise
