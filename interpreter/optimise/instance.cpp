#include "optimise/instance.hpp"

#include <algorithm>
#include <numeric>

#include "engine/evaluate/tuple_batch.hpp"

namespace forecastle::optimise {

const RowBlock* Instance::block_of_row(std::size_t row) const {
  const auto found = std::ranges::find_if(rows, [&](const RowBlock& block) {
    return static_cast<int>(row) < block.first + block.count;
  });
  return found != rows.end() ? &*found : nullptr;
}

void for_each_column(engine::Engine& engine, const ColumnBlock& block,
                     const NumberedVisitor& visit) {
  const engine::Scratch::Mark mark(engine.scratch);
  engine::TupleBatch batch(engine, *block.variable);
  auto* numbers = engine.scratch.take<int>(engine::batch_rows);
  block.numbers.for_each([&](const engine::Position* tuple, double number) {
    numbers[batch.size()] = static_cast<int>(number) - 1;
    if (batch.add(tuple)) visit(batch.take(), numbers);
  });
  visit(batch.take(), numbers);
}

void for_each_row(engine::Engine& engine, const RowBlock& block, const NumberedVisitor& visit) {
  const language::Symbol& symbol = *block.constraint;
  std::vector<engine::Slot> slots(symbol.rank());
  std::vector<int> numbers(engine::batch_rows);
  for (int done = 0; done < block.count; done += engine::batch_rows) {
    for (std::size_t d = 0; d < slots.size(); ++d) {
      slots[d] = {block.positions[d].data() + done, &engine::members_of(engine, symbol.axis(d)),
                  &symbol.shape.bindings[d]};
    }
    std::iota(numbers.begin(), numbers.end(), block.first + done);
    visit({std::min(engine::batch_rows, static_cast<std::size_t>(block.count - done)), slots},
          numbers.data());
  }
}

}  // namespace forecastle::optimise
