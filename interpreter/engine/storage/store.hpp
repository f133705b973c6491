// The data of all symbols, and which of it is out of date.
#pragma once

#include <cassert>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/storage/members.hpp"
#include "engine/storage/table.hpp"
#include "engine/storage/text_pool.hpp"
#include "language/program/symbol.hpp"

namespace forecastle::engine {

struct CalendarState {
  std::string format;
  /// A calendar without dates takes its first and last date from a table that is read. `spanned_by`
  /// is the identifier that the table was read into.
  std::optional<std::pair<base::Time, base::Time>> data_span;
  const language::Symbol* spanned_by = nullptr;
  /// The periods by their labels in lower case, filled when a label is first looked up.
  std::unordered_map<std::string, double> periods;
};

/// One symbol's data. It is copy-on-write: snapshots share it, and unshared() copies it before a
/// write if they still do.
struct Entry {
  std::shared_ptr<Table> table;
  std::shared_ptr<Members> members;
  std::shared_ptr<CalendarState> calendar;
  bool is_stale = true;
  bool is_refreshing = false;
};

template <class Data>
Data& unshared(std::shared_ptr<Data>& data) {
  if (data.use_count() > 1) data = std::make_shared<Data>(*data);
  return *data;
}

class Store {
 public:
  /// Makes room for the symbols that a program has now. Entries never move.
  void resize(std::size_t symbol_count);

  Entry& operator[](const language::Symbol& symbol) {
    assert(symbol.id < index_.size());  // a data file adds symbols, and resize() must follow
    return *index_[symbol.id];
  }
  TextPool& labels(const language::Symbol& set) { return labels_[set.root().id]; }

  /// The result of all_dependents(), cached.
  const std::vector<const language::Symbol*>& dependents(const language::Symbol& symbol);
  /// touch() marks everything that depends on a symbol as out of date. A statement that holds
  /// positions in sets passes `not_yet` to exclude sets, since refreshing a set may move its
  /// elements.
  enum class Sets : bool { too, not_yet };
  void touch(const language::Symbol& symbol, Sets sets = Sets::too);

  /// Gives a procedure fresh locals for the lifetime of this object, and then restores the previous
  /// ones.
  class Activation {
   public:
    Activation(Store& store, const language::Symbol& procedure);
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;
    ~Activation();

   private:
    Store& store_;
    const language::Symbol& procedure_;
    std::span<const language::Symbol* const> locals_;
  };
  /// The entries of a symbol that are set aside. A local has one for each outer call that is in
  /// progress, and a global has the one that the host gave it. They are updated when a global set
  /// changes.
  std::vector<Entry>& suspended(const language::Symbol& local) { return suspended_[local.id]; }

  /// Restores all data on destruction to what it was on construction, unless keep() was called.
  class Snapshot {
   public:
    explicit Snapshot(Store& store)
        : store_(store), entries_(store.entries_), suspended_(store.suspended_) {}
    Snapshot(const Snapshot&) = delete;
    Snapshot& operator=(const Snapshot&) = delete;
    ~Snapshot();
    void keep() { kept_ = true; }

   private:
    Store& store_;
    std::deque<Entry> entries_;
    std::map<std::size_t, std::vector<Entry>> suspended_;
    bool kept_ = false;
  };

 private:
  std::deque<Entry> entries_;
  std::vector<Entry*> index_;
  std::map<std::size_t, std::vector<Entry>> suspended_;
  std::unordered_map<std::size_t, TextPool> labels_;
  std::unordered_map<std::size_t, std::vector<const language::Symbol*>> dependents_;
};

}  // namespace forecastle::engine
