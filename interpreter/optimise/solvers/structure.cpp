// The thresholds come from timing every method on the programs of `./dev bench solving`, each at
// several sizes.
#include "optimise/solvers/structure.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace forecastle::optimise {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

/// The sparsity pattern of A A', which links the rows that share a column. A row that `keeps`
/// rejects is linked only to itself.
template <class Keeps>
SparseMatrix row_neighbours(const LinearProgram& program,
                            const std::vector<std::vector<int>>& rows_of, const Keeps& keeps) {
  SparseMatrix pattern(program.row_count(), program.row_count());
  std::vector<int> neighbours;
  for (int row = 0; row < program.row_count(); ++row) {
    neighbours.assign(1, row);
    for (const std::size_t entry : program.entries_of(static_cast<std::size_t>(row))) {
      if (keeps(row))
        std::ranges::copy_if(rows_of[program.column_at(entry)], std::back_inserter(neighbours),
                             keeps);
    }
    std::ranges::sort(neighbours);
    neighbours.erase(std::ranges::unique(neighbours).begin(), neighbours.end());
    pattern.startVec(row);
    for (const int other : neighbours) pattern.insertBack(other, row) = 1;
  }
  pattern.finalize();
  return pattern;
}

/// Whether a Cholesky factor of A A', which each step of the barrier method needs, takes no more
/// than `budget` multiplications.
bool factor_is_within(const LinearProgram& program, double budget) {
  std::vector<std::vector<int>> rows_of(program.costs.size());
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    for (const std::size_t entry : program.entries_of(row))
      rows_of[program.column_at(entry)].push_back(static_cast<int>(row));
  }
  // Rows that link many blocks would go last anyway, and make the ordering slow.
  const std::size_t long_row = 100 + (10 * program.columns.size() / program.row_lower.size());
  const auto is_short = [&](int row) {
    return program.entries_of(static_cast<std::size_t>(row)).size() < long_row;
  };
  Permutation ordering;
  Eigen::AMDOrdering<int>()(row_neighbours(program, rows_of, is_short), ordering);
  std::vector<int> order(ordering.indices().begin(), ordering.indices().end());
  std::ranges::stable_partition(order, is_short);
  std::vector<std::size_t> place(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) place[static_cast<std::size_t>(order[k])] = k;

  // Row k of the factor has an entry wherever the elimination tree leads from its neighbours to k
  // (Liu, 1986). A column of n entries costs n^2.
  const std::size_t none = order.size();
  std::vector<std::size_t> parent(none, none);
  std::vector<std::size_t> seen_by(none, none);
  std::vector<double> lengths(none);
  for (std::size_t k = 0; k < order.size() && budget >= 0; ++k) {
    for (const std::size_t entry : program.entries_of(static_cast<std::size_t>(order[k]))) {
      for (const int other : rows_of[program.column_at(entry)]) {
        for (std::size_t j = place[static_cast<std::size_t>(other)]; j < k && seen_by[j] != k;
             j = parent[j]) {
          seen_by[j] = k;
          if (parent[j] == none) parent[j] = k;
          budget -= (2 * lengths[j]++) + 1;
        }
      }
    }
  }
  return budget >= 0;
}

/// The number of rows in the largest independent block, one that shares no column with the rest.
std::size_t largest_block(const LinearProgram& program) {
  std::vector<std::size_t> leader(program.costs.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](std::size_t k) {
    while (leader[k] != k) k = leader[k] = leader[leader[k]];
    return k;
  };
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    const auto entries = program.entries_of(row);
    for (const std::size_t entry : entries)
      leader[find(program.column_at(entry))] = find(program.column_at(entries.front()));
  }
  std::vector<std::size_t> sizes(leader.size());
  for (std::size_t row = 0; row < program.row_lower.size(); ++row) {
    if (const auto entries = program.entries_of(row); entries.size() > 1)
      ++sizes[find(program.column_at(entries.front()))];
  }
  return std::ranges::max(sizes);
}

/// The number of entries in A A', counting each once for every column that contributes to it.
double entry_pairs(const std::vector<double>& lengths) {
  return std::inner_product(lengths.begin(), lengths.end(), lengths.begin(), 0.0);
}

std::vector<double> column_lengths(const LinearProgram& program) {
  std::vector<double> lengths(program.costs.size());
  for (const int column : program.columns) ++lengths[static_cast<std::size_t>(column)];
  return lengths;
}

/// CLP's barrier method cannot be stopped within a factorisation, so none may take many seconds.
bool is_fit_for_clp_barrier(const LinearProgram& program) {
  constexpr double most_pairs = 1e7;
  constexpr double most_work = 2e9;
  return program.columns.empty() || (entry_pairs(column_lengths(program)) <= most_pairs &&
                                     factor_is_within(program, most_work));
}

