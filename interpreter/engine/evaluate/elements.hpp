// Between elements and their labels, and values as the language writes them.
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
/// The same, or a Fault that says why not.
[[nodiscard]] double require_element(Engine& engine, const language::Symbol& set,
                                     std::string_view label, base::Span span);

/// "'x' is not an element of S", with the nearest label.
[[nodiscard]] base::Fault not_a_member(Engine& engine, const language::Symbol& set,
                                       std::string_view label, base::Span span);

/// Whether the filter, which may be null, lets the label pass. A check throws in place of false.
[[nodiscard]] bool passes(Engine& engine, const language::LabelFilter* filter,
                          std::string_view label, base::Span span);
/// A value of one type as one of another, by its label where the root sets differ.
[[nodiscard]] double convert(Engine& engine, double value, const language::Type& from,
                             const language::Type& to);

/// A label as a data constant has it: in quotes unless it reads back without them.
[[nodiscard]] std::string constant_label(std::string_view label);
/// An element as an expression has it: in quotes unless it is an integer.
[[nodiscard]] std::string element_text(Engine& engine, const language::Symbol& set, double element);

/// "sales('Austin', '2015-01')" for a row of tuples, or just the name where there are no slots.
[[nodiscard]] std::string cell_text(Engine& engine, std::string_view name, const Frame& tuples,
                                    std::size_t row);
/// " for c = 'Austin', t = '2015-01'", or nothing where no index is bound.
[[nodiscard]] std::string bindings_text(Engine& engine, const Frame& frame, std::size_t row);

}  // namespace forecastle::engine
