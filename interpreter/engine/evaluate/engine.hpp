// All that a running model has. The runtime's functions take it as their first argument.
#pragma once

#include <atomic>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <tuple>

#include <filesystem>
#include <map>
#include "base/permissions.hpp"
#include "base/stack_guard.hpp"
#include "engine/storage/store.hpp"
#include "language/program/program.hpp"

namespace forecastle::engine {

/// What expressions need from the layer that runs statements.
class Host {
 public:
  virtual ~Host() = default;
  /// Calls a procedure or a function, for a frame of one row.
  virtual double invoke(const language::Call& call, const Frame& row) = 0;
  virtual void warn(const base::Fault& fault) = 0;
  virtual void note(const base::Fault& fault) = 0;
  virtual void diagnose(const Diagnostic& diagnostic) = 0;
  /// Text that the model has for its user.
  virtual void say(std::string_view text) = 0;
};

struct Engine {
  Engine(language::Program& checked, Host& owner) : program(checked), host(owner) {
    store.resize(program.symbols.size());
    strings.intern("");
  }

  /// Warns the first time that a place in the model gives cause.
  void warn_once(const base::Fault& fault) {
    if (warned_.insert(fault.span.data()).second) host.warn(fault);
  }

  /// Whether that place has not yet said the like. A procedure may have several things to tell, and
  /// in a loop its messages differ from their first count or colon on.
  [[nodiscard]] bool is_news(const base::Fault& fault, std::size_t subject = 0) {
    const std::string_view text = fault.what();
    return told_
        .emplace(fault.span.data(), subject, text.substr(0, text.find_first_of("0123456789:")))
        .second;
  }

  [[nodiscard]] bool has_warned(base::Span span) const { return warned_.contains(span.data()); }

  void forget_warnings() {
    warned_.clear();
    told_.clear();
  }
  /// Long loops call this.
  void throw_if_cancelled() const {
    if (is_cancelled.load(std::memory_order_relaxed)) throw base::Cancellation();
  }

  language::Program& program;
  Host& host;
  Store store;
  Scratch scratch;
  TextPool strings{TextPool::Case::matters};
  base::StackGuard stack;
  std::mt19937_64 random;  // NOLINT(cert-msc51-cpp): a run repeats unless the model sets a seed
  /// Statuses of failed solves that the model has not looked at.
  std::set<const language::Symbol*> unread_statuses;
  /// What the user or the host gave a value. Reads, `empty` and top-level assignments leave it
  /// alone.
  std::set<const language::Symbol*> pinned;
  /// For a set, the file that last listed its elements with a row for each.
  std::map<const language::Symbol*, std::string> master_tables;
  base::Permissions permissions;
  std::filesystem::path folder;  ///< that the model's paths are relative to
  std::atomic<bool> is_cancelled = false;

 private:
  std::set<const char*> warned_;
  std::set<std::tuple<const char*, std::size_t, std::string>> told_;
};

/// refresh.cpp: brings a symbol, and what it needs, up to date.
void refresh(Engine& engine, const language::Symbol& symbol);
/// A table over the symbol's sets as they are now, with its default in every cell.
Table fresh_table(Engine& engine, const language::Symbol& symbol);

inline Entry& current(Engine& engine, const language::Symbol& symbol) {
  Entry& entry = engine.store[symbol];
  if (entry.is_stale) refresh(engine, symbol);
  return entry;
}
inline const Table& table_of(Engine& engine, const language::Symbol& symbol) {
  return *current(engine, symbol).table;
}
inline const Members& members_of(Engine& engine, const language::Symbol& set) {
  return *current(engine, set).members;
}

/// Runs `work`, and turns a failed allocation into a Fault that names the symbol.
template <class Work>
decltype(auto) allocating_for(const language::Symbol& symbol, const Work& work) {
  try {
    return work();
  } catch (const TooLarge& large) {
    throw base::Fault({}, "{} would need {:.3g} GB, which is more memory than there is",
                      base::cite(symbol.name), large.bytes / 1e9);
  } catch (const std::bad_alloc&) {
    throw base::Fault({}, "there is not enough memory for {}", base::cite(symbol.name));
  }
}

}  // namespace forecastle::engine