enum class Shape : std::uint8_t {
  for_simplex,
  large_network,    ///< suits HiGHS's simplex method, which is a third quicker there than CLP's
  cheap_to_factor,  ///< suits CLP's barrier method, which factors A A'
  costly_to_factor  ///< suits HiGHS's barrier method, which solves by conjugate gradients
};

Shape shape_of(const LinearProgram& program) {
  // The simplex method takes a few steps for each row, and each step grows with the rows too.
  constexpr std::size_t few_rows = 2500;
  if (program.row_lower.size() < few_rows || program.columns.empty()) return Shape::for_simplex;
  const std::size_t rows = largest_block(program);
  // Among very many columns, as in a transport problem, most never enter the basis.
  constexpr std::size_t wide = 20;
  if (rows < few_rows || program.costs.size() > wide * program.row_lower.size())
    return Shape::for_simplex;

  const std::vector<double> lengths = column_lengths(program);
  const auto entries = static_cast<double>(program.columns.size());
  constexpr double most_pairs_per_entry = 30;  // beyond it, some columns fill A A' by themselves
  constexpr double most_work_per_entry = 600;
  const bool has_long_columns = entry_pairs(lengths) > most_pairs_per_entry * entries;
  if (!has_long_columns && factor_is_within(program, most_work_per_entry * entries))
    return Shape::cheap_to_factor;

  // A network's bases are trees, and stay cheap at any size. Columns of many entries, such as
  // shifts that cover several hours, give dense bases.
  constexpr std::size_t many_nodes = 5000;
  if (std::ranges::max(lengths) <= 2)
    return rows >= many_nodes ? Shape::large_network : Shape::for_simplex;
  constexpr std::size_t rows_of_dense_bases = 5000;
  constexpr std::size_t rows_of_any_kind = 100'000;
  const bool has_dense_bases = !has_long_columns && entries >= 4.0 * program.column_count();
  return rows >= (has_dense_bases ? rows_of_dense_bases : rows_of_any_kind)
             ? Shape::costly_to_factor
             : Shape::for_simplex;
}

}  // namespace

MethodChoice choose_method(const LinearProgram& program, const BackEnds& back_ends,
                           LpMethod wanted) {
  if (!program.quadratic.empty()) return {&back_ends.highs_first(), LpMethod::primal};
  if (wanted == LpMethod::primal || wanted == LpMethod::dual)
    return {&back_ends.coin_first(), wanted};
  const Shape shape = shape_of(program);
  if (shape == Shape::cheap_to_factor) return {&back_ends.coin_first(), LpMethod::barrier};
  const bool wants_barrier = wanted == LpMethod::barrier;
  if (back_ends.highs != nullptr && (wants_barrier || shape == Shape::costly_to_factor))
    return {back_ends.highs, LpMethod::barrier};
  if (wants_barrier && is_fit_for_clp_barrier(program)) return {back_ends.coin, LpMethod::barrier};
  return {shape == Shape::large_network ? &back_ends.highs_first() : &back_ends.coin_first(),
          LpMethod::dual};
}

// The Hessian is scaled to a unit diagonal, so that the test does not depend on the units. It is
// positive semidefinite if it has a Cholesky factor after a shift the size of rounding errors.
bool is_convex(const LinearProgram& program) {
  constexpr double shift = 1e-9;
  const auto is_fixed = [&](std::size_t k) {
    return program.column_lower[k] == program.column_upper[k];
  };
  std::vector<double> diagonal(program.costs.size());
  for (const auto& [first, second, coefficient] : program.quadratic) {
    if (first == second) diagonal[first] = coefficient;
  }
  std::vector<Eigen::Triplet<double>> entries;
  for (const auto& [first, second, coefficient] : program.quadratic) {
    if (is_fixed(first) || is_fixed(second)) continue;
    if (!(diagonal[first] > 0 && diagonal[second] > 0)) return false;
    if (first == second) continue;
    entries.emplace_back(static_cast<int>(second), static_cast<int>(first),
                         coefficient / (2 * std::sqrt(diagonal[first] * diagonal[second])));
  }
  if (entries.empty()) return true;
  for (int k = 0; k < program.column_count(); ++k) entries.emplace_back(k, k, 1 + shift);
  SparseMatrix hessian(program.column_count(), program.column_count());
  hessian.setFromTriplets(entries.begin(), entries.end());
  return Eigen::SimplicialLLT<SparseMatrix>(hessian).info() == Eigen::Success;
}

}  // namespace forecastle::optimise
