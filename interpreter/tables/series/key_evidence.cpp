#include "tables/series/key_evidence.hpp"

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/timeline.hpp"

namespace forecastle::tables {
namespace {

/// A partition of the rows. The groups are numbered from 0.
struct RowGroups {
  std::vector<std::uint32_t> of_row;
  std::size_t count = 1;

  /// Splits each group by the rows' codes. A counting sort makes this linear in the number of rows.
  [[nodiscard]] RowGroups split_by(std::span<const std::uint32_t> codes) const {
    std::vector<std::uint32_t> starts(std::ranges::max(codes) + 2);
    for (const std::uint32_t code : codes) ++starts[code + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::uint32_t> order(codes.size());
    for (std::uint32_t row = 0; row < codes.size(); ++row) order[starts[codes[row]]++] = row;
    RowGroups finer{std::vector<std::uint32_t>(codes.size()), 0};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> latest(count, {UINT32_MAX, 0});
    for (const std::uint32_t row : order) {
      auto& [code, group] = latest[of_row[row]];
      if (std::exchange(code, codes[row]) != codes[row])
        group = static_cast<std::uint32_t>(finer.count++);
      finer.of_row[row] = group;
    }
    return finer;
  }
};

class KeyFinder {
 public:
  KeyFinder(ColumnReader& file, const RowTimes& times)
      : file_(file), times_(times), all_{std::vector<std::uint32_t>(times.codes.size())} {}

  KeyEvidence run(std::span<const std::size_t> candidates) {
    std::vector<std::size_t> open(candidates.begin(), candidates.end());
    const RowGroups dates = all_.split_by(times_.codes);
    if (!times_.are_summed &&
        std::ranges::none_of(open, [&](std::size_t k) { return has_blanks(k); }) &&
        is_grid(open, dates, open.size() > 1))
      return {open};
    std::erase_if(open, [&](std::size_t k) {
      return !is_named(k) && (looks_like_order_number(k) || describes_the_date(k, dates));
    });
    const bool are_transactions = times_.are_summed || groups_by(open, dates).count < rows() ||
                                  (!times_.may_be_sparse && is_scattered(open));
    KeyEvidence found{.are_transactions = are_transactions};
    if (are_transactions)
      std::erase_if(open, [&](std::size_t k) { return !is_named(k) && is_time_like(k); });

    // The core is a minimal set of columns that separates the rows as finely as all the candidates
    // do. Columns are removed greedily, and the likeliest keys are tried last.
    std::vector<std::size_t> core = open;
    std::ranges::stable_sort(core, {}, [&](std::size_t k) {
      return std::tuple(is_named(k), is_sure(k), !has_blanks(k));
    });
    const RowGroups& start = are_transactions ? all_ : dates;
    const std::size_t wanted = groups_by(core, start).count;
    for (const std::size_t k : std::vector(core)) {
      std::vector<std::size_t> fewer = core;
      std::erase(fewer, k);
      if (groups_by(fewer, start).count == wanted) core = std::move(fewer);
    }
    const RowGroups series = groups_by(core, all_);
    for (const std::size_t k : candidates) {
      const bool is_open = std::ranges::count(open, k) > 0;
      const auto stays = [&] {
        if (series.split_by(codes(k)).count == series.count) return true;
        // If the core has a key such as a product number, a description that changes over time does
        // not start a new series.
        return std::ranges::none_of(core, [&](std::size_t key) { return is_named(key); }) &&
               !is_time_like(k) && !alternates(k, series);
      };
      const bool is_key =
          std::ranges::count(core, k) > 0 || is_sure(k) || (is_open && !has_blanks(k) && stays());
      (is_key ? found.keys : found.dropped).push_back(k);
    }
    // Planners forecast products by store however sparse the rows are, but they seldom forecast by
    // customer.
    const auto is_planned = [&](std::size_t k) {
      return is_named(k) && !base::fold_case(file_.heading(k)).starts_with("customer");
    };
    found.is_ambiguous = are_transactions && core.size() > 1 &&
                         !std::ranges::all_of(core, is_planned) && !fills_its_periods(series);
    return found;
  }

 private:
  [[nodiscard]] std::size_t rows() const { return times_.codes.size(); }
  [[nodiscard]] const LabelColumn& column(std::size_t k) const { return file_.want_labels(k); }
  [[nodiscard]] std::span<const std::uint32_t> codes(std::size_t k) const {
    return column(k).codes;
  }
  [[nodiscard]] bool is_named(std::size_t k) const { return names_a_key(file_.heading(k)); }
  [[nodiscard]] bool is_sure(std::size_t k) const { return is_surely_a_key(file_.heading(k)); }
  [[nodiscard]] bool has_blanks(std::size_t k) const {
    return std::ranges::count(column(k).labels, "") > 0;
  }

  [[nodiscard]] RowGroups groups_by(std::span<const std::size_t> columns, RowGroups groups) const {
    for (const std::size_t k : columns) groups = groups.split_by(codes(k));
    return groups;
  }

  /// Whether the rows fill more than two thirds of the grid of series by dates, or all of it with
  /// `is_full`. A flag that was wrongly taken for a key would leave half of the grid empty.
  [[nodiscard]] bool is_grid(std::span<const std::size_t> columns, const RowGroups& dates,
                             bool is_full = false) const {
    const std::size_t cells = groups_by(columns, all_).count * dates.count;
    return is_full ? rows() == cells : 3 * rows() > 2 * cells && rows() <= cells;
  }

