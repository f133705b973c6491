// From the file and the position of a request to its model and its symbol.

#include "frontends/lsp/features.hpp"

namespace forecastle::frontends::lsp {

Cursor::Cursor(Workspace& owner, const Json& parameters) : workspace(owner) {
  const Path path = path_of_uri(parameters.at("textDocument").at("uri").get<std::string>());
  const Workspace::Models models = workspace.models_of(path);
  if (models.empty())
    throw RequestError(fmt::format("'{}' is not open, and cannot be read", path.string()));
  analysis = models[0];
  file = analysis->file(path);
  address = parameters.contains("position") ? file->lines.address(parameters["position"])
                                            : file->text.data();
  use = analysis->use_at(address);
}

}  // namespace forecastle::frontends::lsp
