// Arguments are copied in before the call and out after it.
#include "statements/model_call.hpp"

#include "engine/evaluate/assign.hpp"
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/set_changes.hpp"

namespace forecastle::statements {
namespace {

/// A table or a set on its way from one side of a call to the other. It keeps the members that its
/// positions refer to, since in a recursion the other side may give the same sets other ones.
struct Parcel {
  const Symbol* source = nullptr;
  std::optional<Table> table;
  std::vector<std::shared_ptr<const Members>> members;
};

Parcel pack(Engine& engine, const Symbol& source, Table table) {
  Parcel parcel{&source, std::move(table)};
  for (const Binding& binding : source.shape.bindings)
    parcel.members.push_back(current(engine, *binding.set).members);
  return parcel;
}

Members converted(Engine& engine, const Members& members, const Symbol& from, const Symbol& to) {
  Members result;
  for (const double element : members.list())
    result.append(convert(engine, element, from.type, to.type));
  return result;
}

/// The parcel's table, laid out over the sets of `target`, with its default in the other cells.
Table unpack(Engine& engine, Parcel parcel, const Symbol& target) {
  const Symbol& source = *parcel.source;
  Table result = fresh_table(engine, target);
  std::vector<std::vector<Position>> moves(target.rank());
  bool is_same = result.extents() == parcel.table->extents();
  for (std::size_t d = 0; d < moves.size(); ++d) {
    const Members& to = members_of(engine, target.axis(d));
    for (const double element :
         &to == parcel.members[d].get() ? std::vector<double>() : parcel.members[d]->list()) {
      moves[d].push_back(
          to.position(convert(engine, element, source.axis(d).type, target.axis(d).type)));
      is_same = is_same && static_cast<std::size_t>(moves[d].back()) + 1 == moves[d].size();
    }
  }
  if (source.type.kind == ValueKind::element &&
      !source.type.set->shares_elements(*target.type.set)) {
    Table relabelled(parcel.table->extents(),
                     convert(engine, parcel.table->background(), source.type, target.type));
    parcel.table->for_each([&](const Position* tuple, double value) {
      relabelled.set(tuple, convert(engine, value, source.type, target.type));
    });
    parcel.table = std::move(relabelled);
  }
  return is_same ? std::move(*parcel.table) : parcel.table->moved(result.extents(), moves);
}

/// A local root set that nothing has filled takes the elements of the first argument over it.
void adopt(Engine& engine, const Symbol& set, const Members& members, const Symbol& from,
           const Symbol& procedure) {
  if (set.owner != &procedure || !can_grow(set) || members_of(engine, set).size() > 0) return;
  replace_members(engine, set, converted(engine, members, from, set), {}, NewLabels::expected);
}

void receive(Engine& engine, const Symbol& local, Parcel parcel, Span span) {
  const Symbol& source = *parcel.source;
  for (std::size_t d = 0; d < local.rank(); ++d)
    adopt(engine, local.axis(d), *parcel.members[d], source.axis(d), *local.owner);
  if (local.type.kind == ValueKind::element)
    adopt(engine, *local.type.set, members_of(engine, *source.type.set), *source.type.set,
          *local.owner);
  Table table = unpack(engine, std::move(parcel), local);
  if (local.rank() == 0) {
    const double value = table.scalar();
    if (!identical(value, table.background()) || local.table().range.restricts())
      require_valid(engine, local, {}, &value, span);
  }
  current(engine, local).table = std::make_shared<Table>(std::move(table));
  engine.store.touch(local);
}

class ModelCall {
 public:
  ModelCall(Engine& engine, const Call& call)
      : engine_(engine), call_(call), parcels_(call.actuals.size()) {}

  void gather(const Frame& row) {
    for_each_given([&](const Actual& actual, const Symbol& /*local*/, Parcel& parcel) {
      if (actual.set) {
        parcel = {.source = actual.set->type.set,
                  .members = {evaluate_set(engine_, *actual.set, row)}};
      } else {
        parcel = pack(engine_, *actual.buffer,
                      actual.gather ? tabulate(engine_, *actual.gather, row)
                                    : fresh_table(engine_, *actual.buffer));
      }
    });
  }

  void enter() {
    for_each_given([&](const Actual& actual, const Symbol& local, const Parcel& parcel) {
      if (!actual.set || formal_of(actual).direction == FC_OUTPUT) return;
      replace_members(engine_, local, converted(engine_, *parcel.members[0], *parcel.source, local),
                      actual.span, NewLabels::expected);
    });
    for_each_given([&](const Actual& actual, const Symbol& local, Parcel& parcel) {
      if (!actual.set) receive(engine_, local, std::move(parcel), actual.span);
    });
  }

  void leave() {
    for_each_given([&](const Actual& actual, const Symbol& local, Parcel& parcel) {
      if (actual.set) parcel = {.source = &local, .members = {current(engine_, local).members}};
      if (actual.scatter) parcel = pack(engine_, local, table_of(engine_, local));
    });
  }

  void scatter() {
    for_each_given([&](const Actual& actual, const Symbol& local, const Parcel& parcel) {
      if (!actual.set || actual.named == nullptr) return;
      replace_members(engine_, *actual.named,
                      converted(engine_, *parcel.members[0], local, *actual.named), actual.span,
                      NewLabels::expected);
    });
    Journal journal(engine_);
    for_each_given([&](const Actual& actual, const Symbol& /*local*/, Parcel& parcel) {
      if (actual.scatter)
        distribute(engine_, *actual.buffer, unpack(engine_, std::move(parcel), *actual.buffer),
                   *actual.scatter, journal);
    });
    journal.commit();
  }

 private:
  [[nodiscard]] const Formal& formal_of(const Actual& actual) const {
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
  const Call& call_;
  std::vector<Parcel> parcels_;
};

}  // namespace

double call_model(Engine& engine, const Call& call, const Frame& row,
                  const std::function<void()>& run) {
  ModelCall passing(engine, call);
  passing.gather(row);
  double result = 0;
  {
    const Store::Activation activation(engine.store, *call.procedure);
    passing.enter();
    run();
    result = table_of(engine, *call.procedure->procedure().result).scalar();
    passing.leave();
  }
  passing.scatter();
  return result;
}

}  // namespace forecastle::statements
