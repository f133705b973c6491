// The command `lsp`: a language server, by the Language Server Protocol 3.17.
#pragma once

namespace forecastle::frontends::lsp {

/// Serves requests on standard input and output until the editor sends `exit`. Returns whether it
/// sent `shutdown` first. The server runs no model, reads no data and loads no native code.
bool serve();

}  // namespace forecastle::frontends::lsp
