#include "plugins/native_call.hpp"

#include <ffi.h>

#include <algorithm>

#include "base/shared_library.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/host_values.hpp"

namespace forecastle::plugins {
namespace {

using Native = language::statement::Native;

/// One argument's data, converted to its C type.
class NativeArgument {
 public:
  NativeArgument(engine::Engine& engine, const Native::Argument& argument) : argument_(argument) {
    const language::Symbol* symbol = argument.symbol;
    if (argument.type == Native::Type::text) {
      text_ = symbol != nullptr ? engine.strings.text(engine::table_of(engine, *symbol).scalar())
                                : argument.text;
      pointer_ = text_.data();
      return;
    }
    if (argument.way == Native::Way::literal) {
      reals_ = {argument.number};
    } else if (argument.way == Native::Way::card) {
      reals_ = {static_cast<double>(engine::members_of(engine, *symbol).size())};
    } else {
      reals_ = engine::all_values(engine, *symbol);
    }
    if (argument.way == Native::Way::work) {
      const auto size = static_cast<std::size_t>(std::max(0, as_integer(reals_[0])));
      engine::require_memory(static_cast<double>(size * sizeof(double)));
      reals_.assign(size, 0);
    }
    if (argument.type == Native::Type::integer) {
      for (const double value : reals_) integers_.push_back(as_integer(value));
    }
    pointer_ = argument.type == Native::Type::integer ? static_cast<void*>(integers_.data())
                                                      : reals_.data();
  }

  [[nodiscard]] ffi_type* type() const {
    return is_pointer()                              ? &ffi_type_pointer
           : argument_.type == Native::Type::integer ? &ffi_type_sint
                                                     : &ffi_type_double;
  }
  [[nodiscard]] void* address() { return is_pointer() ? static_cast<void*>(&pointer_) : pointer_; }

  void store(engine::Engine& engine) {
    if (!argument_.is_output) return;
    std::ranges::copy(integers_, reals_.begin());
    engine::set_all_values(engine, *argument_.symbol, reals_, argument_.span);
  }

 private:
  [[nodiscard]] bool is_pointer() const {
    return argument_.way == Native::Way::address || argument_.way == Native::Way::work ||
           argument_.type == Native::Type::text;
  }

  [[nodiscard]] int as_integer(double value) const {
    if (base::is_whole(value) && std::abs(value) <= std::numeric_limits<int>::max())
      return static_cast<int>(value);
    throw base::Fault(argument_.span, "{} does not fit an integer of C", base::exact_text(value));
  }

  const Native::Argument& argument_;
  std::vector<double> reals_;
  std::vector<int> integers_;
  std::string text_;
  void* pointer_ = nullptr;
};

}  // namespace

double call_native(engine::Engine& engine, const Native& call,
                   const std::filesystem::path& folder) {
  if (!engine.permissions.native_code)
    throw base::Fault({}, "the host does not allow this model to call native code");
  const std::string name = engine::evaluate_string(engine, call.library);
  const std::filesystem::path beside =
      std::filesystem::absolute(folder.empty() ? "." : folder) / name;
  std::error_code ignored;
  const bool is_path = name.empty() || name.find('/') != std::string::npos ||
                       std::filesystem::exists(beside, ignored);
  const base::SharedLibrary library = base::with_fault_span(
      call.library.span, [&] { return base::SharedLibrary(is_path ? beside.string() : name); });
  auto* function = library.find<void()>(call.function.c_str());
  if (function == nullptr)
    throw base::Fault({}, "{} has no function {}", base::cite(name), base::cite(call.function));

  std::deque<NativeArgument> arguments;
  std::vector<ffi_type*> types;
  std::vector<void*> addresses;
  for (const Native::Argument& argument : call.arguments) {
    types.push_back(arguments.emplace_back(engine, argument).type());
    addresses.push_back(arguments.back().address());
  }
  const bool gives_integer = call.result == Native::Type::integer;
  ffi_cif signature{};
  if (ffi_prep_cif(&signature, FFI_DEFAULT_ABI, static_cast<unsigned>(types.size()),
                   !call.result    ? &ffi_type_void
                   : gives_integer ? &ffi_type_sint
                                   : &ffi_type_double,
                   types.data()) != FFI_OK)
    throw base::Fault({}, "this call cannot be made on this machine");
  ffi_sarg integer = 0;
  double real = 0;
  ffi_call(&signature, function, gives_integer ? static_cast<void*>(&integer) : &real,
           addresses.data());
  for (NativeArgument& argument : arguments) argument.store(engine);
  return gives_integer ? static_cast<int>(integer) : std::isnan(real) ? base::not_available : real;
}

}  // namespace forecastle::plugins
