// Changes to a simple set. Its subsets and the tables over it are updated at once, and the data of
// a removed element is dropped.
#pragma once

#include <span>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// Gives a set exactly these members, in this order.
void install_members(Engine& engine, const language::Symbol& set, Members members);

/// Whether to warn when a label is added to a set that already has members. In a statement the
/// label may be a misspelling, so it is suspect. In data that is meant to fill the sets it is
/// expected.
enum class NewLabels : bool { expected, suspect };

/// Adds elements to a set and to its supersets. If one of those sets cannot grow, it throws before
/// changing anything.
void add_members(Engine& engine, const language::Symbol& set, std::span<const double> elements,
                 base::Span span);

/// Like add_members(), for elements that appear as labels in data. It warns if `labels` is suspect.
void admit_labels(Engine& engine, const language::Symbol& set, std::span<const double> elements,
                  base::Span span, NewLabels labels);

/// Gives a set these members, in the order that its declaration asks for.
void replace_members(Engine& engine, const language::Symbol& set, const Members& members,
                     base::Span span, NewLabels labels);

void run_set_assignment(Engine& engine, const language::SetAssignment& assignment,
                        NewLabels labels);

/// Extends a library's set of numbered labels up to `count`, or up to the number in `label`.
void extend_numbered(Engine& engine, const language::Symbol& set, double count);
void extend_numbered(Engine& engine, const language::Symbol& set, std::string_view label);

/// Whether labels may join the set.
[[nodiscard]] bool can_grow(const language::Symbol& set);

}  // namespace forecastle::engine