  /// Whether a column looks like an order number: it has many labels, and nearly every label occurs
  /// with only one date.
  [[nodiscard]] bool looks_like_order_number(std::size_t k) const {
    constexpr std::size_t fewest_labels = 8;
    const std::size_t labels = column(k).labels.size();
    const std::size_t with_dates = all_.split_by(codes(k)).split_by(times_.codes).count;
    return labels >= fewest_labels && times_.ticks.size() > 2 && 4 * with_dates < 5 * labels;
  }

  /// Whether the date determines the column, as it does the weekday. With only one row for each
  /// date that is true of every column, so the test needs two rows for each date on average.
  [[nodiscard]] bool describes_the_date(std::size_t k, const RowGroups& dates) const {
    return column(k).labels.size() > 1 && 2 * dates.count <= rows() &&
           dates.split_by(codes(k)).count == dates.count;
  }

  [[nodiscard]] bool is_time_like(std::size_t k) const {
    const auto is_time = [](const std::string& label) {
      const bool is_clock =
          label.size() > 2 && base::is_digit(label[0]) && (label[1] == ':' || label[2] == ':');
      return label.empty() || is_clock || looks_like_date(label) || month_named(label) ||
             base::is_one_of(label,
                             "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday "
                             "saturday sunday q1 q2 q3 q4");
    };
    return base::is_one_of(file_.heading(k), "year fy quarter month week weekday season") ||
           (column(k).labels.size() > 1 && std::ranges::all_of(column(k).labels, is_time));
  }

  /// Whether a series returns to a label that it had before. A product that was renamed never does.
  [[nodiscard]] bool alternates(std::size_t k, const RowGroups& series) const {
    const std::vector<std::uint32_t> order = in_order(series);
    const RowGroups parts = series.split_by(codes(k));
    std::size_t runs = 1;
    for (std::size_t at = 1; at < order.size(); ++at)
      runs += parts.of_row[order[at]] != parts.of_row[order[at - 1]] ? 1 : 0;
    return runs > parts.count;
  }

  /// Whether there are at least six periods, and the series have a row in at least half of them.
  [[nodiscard]] bool fills_its_periods(const RowGroups& series) const {
    constexpr std::size_t fewest_periods = 6;
    const RowGroups periods = in_periods();
    return periods.count >= fewest_periods &&
           2 * series.split_by(periods.of_row).count >= series.count * periods.count;
  }

  /// Whether the rows look like transactions that only happen to be unique. With these keys, a row
  /// is then seldom followed by one in the next period.
  [[nodiscard]] bool is_scattered(std::span<const std::size_t> columns) const {
    const RowGroups periods = in_periods();
    const RowGroups series = groups_by(columns, all_);
    // Descriptive columns also scatter the rows of regular series. The rows are therefore no
    // transactions if they form one regular series, or a grid with any single key.
    if (columns.size() < 2 ||
        (periods.count == rows() &&
         Timeline::coverage({times_.ticks.begin(), times_.ticks.end()}) >= 0.5))
      return false;
    for (const std::size_t k : columns) {
      if (periods.count < rows() && is_grid(std::span(&k, 1), periods)) return false;
    }
    const std::vector<std::uint32_t> order = in_order(series);
    std::size_t consecutive_pairs = 0;
    for (std::size_t at = 1; at < order.size(); ++at)
      consecutive_pairs += series.of_row[order[at]] == series.of_row[order[at - 1]] &&
                                   periods.of_row[order[at]] == periods.of_row[order[at - 1]] + 1
                               ? 1
                               : 0;
    return periods.count > 2 && 8 * consecutive_pairs < rows();
  }

  /// The rows, sorted by series and then by time.
  [[nodiscard]] std::vector<std::uint32_t> in_order(const RowGroups& series) const {
    std::vector<std::uint32_t> order(rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t row) {
      return std::pair(series.of_row[row], times_.ticks[times_.codes[row]]);
    });
    return order;
  }

  /// Groups the rows by period. The groups are numbered in order of time.
  [[nodiscard]] RowGroups in_periods() const {
    std::vector<std::int64_t> ticks(times_.ticks.begin(), times_.ticks.end());
    std::ranges::sort(ticks);
    ticks.erase(std::ranges::unique(ticks).begin(), ticks.end());
    RowGroups periods{.count = ticks.size()};
    for (const std::uint32_t code : times_.codes)
      periods.of_row.push_back(static_cast<std::uint32_t>(
          std::ranges::lower_bound(ticks, times_.ticks[code]) - ticks.begin()));
    return periods;
  }

  ColumnReader& file_;
  const RowTimes& times_;
  RowGroups all_;
};

}  // namespace

bool names_a_key(std::string_view heading) {
  std::string word = base::fold_case(heading);
  std::erase_if(word, [](char c) { return !base::is_letter(c) && !base::is_digit(c); });
  for (const std::string_view ending : {"id", "name", "code", "number", "nbr", "no", "nr"}) {
    if (word.size() > ending.size() && word.ends_with(ending))
      word.resize(word.size() - ending.size());
  }
  return base::is_one_of(
      word,
      "unique key series sku item product article artikel part material store shop site customer "
      "dept department branch outlet warehouse depot location plant region country");
}

bool is_surely_a_key(std::string_view heading) {
  return names_a_key(heading) && !base::fold_case(heading).ends_with("name");
}

KeyEvidence find_keys(ColumnReader& file, std::span<const std::size_t> candidates,
                      const RowTimes& times) {
  return KeyFinder(file, times).run(candidates);
}

}  // namespace forecastle::tables
