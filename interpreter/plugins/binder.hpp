// Binds plain arrays to a library procedure's formals, and runs it. A procedure trusts what it is
// given, so every rule of procedure.h is enforced here, for models and for Python alike.
#pragma once

#include <deque>

#include "plugins/procedure_run.hpp"

namespace forecastle::plugins {

/// An argument breaks a rule. The caller puts its own names for the series into the message.
struct BindingError {
  ProcedureReport report;
};

/// Members throw BindingError.
class Binder {
 public:
  /// Without a number of series, the first argument that has one gives it.
  explicit Binder(const language::LibraryProcedure& procedure,
                  std::optional<std::size_t> series_count = std::nullopt);

  /// The values are row-major, and must outlive this. With a number of `series`, they hold that
  /// many such blocks; without one, all series share them. An input may be bound again.
  void bind(std::size_t k, double* values, std::span<const std::size_t> extents,
            std::optional<std::size_t> series);
  /// An input's text, or "" to ask for an output.
  void bind_text(std::size_t k, const char* text) { arguments_[k].text = text; }

  /// The library's set that a dimension runs over, or null.
  [[nodiscard]] const fc_set* set_of(std::string_view dimension) const;
  /// How many entries such a dimension must have, by the inputs that are bound so far.
  [[nodiscard]] std::size_t entries_needed(const fc_set& set) const;
  /// The same, or more where the procedure can use more. All inputs must be bound.
  [[nodiscard]] std::size_t entries_wanted(const fc_set& set, const CallSetting& setting);
  /// The extent that the bound arguments give a dimension.
  [[nodiscard]] std::optional<std::size_t> extent_of(std::string_view dimension) const;
  /// That of the arguments which have a block for each series.
  [[nodiscard]] std::optional<std::size_t> series_count() const { return series_count_; }

  /// Gives the defaults to what is not bound, and runs the procedure. Outputs start as NA, and
  /// those of a series that fails end so. Throws Cancellation.
  [[nodiscard]] ProcedureResults run(const CallSetting& setting);
  [[nodiscard]] std::span<const fc_argument> arguments() const { return arguments_; }

 private:
  [[nodiscard]] std::span<double> values(std::size_t k) const {
    return {arguments_[k].values, sizes_[k]};
  }
  [[nodiscard]] double largest_entry(std::size_t k, std::size_t dimension, std::size_t entry) const;
  void require_counts(std::size_t k) const;
  void require_agreeing_extents(std::size_t k) const;
  void bind_default(std::size_t k);

  const language::LibraryProcedure& procedure_;
  std::vector<fc_argument> arguments_;
  std::vector<std::size_t> sizes_;  ///< of each argument, over all series
  std::vector<bool> varies_;        ///< whether it has a block for each series
  std::optional<std::size_t> series_count_;
  std::deque<double> defaults_;
};

}  // namespace forecastle::plugins
