// Faults and warnings: where they are, what they say, and how they are printed.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "forecastle/diagnostic.hpp"

namespace forecastle::base {

/// A piece of a Source's text. Its address identifies its position, so the line and column need not
/// be computed until a message is shown.
using Span = std::string_view;

/// The span from the start of `first` to the end of `last`.
inline Span cover(Span first, Span last) { return {first.data(), last.data() + last.size()}; }

/// The place of `span` in `text`, whose first line has the number `first_line`.
[[nodiscard]] Place locate(std::string file, std::string_view text, Span span,
                           std::size_t first_line = 1);

[[nodiscard]] const char* name_of(Severity severity);

/// An error in a model or its data. A Fault that is thrown without a span or a place gets the span
/// of the innermost statement or expression that it propagates through.
class Fault : public std::runtime_error {
 public:
  template <class... Values>
  Fault(Span where, fmt::format_string<Values...> format, Values&&... values)
      : std::runtime_error(fmt::format(format, std::forward<Values>(values)...)), span(where) {}

  [[nodiscard]] Fault with_hint(std::string text) && {
    hint = std::move(text);
    return std::move(*this);
  }
  [[nodiscard]] Fault at(Place where) && {
    place = std::move(where);
    return std::move(*this);
  }
  /// Records the current index of a loop that the fault propagates out of, as in "c = 'Austin'".
  void note_loop(const std::string& binding) {
    constexpr std::size_t longest = 200;
    if (loops.size() < longest) loops = loops.empty() ? binding : binding + ", " + loops;
  }
  [[nodiscard]] bool is_placed() const { return span.data() != nullptr || place.has_value(); }

  Span span;
  /// The position in a data file, whose text is not kept for a span to point into.
  std::optional<Place> place;
  std::string hint;
  std::string loops;
};

/// Converts a fault to a diagnostic when no source text is available. Its span is ignored.
[[nodiscard]] inline Diagnostic diagnostic_of(const Fault& fault) {
  return {.place = fault.place.value_or(Place()), .message = fault.what(), .hint = fault.hint};
}

/// Thrown to end a run at the host's request. No `onerror` catches it.
struct Cancellation {};

/// A wrong flag or argument, such as a name that the model does not have. Unlike a Fault it has no
/// place in a model or a file, and the command exits with status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs `work`, and gives `span` to a fault that has no place yet.
template <class Work>
decltype(auto) with_fault_span(Span span, const Work& work) {
  try {
    return work();
  } catch (Fault& fault) {
    if (!fault.is_placed()) fault.span = span;
    throw;
  }
}

}  // namespace forecastle::base
