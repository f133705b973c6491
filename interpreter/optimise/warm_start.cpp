#include "optimise/warm_start.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <functional>

namespace forecastle::optimise {
namespace {

struct NameHashes {
  std::vector<std::size_t> columns;
  std::vector<std::size_t> rows;
};

NameHashes name_hashes(engine::Engine& engine, const Instance& instance) {
  NameHashes hashes{std::vector<std::size_t>(instance.matrix.costs.size()),
                    std::vector<std::size_t>(instance.matrix.row_lower.size())};
  const auto hasher = [](const language::Symbol& symbol, std::vector<std::size_t>& all) {
    return [&](const engine::Frame& tuples, const int* numbers) {
      for (std::size_t k = 0; k < tuples.size; ++k) {
        std::size_t& hash = all[static_cast<std::size_t>(numbers[k])] = symbol.id;
        for (const engine::Slot& slot : tuples.slots)
          boost::hash_combine(hash, std::hash<double>()(slot.members->element(slot.positions[k])));
      }
    };
  };
  for (const ColumnBlock& block : instance.columns)
    for_each_column(engine, block, hasher(*block.variable, hashes.columns));
  for (const RowBlock& block : instance.rows)
    for_each_row(engine, block, hasher(*block.constraint, hashes.rows));
  const auto hash_helpers = [&](const std::vector<Helper>& helpers, std::vector<std::size_t>& all) {
    std::size_t next = all.size() - helpers.size();
    for (const auto& [origin, is_of_row, role] : helpers) {
      all[next] = (is_of_row ? hashes.rows : hashes.columns)[origin];
      boost::hash_combine(all[next++], std::hash<std::string_view>()(role));
    }
  };
  hash_helpers(instance.helper_columns, hashes.columns);
  hash_helpers(instance.helper_rows, hashes.rows);
  return hashes;
}

}  // namespace

NamedBasis::NamedBasis(engine::Engine& engine, const Instance& instance, const Basis& basis) {
  const NameHashes hashes = name_hashes(engine, instance);
  for (std::size_t k = 0; k < basis.columns.size(); ++k)
    columns_.emplace_back(hashes.columns[k], basis.columns[k]);
  for (std::size_t k = 0; k < basis.rows.size(); ++k)
    rows_.emplace_back(hashes.rows[k], basis.rows[k]);
  std::ranges::sort(columns_);
  std::ranges::sort(rows_);
}

Basis NamedBasis::basis_for(engine::Engine& engine, const Instance& instance) const {
  if (columns_.empty()) return {};
  const NameHashes hashes = name_hashes(engine, instance);
  std::size_t new_ones = 0;
  const auto status_of = [&](const Statuses& known, std::uint64_t hash, BasisStatus otherwise) {
    const auto found = std::ranges::lower_bound(known, hash, {}, &Statuses::value_type::first);
    if (found != known.end() && found->first == hash) return found->second;
    ++new_ones;
    return otherwise;
  };
  Basis basis;
  for (const std::size_t hash : hashes.rows)
    basis.rows.push_back(status_of(rows_, hash, BasisStatus::basic));
  if (2 * new_ones > hashes.rows.size()) return {};
  for (const std::size_t hash : hashes.columns)
    basis.columns.push_back(status_of(columns_, hash, BasisStatus::at_lower));
  return basis;
}

std::vector<double> current_levels(engine::Engine& engine, const Instance& instance) {
  const bool has_levels = std::ranges::any_of(instance.columns, [&](const ColumnBlock& block) {
    const language::Symbol& variable = *block.variable;
    return (variable.table().range.integer || !instance.matrix.indicators.empty()) &&
           !engine::table_of(engine, variable).is_untouched();
  });
  if (!has_levels) return {};
  std::vector<double> levels(instance.matrix.costs.size());
  std::vector<double> batch(engine::batch_rows);
  for (const ColumnBlock& block : instance.columns) {
    for_each_column(engine, block, [&](const engine::Frame& tuples, const int* numbers) {
      engine::table_of(engine, *block.variable).read(tuples, batch.data());
      for (std::size_t k = 0; k < tuples.size; ++k)
        levels[static_cast<std::size_t>(numbers[k])] = std::isfinite(batch[k]) ? batch[k] : 0;
    });
  }
  // The switch of a semi-continuous variable, or of a member of a set, follows from its level.
  std::size_t next = levels.size() - instance.helper_columns.size();
  for (const Helper& helper : instance.helper_columns)
    levels[next++] = !helper.is_of_row && levels[helper.origin] != 0 ? 1 : 0;
  return levels;
}

}  // namespace forecastle::optimise
