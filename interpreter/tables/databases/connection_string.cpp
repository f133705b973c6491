#include "tables/databases/connection_string.hpp"

#include <cstdlib>

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::tables {

ConnectionString::ConnectionString(std::string_view source) {
  if (base::without_passwords(source) != source) {
    throw base::Fault({}, "a password must not be written into a connection string")
        .with_hint(
            "name an environment variable, as in PWD=${SALES_PASSWORD}, or leave it to the "
            "driver's own files");
  }
  std::string_view rest = source.substr(source.find(':') + 1);
  if (rest.find("://") != std::string_view::npos && rest.find('=') > rest.find("://"))
    throw base::Fault({}, "an ODBC source cannot be a URL")
        .with_hint(
            "write odbc:NAME for a data source, or "
            "odbc:Driver=...;Server=...;Database=...;UID=...");
  if (rest.find('=') == std::string_view::npos) text_ = "DSN=";
  for (std::size_t at = rest.find("${"); at != std::string_view::npos; at = rest.find("${")) {
    const std::size_t end = rest.find('}', at);
    const std::string name(rest.substr(at + 2, end - at - 2));
    const char* found = end != std::string_view::npos ? std::getenv(name.c_str()) : nullptr;
    if (found == nullptr)
      throw base::Fault({}, "the environment has no variable {}", base::cite(name));
    text_ += rest.substr(0, at);
    const std::string value = found;
    if (!value.empty() && base::without_passwords(text_ + "x").ends_with('*'))
      passwords_.push_back(value);
    // Braces stop a value's semicolon from ending the setting and starting another.
    const bool needs_braces =
        value.find_first_of(";{}=+% ") != std::string::npos && base::trim(text_).ends_with('=');
    text_ += needs_braces ? "{" + base::doubly_quoted(value, '}').substr(1) : value;
    rest.remove_prefix(end + 1);
  }
  text_ += rest;
}

std::string ConnectionString::with_passwords_masked(std::string message) const {
  for (const std::string& password : passwords_) {
    for (std::size_t at = message.find(password); at != std::string::npos;
         at = message.find(password, at + 3))
      message.replace(at, password.size(), "***");
  }
  return base::without_passwords(message);
}

}  // namespace forecastle::tables
