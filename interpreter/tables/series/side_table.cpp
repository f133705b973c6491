#include "tables/series/side_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "tables/periods/date_column.hpp"
#include "tables/periods/repeated_rows.hpp"

namespace forecastle::tables {
namespace {

/// The options for a side table. Options such as the separator and the sheet describe only the
/// history's own file.
TableOptions side_table_options(const TableOptions& options) {
  return {.caller = options.caller, .date_format = options.date_format};
}

}  // namespace

SideTable::SideTable(std::unique_ptr<RowSource> source, const SeriesTable& table)
    : file_(std::move(source), side_table_options(table.file().options())),
      table_(table),
      unassigned_(file_.header().size()) {
  std::iota(unassigned_.begin(), unassigned_.end(), 0);
}

std::optional<std::size_t> SideTable::take(std::string_view names) {
  for (const std::string_view name : base::split(names, '|')) {
    const std::array one{std::string(name)};
    if (const auto column = file_.find_column(one); column && std::erase(unassigned_, *column) > 0)
      return column;
  }
  return {};
}

std::optional<std::size_t> SideTable::take_dates(std::string_view names) {
  if (const std::optional<std::size_t> named = take(names)) return named;
  const auto dated =
      std::ranges::find_if(unassigned_, [&](std::size_t k) { return file_.content(k).is_dates(); });
  if (dated == unassigned_.end()) return {};
  const std::size_t column = *dated;
  unassigned_.erase(dated);
  return column;
}

void SideTable::read() {
  std::vector<const LabelColumn*> labels;
  const std::vector<std::string> headings = table_.label_headings();
  for (std::size_t k = 0; k < headings.size(); ++k) {
    if (const std::optional<std::size_t> column = take(headings[k])) {
      keys_.push_back(k);
      labels.push_back(&file_.want_labels(*column));
    }
  }
  for (const std::size_t k : unassigned_) file_.note_unused_column(k);
  file_.read();
  for (std::size_t row = 0; row < file_.row_count(); ++row) {
    std::vector<std::string> keys;
    std::vector<bool> blanks;
    for (const LabelColumn* column : labels)
      blanks.push_back(
          keys.emplace_back(table_.folded(column->labels[column->codes[row]])).empty());
    rows_[blanks][keys].push_back(row);
  }
}

std::optional<Diagnostic> SideTable::doubt() const {
  const std::vector<std::string> headings = table_.key_headings();
  if (unassigned_.empty() || !keys_.empty() || headings.empty() || table_.size() < 2)
    return std::nullopt;
  return Diagnostic{
      Severity::warning,
      {.file = file_.source().traits.name},
      fmt::format("each of these rows applies to all series, and the column {} is not used",
                  base::cite(file_.heading(unassigned_[0]))),
      fmt::format("if it names the series, call it {}; if not, leave it out",
                  base::cite(headings[0]))};
}

std::vector<Stamp> SideTable::times_in(std::size_t column) {
  const LabelColumn& labels = file_.want_labels(column);
  const std::optional<base::PeriodNames>& names = table_.timeline().names();
  std::vector<Stamp> stamps =
      names ? std::vector<Stamp>(labels.labels.size()) : read_dates(file_, column, std::nullopt);
  for (std::size_t k = 0; k < stamps.size(); ++k) {
    const std::optional<std::int64_t> number =
        names ? names->number_of(labels.labels[k]) : std::nullopt;
    if (number) stamps[k].value = *number;
    if (labels.labels[k].empty() ||
        (names ? number.has_value()
               : stamps[k].precision.has_value() == table_.timeline().has_dates()))
      continue;
    throw base::Fault({}, "{} does not match the history, which is in {}",
                      base::cite(labels.labels[k]), table_.timeline().describe())
        .at(file_.place_of(labels.first_rows[k], column));
  }
  return stamps;
}

std::vector<std::size_t> SideTable::rows_for(std::size_t series) const {
  std::vector<std::size_t> found;
  // Rows with blank keys come first, so that a series' own rows override them.
  for (auto kind = rows_.rbegin(); kind != rows_.rend(); ++kind) {
    std::vector<std::string> keys;
    for (std::size_t k = 0; k < keys_.size(); ++k)
      keys.push_back(kind->first[k] ? "" : table_.folded(table_.label(series, keys_[k])));
    if (const auto rows = kind->second.find(keys); rows != kind->second.end())
      found.insert(found.end(), rows->second.begin(), rows->second.end());
  }
  return found;
}

void SideTable::require_single_rows(std::span<const std::int64_t> ticks,
                                    std::size_t time_column) const {
  for (const auto& [blanks, kind] : rows_) {
    for (const auto& [keys, rows] : kind) {
      std::map<std::int64_t, std::size_t> firsts;
      for (const std::size_t row : rows) {
        const auto [first, is_new] = firsts.try_emplace(ticks[row], row);
        if (is_new) continue;
        throw repeated_row_fault(file_, table_.timeline().label(ticks[row]), first->second, row,
                                 time_column)
            .with_hint("keys need the headings that they have in the history");
      }
    }
  }
}

}  // namespace forecastle::tables
