#include "tables/series/series_columns.hpp"

#include <algorithm>
#include <functional>

#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/wide_layout.hpp"
#include "tables/series/driver_column.hpp"
#include "tables/series/key_evidence.hpp"
#include "tables/series/sold_out_column.hpp"

namespace forecastle::tables {
namespace {

constexpr std::string_view time_headings =
    "ds t time date period year quarter month week day hour timestamp datum periode monat fecha";
constexpr std::string_view key_headings =
    "id key series sku item product article part store shop site customer code material";
/// Headings with these words are different measures of one item. They are not the series of a wide
/// table.
constexpr std::string_view measure_words =
    "sales sold units quantity qty demand value amount price cost revenue returns volume orders "
    "stock";

class ColumnSearch {
 public:
  explicit ColumnSearch(ColumnReader& file) : file_(file) {
    for (std::size_t k = 0; k < header().size(); ++k) {
      if (!header()[k].empty() || !file_.content(k).is_numbers()) unassigned_.push_back(k);
    }
  }

  SeriesColumns run(const ColumnChoice& choice) {
    for (const std::string& key : choice.keys) columns_.keys.push_back(take_named(key, "--id"));
    for (const std::string& name : choice.regressors)
      columns_.regressors.push_back(take_named(name, "--regressor"));
    std::vector<std::size_t> groups;
    for (const std::string& nesting : choice.hierarchies) {
      std::vector<std::size_t>& columns = columns_.nestings.emplace_back();
      for (const std::string_view name : base::split(nesting, '/')) {
        const std::size_t column = take_group(std::string(base::trim(name)), "--hierarchy", groups);
        if (std::ranges::count(groups, column) > 1)
          throw base::UsageError(
              fmt::format("--hierarchy has the column {} twice", base::cite(name)));
        columns.push_back(column);
      }
    }
    if (!choice.pool.empty()) columns_.pool = take_group(choice.pool, "--pool-by", groups);
    if (!choice.predecessor.empty())
      columns_.predecessor = take_named(choice.predecessor, "--replaces");
    if (!choice.sold_out.empty()) columns_.sold_out = take_named(choice.sold_out, "--sold-out");
    take_series(choice);
    if (file_.is_wide() && columns_.sold_out)
      throw base::UsageError(
          "--sold-out needs a row for each series and period, and this table is wide");
    if (choice.has_no_keys) columns_.keys.clear();
    columns_.has_guessed_keys = choice.keys.empty() && !choice.has_no_keys && groups.empty() &&
                                !columns_.predecessor && !file_.is_wide();
    if (file_.is_wide() && !columns_.regressors.empty() && columns_.time >= header().size())
      throw base::UsageError(
          "--regressor needs a row for each period, and this table has a column for each");
    place_groups(groups, choice);
    std::vector<std::string> unused = choice.others;
    for (const std::size_t k : unassigned_) unused.push_back(header()[k]);
    std::ranges::copy_if(unused, std::back_inserter(columns_.unused_drivers), names_a_driver);
    for (const std::size_t k : columns_.keys) unused.push_back(file_.heading(k));
    if (const auto found = std::ranges::find_if(unused, names_stock_outs);
        found != unused.end() && !columns_.sold_out)
      columns_.unused_sold_out = *found;
    return columns_;
  }

 private:
  /// A column that groups the series may be a key too.
  std::size_t take_group(const std::string& name, std::string_view flag,
                         std::vector<std::size_t>& groups) {
    const std::optional<std::size_t> column = file_.find_column(std::span(&name, 1));
    const bool is_known =
        column &&
        std::ranges::count(columns_.keys, *column) + std::ranges::count(groups, *column) > 0;
    return groups.emplace_back(is_known ? *column : take_named(name, flag));
  }

