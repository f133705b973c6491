// Binds plain arrays to a library procedure's formals, and runs it. A procedure trusts what it is
// given, so every rule of procedure.h is enforced here, for models and for Python alike.
#pragma once

#include <deque>

#include "plugins/procedure_run.hpp"

namespace forecastle::plugins {

/// Thrown when an argument breaks a rule. The caller adds its own name for the series to the
/// message.
struct BindingError {
  ProcedureReport report;
};

/// Members throw BindingError.
class Binder {
 public:
  /// If `series_count` is not given, it is taken from the first argument that has one.
  explicit Binder(const language::LibraryProcedure& procedure,
                  std::optional<std::size_t> series_count = std::nullopt);

  /// Binds formal argument k. The values are row-major, and must outlive the Binder. If `series` is
  /// given, they hold that many blocks with these extents. Otherwise all series share one block. An
  /// input may be bound again.
  void bind(std::size_t k, double* values, std::span<const std::size_t> extents,
            std::optional<std::size_t> series);
  /// Binds the text of an input. For an output, pass "" to request it.
  void bind_text(std::size_t k, const char* text) { arguments_[k].text = text; }

  /// The library's set that a dimension runs over, or null.
  [[nodiscard]] const fc_set* set_of(std::string_view dimension) const;
  /// How many entries a dimension over the set must have, given the inputs that are bound so far.
  [[nodiscard]] std::size_t entries_needed(const fc_set& set) const;
  /// Like entries_needed(), but larger if the procedure can use more. All inputs must be bound.
  [[nodiscard]] std::size_t entries_wanted(const fc_set& set, const CallSetting& setting);
  /// The extent that the bound arguments give a dimension.
  [[nodiscard]] std::optional<std::size_t> extent_of(std::string_view dimension) const;
  /// The number of series in the arguments that have a block for each series.
  [[nodiscard]] std::optional<std::size_t> series_count() const { return series_count_; }

  /// Binds the defaults of the remaining arguments, and runs the procedure. Outputs are first
  /// filled with NA, and a series that fails has NA in its outputs afterwards. Throws Cancellation.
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
  std::vector<std::size_t> sizes_;  ///< each argument's number of values, over all series
  std::vector<bool> varies_;        ///< whether each argument has a block for each series
  std::optional<std::size_t> series_count_;
  std::deque<double> defaults_;
};

}  // namespace forecastle::plugins
