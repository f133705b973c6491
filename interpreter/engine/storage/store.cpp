#include "engine/storage/store.hpp"

#include <algorithm>

namespace forecastle::engine {

void Store::resize(std::size_t symbol_count) {
  entries_.resize(symbol_count);
  index_.resize(std::min(index_.size(), symbol_count));
  while (index_.size() < symbol_count) index_.push_back(&entries_[index_.size()]);
}

const std::vector<const language::Symbol*>& Store::dependents(const language::Symbol& symbol) {
  const auto [entry, is_new] = dependents_.try_emplace(symbol.id);
  if (is_new) entry->second = language::all_dependents(symbol);
  return entry->second;
}

void Store::touch(const language::Symbol& symbol, Sets sets) {
  // A symbol that is being refreshed was already out of date, and so are its dependents.
  if (symbol.dependents.empty() || (*this)[symbol].is_refreshing) return;
  for (const language::Symbol* dependent : dependents(symbol)) {
    if (sets == Sets::too || !dependent->is(language::SymbolKind::set))
      (*this)[*dependent].is_stale = true;
  }
}

Store::Activation::Activation(Store& store, const language::Symbol& procedure)
    : store_(store), procedure_(procedure), locals_(procedure.procedure().locals) {
  for (const language::Symbol* local : locals_) {
    store.suspended(*local).push_back(std::exchange(store[*local], {}));
  }
}

Store::Activation::~Activation() {
  for (const language::Symbol* local : locals_) {
    std::vector<Entry>& waiting = store_.suspended_.find(local->id)->second;
    store_[*local] = std::move(waiting.back());
    waiting.pop_back();
    // A local's definition may read globals. A procedure can have changed those, but a function
    // cannot.
    if (procedure_.is(language::SymbolKind::procedure)) store_[*local].is_stale = true;
  }
}

Store::Snapshot::~Snapshot() {
  if (kept_) return;
  std::move(entries_.begin(), entries_.end(), store_.entries_.begin());
  store_.suspended_ = std::move(suspended_);
}

}  // namespace forecastle::engine