  /// The columns of a hierarchy become keys. So does the pool's column, unless the user has named
  /// the keys; it is then an attribute.
  void place_groups(std::span<const std::size_t> groups, const ColumnChoice& choice) {
    std::vector<std::size_t>& keys = columns_.keys;
    for (std::size_t k = 0; k < groups.size(); ++k) {
      const bool is_pool = columns_.pool && k + 1 == groups.size();
      if (std::ranges::count(keys, groups[k]) > 0) continue;
      (is_pool && !choice.keys.empty() ? columns_.attributes : keys).push_back(groups[k]);
    }
    if (choice.keys.empty() && !groups.empty()) std::ranges::sort(keys);
    if (columns_.predecessor) columns_.attributes.push_back(*columns_.predecessor);
    std::vector<std::size_t> labels = keys;
    labels.insert(labels.end(), columns_.attributes.begin(), columns_.attributes.end());
    const auto renumber = [&](std::size_t& column) {
      column = static_cast<std::size_t>(std::ranges::find(labels, column) - labels.begin());
    };
    for (std::vector<std::size_t>& nesting : columns_.nestings)
      std::ranges::for_each(nesting, renumber);
    if (columns_.pool) renumber(*columns_.pool);
    if (columns_.predecessor) renumber(*columns_.predecessor);
  }

  /// Finds the columns of the time, the values, and any keys that the user did not name.
  void take_series(const ColumnChoice& choice) {
    std::vector<std::size_t> periods = period_columns(file_);
    // An update may bring a single period, so after an earlier run one date in the header makes a
    // table wide.
    if (periods.empty() && !choice.known_keys.empty() && looks_like_date(header().back()))
      periods = {header().size() - 1};
    if (!periods.empty() &&
        !file_.find_column(std::span(&choice.time, choice.time.empty() ? 0 : 1))) {
      take_periods_across(std::move(periods), choice);
      return;
    }
    const auto is_data = [](const std::string& heading) {
      return base::parse_number(heading) || looks_like_date(heading);
    };
    if (!choice.is_wide &&
        (is_data(header().front()) || std::ranges::any_of(header(), looks_like_date) ||
         (header().size() <= 3 && std::ranges::any_of(header(), is_data))))
      fail("it needs a row that names the columns, above the data",
           "if a later line does, give its number with --header-row");
    if (!choice.time.empty()) columns_.time = take_named(choice.time, "--time");
    if (!choice.value.empty()) columns_.value = take_named(choice.value, "--value");
    if (!columns_.time && header().size() > 1) columns_.time = take_time();
    if (const auto remarks = matching([&](std::size_t k) { return is_remark(k); });
        remarks.size() < unassigned_.size() || !choice.value.empty()) {
      for (const std::size_t k : remarks) {
        std::erase(unassigned_, k);
        file_.note_unused_column(k);
      }
    }
    // Beside a column of dates, numeric columns such as year and month are parts of the date, and
    // not values.
    if (columns_.time && *columns_.time < header().size() &&
        file_.content(*columns_.time).is_dates() &&
        unassigned_.size() > named("year quarter month week day weekday").size())
      std::erase_if(unassigned_, [&](std::size_t k) {
        return file_.content(k).is_numbers() &&
               base::is_one_of(header()[k], "year quarter month week day weekday");
      });
    if (choice.value.empty()) take_values(choice);
    if (choice.keys.empty()) {
      const std::vector<std::size_t> keys =
          matching([&](std::size_t k) { return is_key(k) && !header()[k].empty(); });
      columns_.keys.insert(columns_.keys.begin(), keys.begin(), keys.end());
      for (const std::size_t k : keys) std::erase(unassigned_, k);
    }
  }

  [[nodiscard]] const std::vector<std::string>& header() const { return file_.header(); }

  [[nodiscard]] base::Fault fault(std::string_view ambiguity, std::string hint) const {
    return base::Fault({}, "this file cannot be read as series: {}", ambiguity)
        .at(file_.header_place())
        .with_hint(std::move(hint));
  }
  [[noreturn]] void fail(std::string_view ambiguity, std::string hint) const {
    throw fault(ambiguity, std::move(hint));
  }

