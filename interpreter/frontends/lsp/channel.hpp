// JSON-RPC messages on standard input and output, each after a header with its length.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>
#include <string>

namespace forecastle::frontends::lsp {

using Json = nlohmann::json;

/// A request that gets an error as its answer.
struct RequestError : std::runtime_error {
  enum Code : std::int32_t {
    not_json = -32700,
    invalid_request = -32600,
    unknown_method = -32601,
    invalid_parameters = -32602,
    not_initialised = -32002,
    failed = -32803
  };

  explicit RequestError(const std::string& message, Code why = failed)
      : std::runtime_error(message), code(why) {}

  Code code;
};

class Channel {
 public:
  /// Returns the next message, or nothing at the end of the input. Throws a Fault if the header is
  /// invalid.
  [[nodiscard]] std::optional<std::string> receive();
  /// Whether more has arrived already.
  [[nodiscard]] bool has_more() const;
  static void send(Json message);

 private:
  bool read_more();

  std::string pending_;
};

}  // namespace forecastle::frontends::lsp
