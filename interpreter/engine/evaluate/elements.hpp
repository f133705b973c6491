// Conversions between elements and their labels, and the text of values in the language's syntax.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

[[nodiscard]] std::string label_of(Engine& engine, const language::Symbol& set, double element);

/// The element that a label stands for, whether or not the set has it. Nothing where the label
/// cannot be one: a word among integers, or a date that is no period of the calendar.
[[nodiscard]] std::optional<double> element_for(Engine& engine, const language::Symbol& set,
                                                std::string_view label);
/// Like element_for(), but throws a Fault that says why the label cannot be an element.
[[nodiscard]] double require_element(Engine& engine, const language::Symbol& set,
                                     std::string_view label, base::Span span);

/// The fault "'x' is not an element of S", with the nearest label as its hint.
[[nodiscard]] base::Fault not_a_member(Engine& engine, const language::Symbol& set,
                                       std::string_view label, base::Span span);

/// Whether the label passes the filter, which may be null. A `checking` filter throws instead of
/// returning false.
[[nodiscard]] bool passes(Engine& engine, const language::LabelFilter* filter,
                          std::string_view label, base::Span span);
/// Converts a value to another type. An element is converted by its label if the root sets differ.
[[nodiscard]] double convert(Engine& engine, double value, const language::Type& from,
                             const language::Type& to);

/// A label as a data constant writes it: in quotes, unless it parses without them.
[[nodiscard]] std::string constant_label(std::string_view label);
/// An element as an expression writes it: in quotes, unless it is an integer.
[[nodiscard]] std::string element_text(Engine& engine, const language::Symbol& set, double element);

/// The text of a cell, such as "sales('Austin', '2015-01')". A scalar gives just its name.
[[nodiscard]] std::string cell_text(Engine& engine, std::string_view name, const Frame& tuples,
                                    std::size_t row);
/// The current indices for a message, such as " for c = 'Austin', t = '2015-01'". Empty if no index
/// is bound.
[[nodiscard]] std::string bindings_text(Engine& engine, const Frame& frame, std::size_t row);

}  // namespace forecastle::engine
