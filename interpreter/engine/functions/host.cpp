// The functions that deal with a model's environment: files, messages and AIMMS's user interface.
#include "base/files.hpp"
#include "engine/functions/builtins.hpp"

namespace forecastle::engine {
namespace {

template <std::filesystem::file_type Wanted>
bool exists_as(FunctionCall& call) {
  if (!call.engine.permissions.reading)
    throw base::Fault({}, "the host does not allow this model to read files");
  std::error_code ignored;
  return !call.text(0).empty() &&
         status(base::existing_spelling(base::path_in_model(call.text(0), call.engine.folder)),
                ignored)
                 .type() == Wanted;
}

double succeed(FunctionCall& /*call*/) { return 1; }

/// Replaces a call that only affects AIMMS's user interface, and returns its one argument.
double skip_screen_call(FunctionCall& call) {
  if (call.engine.is_new_message(base::Fault({}, "screen")))
    call.engine.host.note(base::Fault(
        call.expr.span,
        "this does nothing here, nor does anything else that only concerns AIMMS's screens"));
  return call.value(0);
}

double dialog_message(FunctionCall& call) {
  call.engine.host.say(call.text(0));
  return 1;
}

}  // namespace

std::vector<language::Function> host_functions() {
  return {
      {"FileExists", "s", 'n', by_row<exists_as<std::filesystem::file_type::regular>>, "filename"},
      {"DirectoryExists", "s", 'n', by_row<exists_as<std::filesystem::file_type::directory>>,
       "directoryname"},
      {"DialogMessage", "x|s", 'n', by_row<dialog_message>, "message,title", true},
      {"DialogError", "x|s", 'n', by_row<dialog_message>, "message,title", true},
      {"StatusMessage", "x", 'n', by_row<dialog_message>, "message", true},
      {"screen only", "n", 'n', by_row<skip_screen_call>, "", true},
      // onerror gives the error as its text, and always counts it as handled.
      {"errh::Message", "s", 's', by_row<[](FunctionCall& call) { return call.text(0); }>, "err"},
      {"errh::MarkAsHandled", "s", 'n', by_row<succeed>, "err", true},
  };
}

}  // namespace forecastle::engine
