// Reading a file in pieces, and replacing one in a single step. Each throws a Fault without a
// place.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include <optional>
#include <utility>
#include "base/unfinished_writes.hpp"

namespace forecastle::base {

/// A model that was written on Windows may spell a file's name in another case.
[[nodiscard]] std::filesystem::path existing_spelling(const std::filesystem::path& path);

/// A name as a model gives it: with either slash, or in an AIMMS project's User Files.
[[nodiscard]] std::filesystem::path path_in_model(std::string name,
                                                  const std::filesystem::path& folder);

class InputFile {
 public:
  explicit InputFile(std::filesystem::path path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// In bytes, or 0 where that is unknown, as for a pipe.
  [[nodiscard]] std::size_t size() const;
  /// Appends the next piece, and returns false at the end.
  bool append_to(std::string& text);

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// Writes under a temporary name, so that the old file stays whole until commit() replaces it.
class OutputFile {
 public:
  /// Creates the folders that are missing.
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();
  /// For a library that writes the file itself. Empty for a device or a pipe.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< with links followed
  std::filesystem::path temporary_;  ///< empty for a device or a pipe, which is written directly
  std::optional<TemporaryName> listed_;
  std::string pending_;
  int descriptor_ = -1;
};

inline void replace_file(std::filesystem::path path, std::string_view text) {
  OutputFile file(std::move(path));
  file.write(text);
  file.commit();
}

}  // namespace forecastle::base
