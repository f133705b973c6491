#include "transfer/transfer.hpp"

#include <algorithm>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/data_constants.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "language/check/check.hpp"
#include "language/syntax/parse.hpp"
#include "tables/databases/database.hpp"
#include "tables/formats/formats.hpp"
#include "transfer/display.hpp"
#include "transfer/export_data.hpp"
#include "transfer/read_table.hpp"
#include "transfer/write_table.hpp"

namespace forecastle::transfer {
namespace {

namespace fs = std::filesystem;

/// Checking a data file's statements adds hidden symbols to the program. This guard removes them
/// when the file has been read.
class TemporarySymbols {
 public:
  explicit TemporarySymbols(engine::Engine& engine)
      : engine_(engine), count_(engine.program.symbols.size()) {}
  TemporarySymbols(const TemporarySymbols&) = delete;
  TemporarySymbols& operator=(const TemporarySymbols&) = delete;
  ~TemporarySymbols() {
    engine_.program.symbols.resize(count_);
    engine_.store.resize(count_);
  }

 private:
  engine::Engine& engine_;
  std::size_t count_;
};

class DataFileReader {
 public:
  DataFileReader(engine::Engine& engine, const language::statement::Transfer& read)
      : engine_(engine),
        read_(read),
        options_{.merges = read.merges, .cleared = &cleared_, .filters = read.filters} {}

  void run(language::Statement& statement) {
    if (auto* data = std::get_if<language::statement::Data>(&statement.node)) {
      std::erase_if(data->loads, [&](const language::Load& load) {
        return !is_wanted(*load.store.target.symbol());
      });
      if (!data->loads.empty() || read_.views.empty() ||
          std::ranges::any_of(data->members,
                              [&](const auto& set) { return is_wanted(*set.first); })) {
        engine::run_data(engine_, *data, options_);
      }
    } else if (auto* members = std::get_if<language::SetAssignment>(&statement.node)) {
      if (read_.merges) members->mode = language::SetAssignment::Mode::add;
      if (is_wanted(*members->set))
        engine::run_set_assignment(engine_, *members, engine::NewLabels::expected);
    } else if (const auto* assignment = std::get_if<language::Assignment>(&statement.node);
               assignment != nullptr && is_wanted(*assignment->target.symbol())) {
      if (!passes_filters(assignment->target)) return;
      for (std::size_t d = 0; d < assignment->target.operands.size(); ++d)
        add_to_set(assignment->target.symbol()->axis(d), assignment->target.operands[d]);
      if (assignment->value.is(language::ValueKind::element))
        add_to_set(*assignment->target.type.set, assignment->value);
      engine::assign(engine_, *assignment);
    }
  }

 private:
  [[nodiscard]] bool is_wanted(const language::Symbol& symbol) const {
    return !engine_.pinned.contains(&symbol) &&
           (read_.views.empty() ||
            std::ranges::count(read_.views, &symbol, language::subject_of) > 0);
  }

  bool passes_filters(const language::Expr& target) {
    for (std::size_t d = 0; d < target.operands.size(); ++d) {
      const language::Expr& element = target.operands[d];
      if (language::slots_needed(element, limits::bound_indices) > 0) continue;
      if (!engine::passes(engine_,
                          language::filter_for(read_.filters, target.symbol()->shape.bindings[d]),
                          base::unquote(element.span), element.span))
        return false;
    }
    return true;
  }

  void add_to_set(const language::Symbol& set, const language::Expr& element) {
    if (language::slots_needed(element, limits::bound_indices) > 0 || !engine::can_grow(set))
      return;
    const double value = engine::evaluate_scalar(engine_, element);
    engine::add_members(engine_, set, std::span(&value, 1), element.span);
  }

