#include "base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include <algorithm>
#include <cstdio>
#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::base {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t chunk_bytes = std::size_t{1} << 18U;

std::string last_system_error() { return fold_case(std::generic_category().message(errno)); }

std::string similar_file_hint(const fs::path& path) {
  NearestName nearest(path.filename().string());
  std::error_code ignored;
  for (const auto& entry :
       fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    if (entry.path().filename() != path.filename())
      nearest.consider(entry.path().filename().string());
  }
  return nearest.hint();
}

/// Whether the path names a file descriptor that is already open, as the target of /dev/stdout
/// does.
bool names_descriptor(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(path.parent_path(), "/proc/self/fd", ignored);
}

/// Follows symbolic links, even to a file that does not exist yet.
fs::path end_of_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int k = 0; k < most_links && !names_descriptor(path) && fs::is_symlink(path, ignored); ++k)
    path = path.parent_path() / fs::read_symlink(path, ignored);
  return path;
}

}  // namespace

fs::path existing_spelling(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(path, ignored) || !path.has_relative_path()) return path;
  const fs::path folder = existing_spelling(path.parent_path());
  for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    if (fold_case(entry.path().filename().string()) == fold_case(path.filename().string()))
      return folder / entry.path().filename();
  }
  return folder / path.filename();
}

fs::path path_in_model(std::string name, const fs::path& folder) {
  if (name.empty()) throw Fault({}, "the name of the file is empty");
  std::ranges::replace(name, '\\', '/');
  if (name.starts_with("<prj>:") || name.starts_with(':'))
    name = "MainProject/User Files/" + name.substr(name.find(':') + 1);
  return folder / name;
}

InputFile::InputFile(fs::path path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ >= 0) return;
  const std::string cause = last_system_error();
  throw Fault({}, "cannot read '{}': {}", path_.string(), cause)
      .with_hint(similar_file_hint(path_));
}

InputFile::~InputFile() { close(descriptor_); }

std::size_t InputFile::size() const {
  struct stat status{};
  return fstat(descriptor_, &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
}

bool InputFile::append_to(std::string& text) {
  const std::size_t before = text.size();
  text.resize(before + chunk_bytes);
  ssize_t count = -1;
  while (count < 0) {
    count = read(descriptor_, &text[before], chunk_bytes);
    if (count < 0 && errno != EINTR) {
      throw Fault({}, "cannot read '{}': {}", path_.string(), last_system_error());
    }
  }
  text.resize(before + static_cast<std::size_t>(count));
  return count > 0;
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), target_(end_of_links(path_)) {
  if (names_descriptor(target_) && is_digit(target_.filename().c_str()[0])) {
    // A duplicate descriptor shares the file offset, so earlier output is kept and stays in order.
    std::fflush(stdout);
    descriptor_ = fcntl(std::stoi(target_.filename()), F_DUPFD_CLOEXEC, 0);
    if (descriptor_ < 0) fail();
    return;
  }
  struct stat old{};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (exists ? access(path_.c_str(), W_OK) != 0 : errno == ELOOP) fail();
  if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  std::error_code ignored;  // if this fails, open() reports the error

  if (target_.has_parent_path()) fs::create_directories(target_.parent_path(), ignored);
  temporary_ = target_;
  temporary_.replace_filename(fmt::format(".forecastle-{:08x}.tmp", std::random_device()()));
  listed_.emplace(temporary_);
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
  if (!exists) return;
  // Only root may change a file's owner. Other users can at least keep its group.
  if (fchown(descriptor_, old.st_uid, old.st_gid) != 0)
    std::ignore = fchown(descriptor_, geteuid(), old.st_gid);
  fchmod(descriptor_, old.st_mode);
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  pending_ += text;
  if (pending_.size() >= chunk_bytes) flush();
}

void OutputFile::flush() {
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
  }
  pending_.clear();
}

void OutputFile::commit() {
  flush();
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const {
  throw Fault({}, "cannot write '{}': {}", path_.string(), last_system_error());
}

}  // namespace forecastle::base
