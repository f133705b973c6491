#include "transfer/read_table.hpp"

#include <algorithm>
#include <deque>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "engine/evaluate/tuple_batch.hpp"
#include "tables/periods/gaps.hpp"
#include "tables/periods/repeated_rows.hpp"
#include "transfer/across_index.hpp"
#include "transfer/element_column.hpp"
#include "transfer/master_tables.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::transfer {
namespace {

/// An identifier and the columns that fill it. A relation needs no column of values.
struct Target {
  const language::Symbol* symbol = nullptr;
  std::vector<ElementColumn*> keys;
  std::size_t column = 0;
  const std::vector<double>* numbers = nullptr;
  const tables::LabelColumn* strings = nullptr;
  ElementColumn* elements = nullptr;

  void tuple_of(std::size_t row, std::vector<engine::Position>& tuple) const {
    for (std::size_t d = 0; d < keys.size(); ++d) tuple[d] = keys[d]->position(row);
  }

  [[nodiscard]] std::optional<base::Time> clock_time(std::size_t row) const {
    for (const ElementColumn* key : keys) {
      if (const std::optional<base::Time> time = key->clock_time(row)) return time;
    }
    return std::nullopt;
  }
};

class TableReader {
 public:
  TableReader(engine::Engine& engine, std::unique_ptr<tables::RowSource> source,
              const TableRead& read, const TableClause& clause)
      : engine_(engine),
        read_(read),
        clause_(clause),
        aggregation_(clause.table.aggregation()),
        repeats_(aggregation_),
        file_(std::move(source), clause.table),
        views_(read.views.empty() ? views_in_header()
                                  : std::vector(read.views.begin(), read.views.end())) {}

  void run() {
    if (!read_.is_from_host && views_.size() == 1 && !views_[0].value.is(language::ValueKind::set))
      wide_ = find_wide_layout(file_, views_[0], clause_);
    for (const language::View& view : views_) {
      if (read_.is_from_host || !engine_.pinned.contains(language::subject_of(view)))
        add_target(view);
    }
    file_.read();
    apply_filters();
    engine::Store::Snapshot snapshot(engine_.store);
    for (Key& key : keys_) {
      const bool replaces_set = key.reader->is(language::SymbolKind::set) && !read_.merges;
      key.column.resolve_labels(engine_, *key.reader);
      if (!read_.is_from_host)
        check_against_masters(
            engine_,
            {key.column, file_.source().traits.name, read_.span, replaces_set,
             keys_.size() == 1 && !read_.merges && !clause_.absent && key.filter == nullptr});
      if (!aggregation_) key.column.check_fiscal_dates(engine_, read_.span);
      key.column.add_to_set(engine_, replaces_set);
    }
    for (ElementColumn& column : element_values_) {
      column.resolve_labels(engine_, column.set());
      column.add_to_set(engine_, false);
    }
    if (const std::optional<Diagnostic> note = file_.note()) engine_.host.diagnose(*note);
    for (const Target& target : targets_)
      engine::allocating_for(*target.symbol, [&] { fill(target); });
    if (const std::optional<std::string> note = repeats_.note())
      engine_.host.diagnose({Severity::note, {.file = file_.source().traits.name}, *note});
    snapshot.keep();
  }

 private:
  struct Key {
    ElementColumn column;
    const language::Symbol* reader;
    const language::LabelFilter* filter = nullptr;
  };

  void apply_filters() {
    for (Key& key : keys_) {
      if (key.filter != nullptr) key.column.filter(engine_, *key.filter, is_skipped_);
      if (aggregation_ == tables::Aggregation::sum)
        key.column.skip_unfinished(engine_, is_skipped_);
    }
    for (Key& key : keys_) key.column.skip(is_skipped_);
    for (ElementColumn& column : element_values_) column.skip(is_skipped_);
  }

  /// `read from file` without identifiers reads every parameter whose name is a heading.
  std::vector<language::View> views_in_header() {
    std::vector<language::View> views;
    for (const language::Symbol& symbol : engine_.program.symbols) {
      const bool is_readable = symbol.has_table() && !symbol.is_hidden && symbol.owner == nullptr &&
                               !symbol.definition && !symbol.refusal;
      if (is_readable && file_.find_column(std::span(&symbol.name, 1)))
        views.push_back(language::whole_view(symbol, read_.span));
    }
    if (views.empty())
      throw base::Fault({}, "no column of this file has the name of a parameter")
          .at(file_.header_place());
    return views;
  }

