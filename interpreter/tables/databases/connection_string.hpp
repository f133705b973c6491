// Turns an ODBC source as the user writes it into a connection string. Passwords come from
// environment variables.
#pragma once

#include <string>
#include <vector>

namespace forecastle::tables {

class ConnectionString {
 public:
  /// Throws a Fault for a password that is written out, and for a variable that is not set.
  explicit ConnectionString(std::string_view source);

  /// The full connection string. It may hold a password, so it must go only to the driver manager.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Masks any password in a driver's message.
  [[nodiscard]] std::string with_passwords_masked(std::string message) const;

 private:
  std::string text_;
  std::vector<std::string> passwords_;
};

}  // namespace forecastle::tables
