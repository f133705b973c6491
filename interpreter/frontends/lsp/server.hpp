// The command `lsp`: a language server, by the Language Server Protocol 3.17.
#pragma once

namespace forecastle::frontends::lsp {

/// Serves standard input and output until the editor says exit. Returns whether it said shutdown
/// before that. It runs no model, reads no data and loads no native code.
bool serve();

}  // namespace forecastle::frontends::lsp