  std::size_t column_for(const std::vector<std::string>& headings, std::string_view option) {
    if (const std::optional<std::size_t> column = file_.find_column(headings)) return *column;
    base::NearestName nearest(headings.front());
    std::vector<std::string> cited;
    for (const std::string& heading : file_.header()) nearest.consider(heading);
    for (const std::string& heading : headings) cited.push_back(base::cite(heading));
    throw base::Fault({}, "this file has no column {}", base::join(cited, " or "))
        .at(file_.header_place())
        .with_hint(
            nearest.hint().empty()
                ? fmt::format("name the column in the read statement: where {} := \"...\"", option)
                : nearest.hint());
  }

  ElementColumn* key_for(const language::Binding& binding, const language::Symbol& reader) {
    const std::size_t column =
        read_.is_from_host ? keys_.size()
        : wide_ && wide_->across == &binding
            ? wide_->columns.headings
            : column_for(clause_.for_key(binding),
                         (binding.index != nullptr ? binding.index : binding.set)->name);
    for (Key& key : keys_) {
      if (key.column.column() != column || &key.column.set() != binding.set) continue;
      if (key.filter == nullptr) key.filter = language::filter_for(read_.filters, binding);
      return &key.column;
    }
    return &keys_
                .emplace_back(Key{ElementColumn(file_, column, *binding.set, true), &reader,
                                  language::filter_for(read_.filters, binding)})
                .column;
  }

  void add_target(const language::View& view) {
    if (view.value.is(language::ValueKind::set)) {
      key_for(binding_of(*view.value.type.set), *view.value.type.set);
      return;
    }
    const language::Symbol& symbol = *view.value.symbol();
    Target& target = targets_.emplace_back(Target{&symbol});
    for (const language::Binding& binding : view.domain.bindings) {
      ElementColumn* key = key_for(binding, symbol);
      if (std::ranges::count(target.keys, key) > 0) {
        throw base::Fault({}, "the column {} would serve two indices of {}",
                          base::cite(file_.heading(key->column())), symbol.name)
            .at(file_.header_place())
            .with_hint("name a column for each, as in: where i := \"from\", j := \"to\"");
      }
      target.keys.push_back(key);
    }
    most_keys_ = std::max(most_keys_, symbol.rank());
    const std::vector<std::string> headings = clause_.for_value(view.title);
    const bool has_values = read_.is_from_host ? file_.header().size() > keys_.size()
                                               : wide_ || file_.find_column(headings);
    if (symbol.is(language::SymbolKind::relation) && !has_values) return;
    target.column = read_.is_from_host ? keys_.size()
                    : wide_            ? wide_->columns.cells
                                       : column_for(headings, view.title);
    if (symbol.type.kind == language::ValueKind::number)
      target.numbers = &file_.want_numbers(target.column);
    if (symbol.type.kind == language::ValueKind::string)
      target.strings = &file_.want_labels(target.column);
    if (symbol.type.kind == language::ValueKind::element)
      target.elements =
          &element_values_.emplace_back(file_, target.column, *symbol.type.set, false);
  }

  double value_at(const Target& target, std::size_t row) {
    if (target.strings != nullptr)
      return engine_.strings.intern(target.strings->labels[target.strings->codes[row]]);
    if (target.elements != nullptr) return target.elements->element(row);
    if (target.numbers == nullptr) return 1;
    const double number = (*target.numbers)[row];
    return target.symbol->is(language::SymbolKind::relation)
               ? static_cast<double>(std::abs(number) > 0)
               : number;
  }

  engine::Frame frame_of(const language::Symbol& symbol,
                         const std::vector<engine::Position>& tuple) {
    engine::TupleBatch batch(engine_, symbol);
    batch.add(tuple.data());
    return batch.take();
  }

  [[noreturn]] void refuse_repeat(const Target& target, std::size_t row) {
    std::vector<engine::Position> tuple(target.keys.size());
    std::vector<engine::Position> earlier(tuple.size());
    target.tuple_of(row, tuple);
    std::size_t first = 0;
    for (target.tuple_of(first, earlier); earlier != tuple;) target.tuple_of(++first, earlier);
    const engine::Scratch::Mark mark(engine_.scratch);
    const std::string subject =
        engine::cell_text(engine_, target.symbol->name, frame_of(*target.symbol, tuple), 0);
    throw tables::repeated_row_fault(file_, subject, first, row, target.column)
        .with_hint(read_.is_from_host ? "labels that differ only in case are the same"
                   : target.numbers != nullptr
                       ? "to add such rows up, use: " + clause_.table.spelled("aggregate", "sum")
                       : "");
  }

