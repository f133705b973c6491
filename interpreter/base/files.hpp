// Reading a file in chunks, and replacing a file atomically. Failures throw a Fault without a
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

/// Finds the existing file whose path equals `path` apart from case. A model that was written on
/// Windows may spell a file's name in another case.
[[nodiscard]] std::filesystem::path existing_spelling(const std::filesystem::path& path);

/// Resolves a file name from a model against `folder`. The name may use either kind of slash, or
/// refer to the User Files of an AIMMS project.
[[nodiscard]] std::filesystem::path path_in_model(std::string name,
                                                  const std::filesystem::path& folder);

class InputFile {
 public:
  explicit InputFile(std::filesystem::path path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// The size in bytes, or 0 if it is unknown, as for a pipe.
  [[nodiscard]] std::size_t size() const;
  /// Appends the next chunk to `text`. Returns false at the end of the file.
  bool append_to(std::string& text);

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// The first chunk of a file, which is enough to recognise its format.
[[nodiscard]] inline std::string first_bytes(std::filesystem::path path) {
  std::string start;
  InputFile(std::move(path)).append_to(start);
  return start;
}

/// Writes under a temporary name, so that the old file stays intact until commit() replaces it.
class OutputFile {
 public:
  /// Creates any missing parent folders.
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();
  /// The temporary file's path, for a library that opens the file itself. It is empty when the
  /// target is a device or a pipe.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< the path after following symbolic links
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
