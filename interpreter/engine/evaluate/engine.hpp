// The whole state of a running model. The engine's functions take it as their first argument.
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
  /// Shows a message from the model to its user.
  virtual void say(std::string_view text) = 0;
};

struct Engine {
  Engine(language::Program& checked, Host& owner) : program(checked), host(owner) {
    store.resize(program.symbols.size());
    strings.intern("");
  }

  /// Passes a warning to the host, unless its place in the model has already given one.
  void warn_once(const base::Fault& fault) {
    if (warned_.insert(fault.span.data()).second) host.warn(fault);
  }

  /// Whether the fault's place has not yet given a similar message, which this call then records.
  /// One procedure call may give several different messages. Messages count as similar if they
  /// agree up to their first digit or colon, since that is where repeats in a loop start to differ.
  [[nodiscard]] bool is_new_message(const base::Fault& fault, std::size_t subject = 0) {
    const std::string_view text = fault.what();
    return shown_messages_
        .emplace(fault.span.data(), subject, text.substr(0, text.find_first_of("0123456789:")))
        .second;
  }

  [[nodiscard]] bool has_warned(base::Span span) const { return warned_.contains(span.data()); }

  void forget_warnings() {
    warned_.clear();
    shown_messages_.clear();
  }
  /// Long loops must call this regularly.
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
  /// The ProgramStatus of each failed solve that the model has not read yet.
  std::set<const language::Symbol*> unread_statuses;
  /// The identifiers that the user or the host has given a value. Reads, `empty` and top-level
  /// assignments leave them unchanged.
  std::set<const language::Symbol*> pinned;
  /// The master table of each set: the last file that listed its elements with one row for each.
  std::map<const language::Symbol*, std::string> master_tables;
  base::Permissions permissions;
  std::filesystem::path folder;  ///< the folder that the model's paths are relative to
  std::atomic<bool> is_cancelled = false;

 private:
  std::set<const char*> warned_;
  std::set<std::tuple<const char*, std::size_t, std::string>> shown_messages_;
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
