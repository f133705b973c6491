#include "frontends/batch/batch_groups.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "base/text.hpp"

namespace forecastle::frontends {
namespace {

/// Numbers the column's distinct labels in order of appearance, and returns each series' number.
std::vector<std::uint32_t> label_numbers(const tables::SeriesTable& table, std::size_t column) {
  std::unordered_map<std::string, std::uint32_t> numbers;
  std::vector<std::uint32_t> found;
  for (std::size_t series = 0; series < table.size(); ++series) {
    found.push_back(numbers.try_emplace(table.folded(table.label(series, column)), numbers.size())
                        .first->second);
  }
  return found;
}

/// Splits groups by a further column. The old and the new groups are both numbered in order of
/// appearance.
void refine(std::vector<std::uint32_t>& groups, std::span<const std::uint32_t> labels) {
  std::unordered_map<std::uint64_t, std::uint32_t> numbers;
  for (std::size_t k = 0; k < groups.size(); ++k) {
    groups[k] = numbers.try_emplace(std::uint64_t{groups[k]} << 32U | labels[k], numbers.size())
                    .first->second;
  }
}

/// Lists the levels of the hierarchy from the top down. A level is given as the number of columns
/// kept from each nesting.
std::vector<std::vector<std::size_t>> depths_of(
    std::span<const std::vector<std::size_t>> nestings) {
  std::vector<std::vector<std::size_t>> all{{}};
  for (const std::vector<std::size_t>& nesting : nestings) {
    std::vector<std::vector<std::size_t>> longer;
    for (std::size_t depth = 0; depth <= nesting.size(); ++depth) {
      for (const std::vector<std::size_t>& depths : all)
        longer.emplace_back(depths).push_back(depth);
    }
    all = std::move(longer);
  }
  std::ranges::stable_sort(all, {}, [](const std::vector<std::size_t>& depths) {
    return std::reduce(depths.begin(), depths.end());
  });
  return all;
}

}  // namespace

std::vector<std::size_t> pools_by(const tables::SeriesTable& table, std::size_t column) {
  const std::vector<std::uint32_t> numbers = label_numbers(table, column);
  std::vector<std::size_t> pools;
  for (std::size_t series = 0; series < table.size(); ++series)
    pools.push_back(table.label(series, column).empty() ? SeriesSet::none : numbers[series]);
  return pools;
}

std::vector<std::size_t> predecessors_by(const tables::SeriesTable& table, std::size_t column) {
  std::map<std::vector<std::string>, std::size_t> numbers;
  for (std::size_t series = 0; series < table.size(); ++series)
    numbers[table.folded(table.keys(series))] = series;
  std::vector<std::size_t> found(table.size(), SeriesSet::none);
  for (std::size_t series = 0; series < table.size(); ++series) {
    const std::string& label = table.label(series, column);
    if (label.empty()) continue;
    std::size_t matches = 0;
    for (std::size_t k = 0; k < table.key_headings().size(); ++k) {
      std::vector<std::string> keys = table.folded(table.keys(series));
      keys[k] = table.folded(label);
      if (const auto other = numbers.find(keys);
          other != numbers.end() && other->second != series) {
        found[series] = other->second;
        ++matches;
      }
    }
    if (matches == 1) continue;
    throw base::Fault({}, "{} replaces {}, which names {} series with the same other keys",
                      base::cite(base::join(table.keys(series), ", ")), base::cite(label),
                      matches == 0 ? "no" : "more than one")
        .at(table.place_of_label(series, column));
  }
  return found;
}

KeyedHierarchy hierarchy_by(const tables::SeriesTable& table,
                            std::span<const std::vector<std::size_t>> nestings) {
  std::map<std::size_t, std::vector<std::uint32_t>> labels;
  for (const std::vector<std::size_t>& nesting : nestings) {
    for (const std::size_t column : nesting) {
      labels[column] = label_numbers(table, column);
      for (std::size_t series = 0; series < table.size(); ++series) {
        if (table.label(series, column) != all_label) continue;
        throw base::Fault({}, "{} stands for a total, and the history may have none",
                          base::cite(all_label))
            .at(table.place_of_label(series, column));
      }
    }
  }
  KeyedHierarchy found;
  const std::vector<std::vector<std::size_t>> all = depths_of(nestings);
  for (const std::vector<std::size_t>& depths : all) {
    std::vector<std::uint32_t> groups(table.size());
    for (std::size_t n = 0; n < nestings.size(); ++n) {
      for (const std::size_t column : std::span(nestings[n]).first(depths[n]))
        refine(groups, labels[column]);
    }
    if (&depths == &all.back()) {
      found.has_series = groups.back() + 1 == table.size();
      if (found.has_series) break;
    }
    const auto first = static_cast<std::uint32_t>(found.keys.size());
    for (std::size_t series = 0; series < table.size(); ++series) {
      groups[series] += first;
      if (groups[series] < found.keys.size()) continue;
      std::vector<std::string>& keys = found.keys.emplace_back();
      for (std::size_t n = 0; n < nestings.size(); ++n) {
        for (std::size_t k = 0; k < nestings[n].size(); ++k)
          keys.emplace_back(k < depths[n] ? table.label(series, nestings[n][k]) : all_label);
      }
    }
    found.hierarchy.levels.push_back(std::move(groups));
  }
  found.hierarchy.total_count = found.keys.size();
  return found;
}

}  // namespace forecastle::frontends
