#include "frontends/lsp/channel.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>

#include "base/diagnostic.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::frontends::lsp {

bool Channel::read_more() {
  std::array<char, 65536> piece{};
  ssize_t size = read(STDIN_FILENO, piece.data(), piece.size());
  while (size < 0 && errno == EINTR) size = read(STDIN_FILENO, piece.data(), piece.size());
  if (size > 0) pending_.append(piece.data(), static_cast<std::size_t>(size));
  return size > 0;
}

std::optional<std::string> Channel::receive() {
  constexpr std::string_view blank_line = "\r\n\r\n";
  constexpr std::size_t longest_header = 4096;
  while (pending_.find(blank_line) == std::string::npos && pending_.size() < longest_header) {
    if (!read_more()) return std::nullopt;
  }
  const std::size_t header = pending_.find(blank_line);
  double length = -1;
  for (const std::string_view line :
       base::split(std::string_view(pending_).substr(0, header), '\n')) {
    const std::size_t colon = line.find(':');
    if (base::same_word(line.substr(0, colon), "Content-Length"))
      length = base::parse_number(base::trim(line.substr(colon + 1))).value_or(-1);
  }
  if (header == std::string::npos || !(length >= 0 && length <= limits::model_bytes))
    throw base::Fault({}, "a message needs a Content-Length of up to {} MB",
                      limits::model_bytes >> 20U)
        .with_hint("'forecastle lsp' is for an editor to start");
  const std::size_t start = header + blank_line.size();
  const auto size = static_cast<std::size_t>(length);
  while (pending_.size() < start + size) {
    if (!read_more()) return std::nullopt;
  }
  std::string message = pending_.substr(start, size);
  pending_.erase(0, start + size);
  return message;
}

bool Channel::has_more() const {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  return !pending_.empty() || (poll(&input, 1, 0) > 0 && (input.revents & POLLIN) != 0);
}

void Channel::send(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string body = message.dump(-1, ' ', false, Json::error_handler_t::replace);
  fmt::print("Content-Length: {}\r\n\r\n{}", body.size(), body);
  std::fflush(stdout);
}

}  // namespace forecastle::frontends::lsp
