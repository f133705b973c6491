#include "frontends/lsp/server.hpp"

#include <algorithm>

#include "forecastle/version.h"
#include "frontends/lsp/features.hpp"

namespace forecastle::frontends::lsp {
namespace {

class Server {
 public:
  bool run() {
    while (const std::optional<std::string> text = channel_.receive()) {
      const Json message = Json::parse(*text, nullptr, false);
      if (message.is_object() && message.value("method", Json()) == "exit") break;
      take(message);
      // While the user types faster than we check, only the latest text counts.
      if (is_stale_ && !channel_.has_more()) publish();
    }
    return is_shut_down_;
  }

 private:
  void take(const Json& message) {
    const bool is_request = !message.is_object() || message.contains("id");
    Json answer{{"id", message.is_object() ? message.value("id", Json()) : Json()}};
    const auto refuse = [&](int code, const char* why) {
      answer["error"] = {{"code", code}, {"message", why}};
    };
    try {
      if (!message.is_object())
        throw RequestError("this is not a JSON object", RequestError::not_json);
      if (!message.contains("method")) return;  // an answer to a request of ours
      const std::string method = message["method"];
      const Json none;
      const Json& parameters = message.contains("params") ? message["params"] : none;
      if (!is_request) return note(method, parameters);
      if (is_stale_) publish();
      answer["result"] = result_of(method, parameters);
    } catch (const RequestError& refusal) {
      refuse(refusal.code, refusal.what());
    } catch (const Json::exception& error) {
      refuse(RequestError::invalid_parameters, error.what());
    } catch (const std::runtime_error& error) {
      refuse(RequestError::failed, error.what());
    }
    if (is_request) Channel::send(std::move(answer));
  }

  Json result_of(const std::string& method, const Json& parameters) {
    if (is_shut_down_)
      throw RequestError("the server has shut down", RequestError::invalid_request);
    if (method == "initialize") return initialise(parameters);
    if (!is_initialised_)
      throw RequestError("initialize comes first", RequestError::not_initialised);
    if (method == "shutdown") {
      is_shut_down_ = true;
      return nullptr;
    }
    // These two requests must find every use, so files that are not open are read again.
    if (base::is_one_of(method, "textDocument/references textDocument/rename")) workspace_.forget();
    const auto cursor = [&] { return Cursor(workspace_, parameters); };
    if (method == "textDocument/hover") return hover(cursor());
    if (method == "textDocument/definition") return definition(cursor());
    if (method == "textDocument/references")
      return references(cursor(),
                        parameters.value("/context/includeDeclaration"_json_pointer, true));
    if (method == "textDocument/prepareRename") return prepare_rename(cursor());
    if (method == "textDocument/rename") return rename(cursor(), parameters.at("newName"));
    if (method == "textDocument/completion") return completion(cursor());
    if (method == "textDocument/documentSymbol") return outline(cursor());
    throw RequestError("there is no method " + method, RequestError::unknown_method);
  }

  Json initialise(const Json& parameters) {
    is_initialised_ = true;
    const Json folders = parameters.value("workspaceFolders", Json());
    for (const Json& folder : folders)
      workspace_.add_folder(path_of_uri(folder.at("uri").get<std::string>()));
    if (const Json root = parameters.value("rootUri", Json()); folders.empty() && root.is_string())
      workspace_.add_folder(path_of_uri(root.get<std::string>()));
    constexpr int whole_texts = 1;
    return {{"serverInfo", {{"name", "forecastle"}, {"version", fc_version()}}},
            {"capabilities",
             {{"textDocumentSync", {{"openClose", true}, {"change", whole_texts}, {"save", true}}},
              {"hoverProvider", true},
              {"definitionProvider", true},
              {"referencesProvider", true},
              {"documentSymbolProvider", true},
              {"renameProvider", {{"prepareProvider", true}}},
              {"completionProvider", {{"triggerCharacters", {".", ":"}}}}}}};
  }

  void note(const std::string& method, const Json& parameters) {
    const bool is_change = method == "textDocument/didChange";
    if (!is_change &&
        !base::is_one_of(method,
                         "textDocument/didOpen textDocument/didClose textDocument/didSave "
                         "workspace/didChangeWatchedFiles"))
      return;
    is_stale_ = true;
    if (!is_change) workspace_.forget();
    if (!parameters.contains("textDocument") || method == "textDocument/didSave") return;
    const Json& document = parameters["textDocument"];
    const std::string uri = document.at("uri");
    const Path file = path_of_uri(uri);
    if (method == "textDocument/didClose") return workspace_.close(file);
    const Json& holder =
        is_change ? parameters.at("contentChanges").at(parameters["contentChanges"].size() - 1)
                  : document;
    workspace_.set(file, {uri, document.value("version", Json()), holder.at("text")});
    edited_.insert(file);
  }

  /// Publishes the diagnostics for every file of the open files' models. A file that two models
  /// share gets the faults of both.
  void publish() {
    is_stale_ = false;
    std::set<std::shared_ptr<const Analysis>> models;
    for (const auto& [file, document] : workspace_.documents()) {
      for (std::shared_ptr<const Analysis>& model : workspace_.models_of(file))
        models.insert(std::move(model));
    }
    std::map<Path, Json> current;
    for (const std::shared_ptr<const Analysis>& model : models) {
      for (const auto& [file, found] : model->diagnostics()) {
        Json& all = current.try_emplace(file, Json::array()).first->second;
        for (const Json& one : found) {
          if (std::ranges::find(all, one) == all.end()) all.push_back(one);
        }
      }
    }
    for (const auto& [file, shown] : published_) {
      if (!shown.diagnostics.empty() && !current.contains(file))
        send(shown.uri, nullptr, Json::array());
    }
    std::map<Path, Published> now;
    for (auto& [file, diagnostics] : current) {
      const auto open = workspace_.documents().find(file);
      const auto before = published_.find(file);
      const bool is_new = before != published_.end() ? before->second.diagnostics != diagnostics
                                                     : !diagnostics.empty();
      const std::string uri = workspace_.uri_of(file);
      if (is_new || edited_.contains(file))
        send(uri, open != workspace_.documents().end() ? open->second.version : Json(),
             diagnostics);
      now[file] = {uri, std::move(diagnostics)};
    }
    published_ = std::move(now);
    edited_.clear();
  }

  static void send(const std::string& uri, const Json& version, const Json& diagnostics) {
    Json parameters{{"uri", uri}, {"diagnostics", diagnostics}};
    if (version.is_number()) parameters["version"] = version;
    Channel::send(
        {{"method", "textDocument/publishDiagnostics"}, {"params", std::move(parameters)}});
  }

  struct Published {  // NOLINT(bugprone-exception-escape): a Json may allocate as it is destroyed
    std::string uri;
    Json diagnostics;
  };

  Channel channel_;
  Workspace workspace_;
  std::map<Path, Published> published_;
  /// The files edited since the last publish(), which are published even if their faults are
  /// unchanged.
  std::set<Path> edited_;
  bool is_stale_ = false;
  bool is_initialised_ = false;
  bool is_shut_down_ = false;
};

}  // namespace

bool serve() { return Server().run(); }

}  // namespace forecastle::frontends::lsp