  engine::Engine& engine_;
  const language::statement::Transfer& read_;
  std::set<const language::Symbol*> cleared_;
  engine::LoadOptions options_;
};

void read_data_file(engine::Engine& engine, const language::statement::Transfer& read,
                    const fs::path& path) {
  const base::Source source(path.string(), base::read_source_file(path));
  const TemporarySymbols temporary_symbols(engine);
  try {
    language::syntax::Parsed parsed = language::syntax::parse(source.text());
    if (!parsed.faults.empty()) throw base::Fault(parsed.faults.front());
    language::Block statements = language::check_data_file(parsed.tree, engine.program);
    parsed.tree = {};
    engine.store.resize(engine.program.symbols.size());
    engine::Store::Snapshot snapshot(engine.store);
    DataFileReader reader(engine, read);
    for (language::Statement& statement : statements)
      base::with_fault_span(statement.span, [&] { reader.run(statement); });
    snapshot.keep();
  } catch (base::Fault& fault) {
    if (source.holds(fault.span)) fault.place = source.place_of(fault);
    throw;
  }
}

/// The views for a `write` that names no identifiers. Sets come first, so that reading the file
/// back keeps the order of their elements. Defined identifiers are left out, except in an export to
/// another system, which lacks the definitions. An export leaves out the variables instead.
std::vector<language::View> all_data(const language::Program& program, base::Span span,
                                     bool is_export) {
  std::vector<language::View> views;
  for (const bool sets : {true, false}) {
    for (const language::Symbol& symbol : program.symbols) {
      const bool is_data =
          sets ? symbol.is(language::SymbolKind::set) && (is_export || engine::can_grow(symbol))
               : symbol.has_table() &&
                     (is_export ? !symbol.is(language::SymbolKind::variable) : !symbol.definition);
      if (is_data && !symbol.is_hidden && symbol.owner == nullptr && !symbol.refusal)
        views.push_back(language::whole_view(symbol, span));
    }
  }
  return views;
}

void write_data_file(engine::Engine& engine, std::span<const language::View> views,
                     const fs::path& path, std::string_view format) {
  base::OutputFile file(path);
  if (format == "gams") {
    write_gams(engine, views, file);
  } else if (format == "ampl" || format == "mathprog") {
    write_ampl(engine, views, file);
  } else {
    for (const language::View& view : views)
      file.write(display_text(engine, std::span(&view, 1), std::nullopt) + "\n");
  }
  file.commit();
}

void transfer_table(engine::Engine& engine, const language::statement::Transfer& transfer,
                    const fs::path& path) {
  TableClause clause(engine, transfer.views, transfer.options);
  clause.table.merges = transfer.merges;
  if (!clause.format.empty() && clause.format != "csv")
    throw base::Fault({}, "a {} file is a table, and cannot have the format {}",
                      path.extension().string(), clause.format);
  if (transfer.is_read)
    return read_table(engine, tables::open_rows(path, clause.table),
                      {.views = transfer.views,
                       .merges = transfer.merges,
                       .span = transfer.file.span,
                       .filters = transfer.filters},
                      clause);
  if (transfer.views.empty())
    throw base::Fault({}, "name the identifiers that are to be the columns of this table");
  write_table(engine, transfer.views, clause, *tables::create_table(path, clause.table));
}

/// Whether a file name starts with a string that the caller has set. Such a name may be relative to
/// the caller's folder instead of the model's.
bool is_set_by_caller(engine::Engine& engine, const std::string& name) {
  return std::ranges::any_of(engine.pinned, [&](const language::Symbol* symbol) {
    if (!symbol->has_table() || symbol->rank() > 0 ||
        symbol->type.kind != language::ValueKind::string)
      return false;
    const std::string& value = engine.strings.text(engine::table_of(engine, *symbol).get(nullptr));
    return !value.empty() && name.starts_with(value);
  });
}

fs::path path_of(engine::Engine& engine, const language::statement::Transfer& transfer) {
  std::string name = engine::evaluate_string(engine, transfer.file);
  if (tables::is_odbc_source(name)) {
    if (!engine.permissions.native_code)
      throw base::Fault(
          {}, "the host does not allow this model to load native code, which an ODBC driver is");
    return name;
  }
  fs::path path = base::path_in_model(name, engine.folder);
  if (!transfer.is_read) return path;
  const fs::path beside = base::existing_spelling(path);
  std::error_code absent;
  return !fs::exists(beside, absent) && is_set_by_caller(engine, name) && fs::exists(name, absent)
             ? fs::path(name)
             : beside;
}

/// The format that `where format := ...` or the extension asks for. Empty if neither asks for one.
std::string format_for(engine::Engine& engine, const language::statement::Transfer& transfer,
                       const fs::path& path) {
  for (const language::Option& option : transfer.options) {
    if (base::same_word(option.name, "format"))
      return TableClause(engine, transfer.views, std::span(&option, 1)).format;
  }
  return base::same_word(path.extension().string(), ".gms") && !transfer.is_read ? "gams" : "";
}

}  // namespace

void run_transfer(engine::Engine& engine, const language::statement::Transfer& transfer) {
  const auto is_pinned = [&](const language::View& view) {
    return engine.pinned.contains(language::subject_of(view));
  };
  if (transfer.is_read && !transfer.views.empty() && std::ranges::all_of(transfer.views, is_pinned))
    return;
  if (!(transfer.is_read ? engine.permissions.reading : engine.permissions.writing))
    throw base::Fault({}, "the host does not allow this model to {} files",
                      transfer.is_read ? "read" : "write");
  base::with_fault_span(transfer.file.span, [&] {
    const fs::path path = path_of(engine, transfer);
    if (transfer.merges && !transfer.is_read && !tables::names_database(path))
      throw base::Fault({},
                        "write in merge mode is not supported for a file, but only for a database");
    const std::string format = format_for(engine, transfer, path);
    if (tables::is_table_file(path) || format == "csv")
      return transfer_table(engine, transfer, path);
    engine::warn_of_unknown_options(engine, transfer.options, "format");
    const bool is_foreign = !format.empty() && format != "aimms";
    if (!transfer.is_read)
      return write_data_file(engine,
                             transfer.views.empty()
                                 ? all_data(engine.program, transfer.file.span, is_foreign)
                                 : transfer.views,
                             path, format);
    if (is_foreign) throw base::Fault({}, "the format {} can be written, but not read", format);
    read_data_file(engine, transfer, path);
  });
}

}  // namespace forecastle::transfer
