#include "engine/evaluate/data_constants.hpp"

#include <algorithm>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"

namespace forecastle::engine {
namespace {

using language::Datum;

class Loader {
 public:
  Loader(Engine& engine, const LoadOptions& options) : engine_(engine), options_(options) {}

  void run(const language::statement::Data& data) {
    const bool is_composite = !data.members.empty();
    for (const auto& [set, labels] : data.members) admit(*set, labels, 0, 1, NewLabels::expected);
    for (const language::Load& load : data.loads) {
      const language::Symbol& buffer = *load.buffer;
      for (std::size_t d = 0; d < buffer.rank(); ++d)
        admit(buffer.axis(d), load.keys, d, buffer.rank(), options_.labels);
      const bool has_labels = buffer.type.kind == language::ValueKind::element &&
                              buffer.type.set != engine_.program.integers;
      if (has_labels) admit(*buffer.type.set, load.values, 0, 1, options_.labels);
    }
    Journal journal(engine_);
    for (const language::Load& load : data.loads) {
      Table table = filled_buffer(load);
      const bool adds = is_composite && options_.cleared != nullptr &&
                        !options_.cleared->insert(load.store.target.symbol()).second;
      if (load.clear && !options_.merges && !adds) assign(engine_, *load.clear, journal);
      distribute(engine_, *load.buffer, std::move(table), load.store, journal);
    }
    journal.commit();
    if (snapshot_) snapshot_->keep();
  }

 private:
  /// Adds every `stride`th label, starting at `first`, to the set.
  void admit(const language::Symbol& set, std::span<const Datum> labels, std::size_t first,
             std::size_t stride, NewLabels kind) {
    std::vector<double> absent;
    base::Span span;
    for (std::size_t k = first; k < labels.size(); k += stride) {
      extend_numbered(engine_, set, labels[k].text);
      const double element = require_element(engine_, set, labels[k].text, labels[k].span);
      if (element == language::no_element || members_of(engine_, set).contains(element)) continue;
      if (absent.empty()) span = labels[k].span;
      absent.push_back(element);
    }
    if (absent.empty()) return;
    if (!snapshot_) snapshot_.emplace(engine_.store);
    admit_labels(engine_, set, absent, span, kind);
  }

  double value_of(const language::Type& type, const Datum& datum) {
    if (type.kind == language::ValueKind::string) return engine_.strings.intern(datum.text);
    if (type.kind == language::ValueKind::element)
      return require_element(engine_, *type.set, datum.text, datum.span);
    return base::parse_number(datum.text).value_or(base::undefined);
  }

  Table filled_buffer(const language::Load& load) {
    const language::Symbol& buffer = *load.buffer;
    Table table = fresh_table(engine_, buffer);
    std::vector<Position> tuple(buffer.rank());
    for (std::size_t entry = 0; entry < load.values.size(); ++entry) {
      if (load.values[entry].span.empty()) continue;  // a table's blank cell
      const std::span<const Datum> key =
          std::span(load.keys).subspan(entry * tuple.size(), tuple.size());
      for (std::size_t d = 0; d < tuple.size(); ++d) {
        tuple[d] =
            members_of(engine_, buffer.axis(d))
                .position(require_element(engine_, buffer.axis(d), key[d].text, key[d].span));
        if (tuple[d] == nowhere)
          throw not_a_member(engine_, buffer.axis(d), key[d].text, key[d].span);
      }
      if (!base::is_undefined(table.get(tuple.data()))) {
        std::vector<std::string> labels;
        for (const Datum& label : key) labels.push_back(base::cite(label.text));
        throw base::Fault(load.values[entry].span, "{}({}) is given twice", buffer.name,
                          base::join(labels, ", "));
      }
      table.set(tuple.data(), value_of(buffer.type, load.values[entry]));
    }
    return table;
  }

  Engine& engine_;
  const LoadOptions& options_;
  std::optional<Store::Snapshot> snapshot_;  ///< taken before the first set changes
};

language::Load filtered(Engine& engine, const language::Load& load,
                        std::span<const language::LabelFilter> filters) {
  const language::Symbol& symbol = *load.store.target.symbol();
  language::Load kept{.buffer = load.buffer, .clear = load.clear, .store = load.store};
  for (std::size_t entry = 0; entry < load.values.size(); ++entry) {
    const std::span<const Datum> key =
        std::span(load.keys).subspan(entry * load.buffer->rank(), load.buffer->rank());
    bool is_kept = true;
    for (std::size_t d = 0; d < symbol.rank(); ++d) {
      const language::Expr& element = load.store.target.operands[d];
      const auto* index = element.as<language::node::Index>();
      const Datum label =
          index != nullptr ? key[index->slot] : Datum{base::unquote(element.span), element.span};
      is_kept = is_kept && passes(engine, language::filter_for(filters, symbol.shape.bindings[d]),
                                  label.text, label.span);
    }
    if (!is_kept) continue;
    kept.keys.insert(kept.keys.end(), key.begin(), key.end());
    kept.values.push_back(load.values[entry]);
  }
  return kept;
}

}  // namespace

void run_data(Engine& engine, const language::statement::Data& data, const LoadOptions& options) {
  if (options.filters.empty()) return Loader(engine, options).run(data);
  language::statement::Data kept;
  for (const language::Load& load : data.loads)
    kept.loads.push_back(filtered(engine, load, options.filters));
  // Only the rows that pass the filters add their labels to the sets.
  for (const auto& [set, labels] : data.members)
    kept.members.emplace_back(set, std::vector<Datum>());
  Loader(engine, options).run(kept);
}

}  // namespace forecastle::engine
