#include "base/unfinished_writes.hpp"

#include <unistd.h>

#include <array>
#include <csignal>

namespace forecastle::base {
namespace {

// A signal handler can only reach globals, and must not take a lock. A fixed array is enough: the
// command has few files open at a time, and a host with more has its own signal handler.
std::array<std::atomic<const char*>, 16> temporary_names;
std::atomic<int> open_journals = 0;
std::atomic<int> waiting_signal = 0;

}  // namespace

TemporaryName::TemporaryName(std::string path) : path_(std::move(path)) {
  for (std::atomic<const char*>& slot : temporary_names) {
    const char* free = nullptr;
    if (slot_ == nullptr && slot.compare_exchange_strong(free, path_.c_str())) slot_ = &slot;
  }
}

TemporaryName::~TemporaryName() {
  if (slot_ != nullptr) *slot_ = nullptr;
}

OpenJournal::OpenJournal() { ++open_journals; }

OpenJournal::~OpenJournal() {
  if (--open_journals == 0 && is_interrupted()) std::raise(waiting_signal);
}

bool OpenJournal::is_interrupted() { return waiting_signal != 0; }

bool abandon_writes(int signal) {
  if (open_journals > 0 && waiting_signal.exchange(signal) == 0) return false;
  for (const std::atomic<const char*>& slot : temporary_names) {
    if (const char* path = slot) unlink(path);
  }
  return true;
}

}  // namespace forecastle::base