  /// The fast path, which copies numbers into a dense table in batches. If a key repeats, it clears
  /// the table and returns false, and the caller goes row by row instead.
  static bool scatter(const Target& target, engine::Table& table) {
    const std::span<double> cells = table.dense();
    const std::vector<double>& values = *target.numbers;
    std::array<std::size_t, engine::batch_rows> offsets{};
    bool repeats = false;
    for (std::size_t first = 0; first < values.size() && !repeats; first += engine::batch_rows) {
      const std::size_t count = std::min(engine::batch_rows, values.size() - first);
      offsets.fill(0);
      for (std::size_t d = 0; d < target.keys.size(); ++d) {
        const std::size_t extent = table.extents()[d];
        for (std::size_t k = 0; k < count; ++k)
          offsets[k] =
              (offsets[k] * extent) + static_cast<std::size_t>(target.keys[d]->position(first + k));
      }
      for (std::size_t k = 0; k < count; ++k) __builtin_prefetch(&cells[offsets[k]]);
      for (std::size_t k = 0; k < count; ++k)
        repeats =
            !base::is_undefined(std::exchange(cells[offsets[k]], values[first + k])) || repeats;
    }
    if (repeats) std::ranges::fill(cells, base::undefined);
    return !repeats;
  }

  /// Returns a table of the file's values, with UNDF in each cell for which the file has no row.
  engine::Table listed_values(const Target& target) {
    const language::Symbol& symbol = *target.symbol;
    engine::Table table(engine::table_of(engine_, symbol).extents(), base::undefined);
    if (8 * static_cast<double>(file_.row_count()) >= table.cell_count()) table.dense();
    listed_cells_ = file_.row_count();
    if (is_skipped_.empty() && table.sparse() == nullptr && target.numbers != nullptr &&
        !symbol.table().range.restricts() && !symbol.is(language::SymbolKind::relation) &&
        scatter(target, table))
      return table;
    listed_cells_ = 0;
    // A target with fewer keys than the file has the same value on several rows, which is no error.
    const bool may_repeat = symbol.rank() < most_keys_ || symbol.is(language::SymbolKind::relation);
    const bool may_merge = target.numbers != nullptr && !may_repeat;
    // A sum, a minimum and a maximum need no count of rows, which saves a second table.
    const bool needs_counts =
        aggregation_.value_or(tables::Aggregation::mean) == tables::Aggregation::mean;
    engine::Table counts(table.extents(), 1);
    std::vector<engine::Position> tuple(symbol.rank());
    for (std::size_t row = 0; row < file_.row_count(); ++row) {
      if (!is_skipped_.empty() && is_skipped_[row]) continue;
      target.tuple_of(row, tuple);
      double value = value_at(target, row);
      const double earlier = table.get(tuple.data());
      if (!base::is_undefined(earlier) && may_merge) {
        const double count = counts.get(tuple.data()) + 1;
        if (needs_counts) counts.set(tuple.data(), count);
        const std::optional<double> merged =
            repeats_.merge(earlier, value, count, target.clock_time(row));
        if (!merged) refuse_repeat(target, row);
        value = *merged;
      } else if (!base::is_undefined(earlier) && !(may_repeat && base::identical(earlier, value))) {
        refuse_repeat(target, row);
      }
      listed_cells_ += base::is_undefined(earlier) ? 1 : 0;
      table.set(tuple.data(), value);
      if (!symbol.table().range.restricts()) continue;
      const engine::Scratch::Mark mark(engine_.scratch);
      try {
        engine::require_valid(engine_, symbol, frame_of(symbol, tuple), &value, {});
      } catch (base::Fault& fault) {
        throw std::move(fault).at(file_.place_of(row, target.column));
      }
    }
    return table;
  }

