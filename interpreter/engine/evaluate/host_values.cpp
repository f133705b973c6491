#include "engine/evaluate/host_values.hpp"

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"

namespace forecastle::engine {

std::vector<double> all_values(Engine& engine, const language::Symbol& symbol) {
  const language::View view = language::whole_view(symbol, symbol.span);
  std::vector<double> values;
  allocating_for(symbol, [&] {
    require_memory(tuple_count(engine, view.domain) * sizeof(double));
    values.reserve(static_cast<std::size_t>(tuple_count(engine, view.domain)));
  });
  for_each_batch(engine, view.domain, {}, [&](const Selection& batch) {
    const Scratch::Mark mark(engine.scratch);
    for (const double value :
         std::span(evaluate_column(engine, view.value, batch.frame), batch.frame.size))
      values.push_back(base::plain(value));
  });
  return values;
}

void set_all_values(Engine& engine, const language::Symbol& symbol, std::span<const double> values,
                    base::Span span) {
  Table table = fresh_table(engine, symbol);
  std::size_t first = 0;
  for_each_batch(engine, symbol.shape, {}, [&](const Selection& batch) {
    const Scratch::Mark mark(engine.scratch);
    const Selection inside = symbol.condition ? rows_where(engine, *symbol.condition, {batch.frame})
                                              : Selection{batch.frame};
    auto* cells = engine.scratch.take<double>(inside.frame.size);
    for (std::size_t k = 0; k < inside.frame.size; ++k) {
      const double value = values[first + inside.origin(k)];
      cells[k] = std::isnan(value) ? base::not_available : value;
    }
    require_valid(engine, symbol, inside.frame, cells, span);
    allocating_for(symbol, [&] { table.write(inside.frame, cells); });
    first += batch.frame.size;
  });
  Journal journal(engine);
  journal.replace(symbol, std::move(table));
  journal.commit();
}

}  // namespace forecastle::engine
