// Changes to a simple set. Its subsets and the tables over it follow at once: what belonged to an
// element that has gone is dropped.
#pragma once

#include <span>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// Gives a set exactly these members, in this order.
void install_members(Engine& engine, const language::Symbol& set, Members members);

/// Whether a label that is new to a set that already has members deserves a warning. It does in a
/// statement, where it may be a slip, and does not in data that is there to fill the sets.
enum class NewLabels : bool { expected, suspect };

/// Adds elements to a set and to those that it is a subset of. Throws, before any change, where one
/// of those sets cannot grow.
void add_members(Engine& engine, const language::Symbol& set, std::span<const double> elements,
                 base::Span span);

/// The same for elements that turn up as the labels of data.
void admit_labels(Engine& engine, const language::Symbol& set, std::span<const double> elements,
                  base::Span span, NewLabels labels);

/// Gives a set these members, in the order that its declaration asks for.
void replace_members(Engine& engine, const language::Symbol& set, const Members& members,
                     base::Span span, NewLabels labels);

void run_set_assignment(Engine& engine, const language::SetAssignment& assignment,
                        NewLabels labels);

/// Lets a library's set of numbered labels reach that number, or the one that a label has.
void extend_numbered(Engine& engine, const language::Symbol& set, double count);
void extend_numbered(Engine& engine, const language::Symbol& set, std::string_view label);

/// Whether labels may join the set.
[[nodiscard]] bool can_grow(const language::Symbol& set);

}  // namespace forecastle::engine
