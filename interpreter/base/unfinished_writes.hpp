// Cleans up when a signal ends the process, so that no temporary file or transaction journal is
// left behind.
#pragma once

#include <atomic>
#include <string>

namespace forecastle::base {

/// Registers a temporary file for abandon_writes() to remove, for the lifetime of this object.
class TemporaryName {
 public:
  explicit TemporaryName(std::string path);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

 private:
  std::string path_;
  std::atomic<const char*>* slot_ = nullptr;
};

/// Marks a database transaction as open. Only a rollback removes its journal, and a signal handler
/// cannot roll back. So a signal is deferred while any OpenJournal exists, and is raised again when
/// the last one is destroyed.
class OpenJournal {
 public:
  OpenJournal();
  OpenJournal(const OpenJournal&) = delete;
  OpenJournal& operator=(const OpenJournal&) = delete;
  ~OpenJournal();

  /// Whether a signal has been deferred, in which case the transaction should roll back.
  [[nodiscard]] static bool is_interrupted();
};

/// Removes the temporary files, and is safe to call from a signal handler. Returns whether the
/// process may end now, which is false if the signal is deferred. A second signal is never
/// deferred.
bool abandon_writes(int signal);

}  // namespace forecastle::base