  [[nodiscard]] bool is_remark(std::size_t k) const {
    return base::is_one_of(header()[k], "remark remarks comment comments note notes");
  }

  [[nodiscard]] bool is_key(std::size_t k) const {
    const std::string heading = base::fold_case(header()[k]);
    return !file_.content(k).is_numbers() || base::is_one_of(heading, key_headings) ||
           names_a_key(heading) || header()[k].ends_with("ID") || heading.ends_with("_id") ||
           heading.ends_with(" id");
  }

  [[nodiscard]] std::vector<std::size_t> matching(
      const std::function<bool(std::size_t)>& test) const {
    std::vector<std::size_t> found;
    std::ranges::copy_if(unassigned_, std::back_inserter(found), test);
    return found;
  }

  [[nodiscard]] std::vector<std::size_t> named(std::string_view words) const {
    return matching([&](std::size_t k) { return base::is_one_of(header()[k], words); });
  }

  std::size_t take_named(const std::string& name, std::string_view flag) {
    const std::optional<std::size_t> column = file_.find_column(std::span(&name, 1));
    if (!column)
      throw base::Fault({}, "this file has no column {}, which {} names", base::cite(name), flag)
          .at(file_.header_place())
          .with_hint("it has " + base::join(header(), ", "));
    if (std::erase(unassigned_, *column) == 0)
      throw base::UsageError(
          fmt::format("{}: the column {} has another role already", flag, base::cite(name)));
    return *column;
  }

  std::size_t take_only(const std::vector<std::size_t>& candidates, std::string_view role,
                        std::string_view option, std::string_view other_remedy = "") {
    std::vector<std::string> names;
    for (const std::size_t k : candidates) names.push_back(base::cite(header()[k]));
    const std::string hint = fmt::format("name the column with --{}{}", option, other_remedy);
    if (names.empty()) fail(fmt::format("no column looks like {}", role), hint);
    const std::size_t likeliest =
        std::ranges::max(candidates, {}, [&](std::size_t k) { return likelihood(header()[k]); });
    if (names.size() > 1) {
      const std::string ambiguity =
          fmt::format("{} could each be {}", base::join(names, " and "), role);
      columns_.ambiguity =
          columns_.ambiguity
              ? fault(fmt::format("{}; {}", first_ambiguity_, ambiguity), "name each column")
              : fault(ambiguity, hint);
      first_ambiguity_ = ambiguity;
      columns_.likely_options.push_back(file_.options().spelled(option, header()[likeliest]));
    }
    std::erase(unassigned_, likeliest);
    return likeliest;
  }

  /// Ranks candidate headings. A planner prefers quantities to money, and the order date to the
  /// shipping or due date.
  static int likelihood(const std::string& heading) {
    const std::string folded = base::fold_case(heading);
    const auto has = [&](std::string_view words) {
      return std::ranges::any_of(base::split(words, ' '), [&](std::string_view word) {
        return folded.find(word) != std::string::npos;
      });
    };
    if (has("price cost ship due yoy diff")) return -1;
    return has("quantity qty units sold demand menge") ? 3
           : has("sales volume date")                  ? 2
           : has("revenue amount total value")         ? 1
                                                       : 0;
  }

  /// Unpivots a table with a column for each period. The keys are the columns before the periods,
  /// or if there are none, the key-like columns after them.
  void take_periods_across(std::vector<std::size_t> periods, const ColumnChoice& choice) {
    for (std::size_t k = 0; choice.keys.empty() && k < periods.front(); ++k) {
      if ((!file_.content(k).is_empty() || is_key(k)) && !is_remark(k) &&
          k != columns_.predecessor &&
          (!header()[k].empty() || (columns_.keys.empty() && k + 1 == periods.front())))
        columns_.keys.push_back(k);
    }
    if (columns_.keys.empty())
      columns_.keys =
          matching([&](std::size_t k) { return k > periods.back() && is_key(k) && !is_remark(k); });
    unassigned_.clear();
    const auto [headings, cells] = unpivot_beside_keys(file_, std::move(periods), columns_.keys,
                                                       choice.time.empty() ? "ds" : choice.time,
                                                       choice.value.empty() ? "y" : choice.value);
    columns_.time = headings;
    columns_.value = cells;
  }