  /// Fills the gaps of each series within the file's span of periods, or warns of them if they have
  /// no value. `time` is the number of the calendar's dimension.
  void fill_or_report_gaps(const Target& target, std::size_t time, engine::Table& table) {
    const std::optional<double> absent =
        tables::gap_value(clause_.absent, aggregation_, target.keys[time]->has_finer_dates());
    std::vector<engine::Position> periods = target.keys[time]->positions();
    std::erase(periods, engine::nowhere);
    const engine::Position first = std::ranges::min(periods);
    const auto span = static_cast<std::size_t>(std::ranges::max(periods) - first) + 1;
    std::vector<std::size_t> extents = table.extents();
    if (static_cast<double>(listed_cells_) ==
        table.cell_count() / static_cast<double>(extents[time]) * static_cast<double>(span))
      return;
    // Collapsing the time dimension gives a table that counts the rows of each series.
    extents[time] = 1;
    engine::Table series(extents, 0);
    std::vector<engine::Position> tuple(extents.size());
    table.for_each([&](const engine::Position* listed, double /*value*/) {
      tuple.assign(listed, listed + tuple.size());
      tuple[time] = 0;
      series.set(tuple.data(), series.get(tuple.data()) + 1);
    });
    std::size_t gap_count = 0;
    std::vector<engine::Position> example;
    const auto has_row = [&](std::size_t t) {
      tuple[time] = first + static_cast<engine::Position>(t);
      return !base::is_undefined(table.get(tuple.data()));
    };
    series.for_each([&](const engine::Position* key, double rows) {
      tuple.assign(key, key + tuple.size());
      const tables::Gaps gaps = tables::find_gaps(span, static_cast<std::size_t>(rows), has_row);
      if (gaps.count == 0) return;
      gap_count += gaps.count;
      if (example.empty()) {
        example = tuple;
        example[time] = first + static_cast<engine::Position>(gaps.first);
      }
      for (std::size_t t = gaps.first; absent && t < span; ++t) {
        if (!has_row(t)) table.set(tuple.data(), *absent);
      }
    });
    if (absent || example.empty() || std::exchange(has_warned_, true)) return;
    const engine::Scratch::Mark mark(engine_.scratch);
    engine_.host.warn(
        base::Fault(
            read_.span,
            "this {} has no row for {} within its dates, such as {}; each is read as NA",
            read_.is_from_host ? "table" : "file", base::counted(gap_count, "period", "periods"),
            engine::cell_text(engine_, target.symbol->name, frame_of(*target.symbol, example), 0))
            .with_hint(read_.is_from_host
                           ? "if no row means 0, add those rows"
                           : "if no row means 0, add: where absent := 0; if the file is meant to "
                             "be sparse, as one of overrides is: where absent := NA"));
  }

  void fill(const Target& target) {
    const language::Symbol& symbol = *target.symbol;
    for (ElementColumn* key : target.keys) key->find_positions(engine_);
    if (target.numbers != nullptr)
      file_.convert_percentages(target.column, dimensionless_scale(&symbol));
    engine::Table table = listed_values(target);
    const auto time =
        std::ranges::find(target.keys, language::Universe::periods,
                          [](const ElementColumn* key) { return key->set().universe(); });
    const bool is_series = time != target.keys.end() && target.numbers != nullptr &&
                           !symbol.is(language::SymbolKind::relation);
    engine::Entry& entry = engine::current(engine_, symbol);
    if (read_.merges && !entry.table->is_untouched()) {
      engine::Table& merged = engine::unshared(entry.table);
      table.for_each(
          [&](const engine::Position* tuple, double value) { merged.set(tuple, value); });
    } else {
      if (is_series && listed_cells_ > 0 && !base::is_na(clause_.absent.value_or(0)) &&
          (clause_.absent || !read_.merges || aggregation_))
        fill_or_report_gaps(target, static_cast<std::size_t>(time - target.keys.begin()), table);
      table.rebase(is_series ? base::not_available
                             : engine::fresh_table(engine_, symbol).background());
      entry.table = std::make_shared<engine::Table>(std::move(table));
    }
    engine_.store.touch(symbol);
  }

  engine::Engine& engine_;
  const TableRead& read_;
  const TableClause& clause_;
  std::optional<tables::Aggregation> aggregation_;
  tables::RepeatedRows repeats_;
  tables::ColumnReader file_;
  std::vector<language::View> views_;
  std::optional<WideLayout> wide_;
  std::deque<Key> keys_;
  std::deque<ElementColumn> element_values_;
  std::vector<Target> targets_;
  std::vector<bool> is_skipped_;  ///< a flag for each row; empty if none is skipped
  std::size_t most_keys_ = 0;     ///< the largest number of keys of any target
  std::size_t listed_cells_ = 0;  ///< how many cells of the current target the file gives
  bool has_warned_ = false;
};

}  // namespace

void read_table(engine::Engine& engine, std::unique_ptr<tables::RowSource> source,
                const TableRead& read, const TableClause& clause) {
  TableReader(engine, std::move(source), read, clause).run();
}

}  // namespace forecastle::transfer
