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
  /// For a calendar without dates: those of the table that was read, and what it was read into.
  std::optional<std::pair<base::Time, base::Time>> data_span;
  const language::Symbol* spanned_by = nullptr;
  /// The periods by their labels in lower case, filled when a label is first looked up.
  std::unordered_map<std::string, double> periods;
};

/// The data is shared with snapshots, and copied before a write if it still is.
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

  /// What all_dependents gives, remembered.
  const std::vector<const language::Symbol*>& dependents(const language::Symbol& symbol);
  /// Marks what depends on a symbol as out of date. While a statement holds positions in sets, it
  /// leaves those out, since a set that is brought up to date may move its elements.
  enum class Sets : bool { too, not_yet };
  void touch(const language::Symbol& symbol, Sets sets = Sets::too);

  /// Gives a procedure fresh locals while it lives, and then puts the earlier ones back.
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
  /// The entries of a local in the calls that wait for the current one; or of a global, the one
  /// that the host gave it. They follow changes of the global sets.
  std::vector<Entry>& suspended(const language::Symbol& local) { return suspended_[local.id]; }

  /// Puts all data back as it was when this was made, unless keep() has been called.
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