  std::size_t take_time() {
    std::vector<std::size_t> found = named("ds");
    if (found.empty()) found = matching([&](std::size_t k) { return file_.content(k).is_dates(); });
    if (found.empty()) found = named(time_headings);
    const std::vector<std::size_t> years = matching([&](std::size_t k) {
      return base::is_one_of(header()[k], "year fy fiscal_year fiscalyear") ||
             base::same_word(header()[k], "fiscal year");
    });
    if (found.size() == 1 && years.size() == 1 && found != years &&
        !file_.content(found[0]).is_dates())
      found.push_back(years[0]);
    std::vector<std::size_t> parts = years;
    for (const std::size_t k : named("quarter month week period")) parts.push_back(k);
    for (const std::size_t k : named("day")) parts.push_back(k);
    const bool is_in_parts = found.size() > 1 && found.size() == parts.size() && !years.empty() &&
                             named("quarter month week period").size() == 1 &&
                             !file_.content(parts[1]).is_dates();
    if (!is_in_parts) return take_only(found, "the time", "time");
    for (const std::size_t k : parts) std::erase(unassigned_, k);
    return file_.join_date(std::move(parts));
  }

  void take_values(const ColumnChoice& choice) {
    std::vector<std::size_t> found = named(choice.is_wide ? "" : "y");
    if (found.empty())
      found = unassigned_.size() == 1 ? unassigned_
                                      : matching([&](std::size_t k) { return !is_key(k); });
    // Uncalculated formulas count as words. Choosing such a column lets the reader report the real
    // cause.
    if (found.empty())
      found = matching([&](std::size_t k) { return file_.content(k).formulas > 0; });
    const auto names_measure = [&](std::size_t k) {
      std::string heading = header()[k];
      std::ranges::replace(heading, '_', ' ');
      return std::ranges::any_of(base::split(heading, ' '), [](std::string_view word) {
        return base::is_one_of(word, measure_words);
      });
    };
    const bool is_plainly_wide = found.size() > 2 && found.size() == unassigned_.size() &&
                                 columns_.keys.empty() &&
                                 std::ranges::none_of(found, names_measure);
    if (found.empty() || !(choice.is_wide || is_plainly_wide) || columns_.time >= header().size()) {
      columns_.value = take_only(found, "the values", "value",
                                 found.size() > 1 && found.size() == unassigned_.size()
                                     ? ", or forecast each with --wide"
                                     : "");
      return;
    }
    for (const std::size_t k : found) std::erase(unassigned_, k);
    if (ends_with_total(file_, found)) {
      file_.note_unused_column(found.back());
      found.pop_back();
    }
    if (!choice.is_wide) file_.guesses.emplace_back("with a series in each column");
    const auto [headings, cells] = file_.unpivot(std::move(found), "unique_id", "y");
    columns_.keys.push_back(headings);
    columns_.value = cells;
  }

  ColumnReader& file_;
  std::vector<std::size_t> unassigned_;  ///< the columns that have no role yet
  SeriesColumns columns_;
  std::string first_ambiguity_;
};

}  // namespace

SeriesColumns find_series_columns(ColumnReader& file, const ColumnChoice& choice) {
  const auto is_there = [&](const std::string& name) {
    return file.find_column(std::span(&name, 1)).has_value();
  };
  ColumnChoice full = choice;
  if (full.keys.empty() && !full.has_no_keys && std::ranges::all_of(choice.known_keys, is_there))
    full.keys = choice.known_keys;
  if (full.value.empty() && !full.is_wide && !choice.known_value.empty() &&
      is_there(choice.known_value))
    full.value = choice.known_value;
  return ColumnSearch(file).run(full);
}

}  // namespace forecastle::tables
