// Arguments are copied in before the call and out after it.
#include "statements/model_call.hpp"

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/set_changes.hpp"

namespace forecastle::statements {
namespace {

using engine::Engine;
using language::Actual;
using language::Symbol;

/// A table or a set while it passes between the caller and the callee. It keeps the members that
/// its positions refer to, since in a recursive call the other side may give the same sets other
/// members.
struct Parcel {
  const Symbol* source = nullptr;
  std::optional<engine::Table> table;
  std::vector<std::shared_ptr<const engine::Members>> members;
};

Parcel pack(Engine& engine, const Symbol& source, engine::Table table) {
  Parcel parcel{&source, std::move(table)};
  for (const language::Binding& binding : source.shape.bindings)
    parcel.members.push_back(engine::current(engine, *binding.set).members);
  return parcel;
}

engine::Members converted(Engine& engine, const engine::Members& members, const Symbol& from,
                          const Symbol& to) {
  engine::Members result;
  for (const double element : members.list())
    result.append(engine::convert(engine, element, from.type, to.type));
  return result;
}

/// The parcel's table, laid out over the sets of `target`, with its default in the other cells.
engine::Table unpack(Engine& engine, Parcel parcel, const Symbol& target) {
  const Symbol& source = *parcel.source;
  engine::Table result = engine::fresh_table(engine, target);
  std::vector<std::vector<engine::Position>> moves(target.rank());
  bool is_same = result.extents() == parcel.table->extents();
  for (std::size_t d = 0; d < moves.size(); ++d) {
    const engine::Members& to = engine::members_of(engine, target.axis(d));
    for (const double element :
         &to == parcel.members[d].get() ? std::vector<double>() : parcel.members[d]->list()) {
      moves[d].push_back(
          to.position(engine::convert(engine, element, source.axis(d).type, target.axis(d).type)));
      is_same = is_same && static_cast<std::size_t>(moves[d].back()) + 1 == moves[d].size();
    }
  }
  if (source.type.kind == language::ValueKind::element &&
      !source.type.set->shares_elements(*target.type.set)) {
    engine::Table relabelled(
        parcel.table->extents(),
        engine::convert(engine, parcel.table->background(), source.type, target.type));
    parcel.table->for_each([&](const engine::Position* tuple, double value) {
      relabelled.set(tuple, engine::convert(engine, value, source.type, target.type));
    });
    parcel.table = std::move(relabelled);
  }
  return is_same ? std::move(*parcel.table) : parcel.table->moved(result.extents(), moves);
}

/// Fills an empty local root set with the elements of the first argument that runs over it.
void adopt(Engine& engine, const Symbol& set, const engine::Members& members, const Symbol& from,
           const Symbol& procedure) {
  if (set.owner != &procedure || !engine::can_grow(set) ||
      engine::members_of(engine, set).size() > 0)
    return;
  engine::replace_members(engine, set, converted(engine, members, from, set), {},
                          engine::NewLabels::expected);
}

void receive(Engine& engine, const Symbol& local, Parcel parcel, base::Span span) {
  const Symbol& source = *parcel.source;
  for (std::size_t d = 0; d < local.rank(); ++d)
    adopt(engine, local.axis(d), *parcel.members[d], source.axis(d), *local.owner);
  if (local.type.kind == language::ValueKind::element)
    adopt(engine, *local.type.set, engine::members_of(engine, *source.type.set), *source.type.set,
          *local.owner);
  engine::Table table = unpack(engine, std::move(parcel), local);
  if (local.rank() == 0) {
    const double value = table.scalar();
    if (!base::identical(value, table.background()) || local.table().range.restricts())
      engine::require_valid(engine, local, {}, &value, span);
  }
  engine::current(engine, local).table = std::make_shared<engine::Table>(std::move(table));
  engine.store.touch(local);
}

class ModelCall {
 public:
  ModelCall(Engine& engine, const language::Call& call)
      : engine_(engine), call_(call), parcels_(call.actuals.size()) {}

  void gather(const engine::Frame& row) {
    for_each_given([&](const Actual& actual, const Symbol& /*local*/, Parcel& parcel) {
      if (actual.set) {
        parcel = {.source = actual.set->type.set,
                  .members = {engine::evaluate_set(engine_, *actual.set, row)}};
      } else {
        parcel = pack(engine_, *actual.buffer,
                      actual.gather ? engine::tabulate(engine_, *actual.gather, row)
                                    : engine::fresh_table(engine_, *actual.buffer));
      }
    });
  }

  void enter() {
    for_each_given([&](const Actual& actual, const Symbol& local, const Parcel& parcel) {
      if (!actual.set || formal_of(actual).direction == FC_OUTPUT) return;
      engine::replace_members(engine_, local,
                              converted(engine_, *parcel.members[0], *parcel.source, local),
                              actual.span, engine::NewLabels::expected);
    });
    for_each_given([&](const Actual& actual, const Symbol& local, Parcel& parcel) {
      if (!actual.set) receive(engine_, local, std::move(parcel), actual.span);
    });
  }

  void leave() {
    for_each_given([&](const Actual& actual, const Symbol& local, Parcel& parcel) {
      if (actual.set)
        parcel = {.source = &local, .members = {engine::current(engine_, local).members}};
      if (actual.scatter) parcel = pack(engine_, local, engine::table_of(engine_, local));
    });
  }

  void scatter() {
    for_each_given([&](const Actual& actual, const Symbol& local, const Parcel& parcel) {
      if (!actual.set || actual.named == nullptr) return;
      engine::replace_members(engine_, *actual.named,
                              converted(engine_, *parcel.members[0], local, *actual.named),
                              actual.span, engine::NewLabels::expected);
    });
    engine::Journal journal(engine_);
    for_each_given([&](const Actual& actual, const Symbol& /*local*/, Parcel& parcel) {
      if (actual.scatter)
        engine::distribute(engine_, *actual.buffer,
                           unpack(engine_, std::move(parcel), *actual.buffer), *actual.scatter,
                           journal);
    });
    journal.commit();
  }

 private:
  [[nodiscard]] const language::Formal& formal_of(const Actual& actual) const {
    return call_.procedure->procedure()
        .formals[static_cast<std::size_t>(&actual - call_.actuals.data())];
  }

  template <class Visit>
  void for_each_given(const Visit& visit) {
    for (std::size_t k = 0; k < parcels_.size(); ++k) {
      const Actual& actual = call_.actuals[k];
      if (actual.buffer != nullptr || actual.set)
        visit(actual, *formal_of(actual).local, parcels_[k]);
    }
  }

  Engine& engine_;
  const language::Call& call_;
  std::vector<Parcel> parcels_;
};

}  // namespace

double call_model(Engine& engine, const language::Call& call, const engine::Frame& row,
                  const std::function<void()>& run) {
  ModelCall passing(engine, call);
  passing.gather(row);
  double result = 0;
  {
    const engine::Store::Activation activation(engine.store, *call.procedure);
    passing.enter();
    run();
    result = engine::table_of(engine, *call.procedure->procedure().result).scalar();
    passing.leave();
  }
  passing.scatter();
  return result;
}

}  // namespace forecastle::statements
