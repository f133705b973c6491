#include "optimise/instance.hpp"

#include <algorithm>
#include <numeric>

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/tuple_batch.hpp"

namespace forecastle::optimise {
namespace {

/// `value` gives a tuple's value from its number.
template <class Sweep, class Value>
void store_values(Engine& engine, Journal& journal, const Symbol& symbol, const Sweep& sweep,
                  const Value& value) {
  Table table = fresh_table(engine, symbol);
  std::vector<double> values(batch_rows);
  sweep([&](const Frame& tuples, const int* numbers) {
    for (std::size_t row = 0; row < tuples.size; ++row)
      values[row] = value(static_cast<std::size_t>(numbers[row]));
    table.write(tuples, values.data());
  });
  journal.replace(symbol, std::move(table));
}

/// A solver leaves dust such as 1e-13 where it means 0, which would count as stored and true.
double without_dust(const std::vector<double>& values, std::size_t k) {
  constexpr double dust = 1e-11;
  return k >= values.size() || std::abs(values[k]) < dust ? 0 : values[k];
}

}  // namespace

void for_each_column(Engine& engine, const ColumnBlock& block, const NumberedVisitor& visit) {
  const Scratch::Mark mark(engine.scratch);
  TupleBatch batch(engine, *block.variable);
  auto* numbers = engine.scratch.take<int>(batch_rows);
  block.numbers.for_each([&](const Position* tuple, double number) {
    numbers[batch.size()] = static_cast<int>(number) - 1;
    if (batch.add(tuple)) visit(batch.take(), numbers);
  });
  visit(batch.take(), numbers);
}

void for_each_row(Engine& engine, const RowBlock& block, const NumberedVisitor& visit) {
  const Symbol& symbol = *block.constraint;
  std::vector<Slot> slots(symbol.rank());
  std::vector<int> numbers(batch_rows);
  for (int done = 0; done < block.count; done += batch_rows) {
    for (std::size_t d = 0; d < slots.size(); ++d) {
      slots[d] = {block.positions[d].data() + done, &members_of(engine, symbol.axis(d)),
                  &symbol.shape.bindings[d]};
    }
    std::iota(numbers.begin(), numbers.end(), block.first + done);
    visit({std::min(batch_rows, static_cast<std::size_t>(block.count - done)), slots},
          numbers.data());
  }
}

void store_solution(Engine& engine, const Instance& instance, const Solution& solution) {
  Journal journal(engine);
  for (const ColumnBlock& block : instance.columns) {
    const auto sweep = [&](const NumberedVisitor& visit) { for_each_column(engine, block, visit); };
    store_values(engine, journal, *block.variable, sweep,
                 [&](std::size_t k) { return without_dust(solution.levels, k); });
    store_values(engine, journal, *block.variable->suffixes().at(Suffix::reduced_cost), sweep,
                 [&](std::size_t k) { return without_dust(solution.reduced_costs, k); });
  }
  for (const RowBlock& block : instance.rows) {
    store_values(
        engine, journal, *block.constraint->suffixes().at(Suffix::shadow_price),
        [&](const NumberedVisitor& visit) { for_each_row(engine, block, visit); },
        [&](std::size_t k) { return without_dust(solution.shadow_prices, k); });
  }
  if (instance.inlined_objective != nullptr)
    set_scalar(engine, *instance.inlined_objective, solution.objective);
  journal.commit();
}

}  // namespace forecastle::optimise
