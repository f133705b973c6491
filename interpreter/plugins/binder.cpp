#include "plugins/binder.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "base/diagnostic.hpp"
#include "base/numbers.hpp"

namespace forecastle::plugins {
namespace {

/// A larger count is ignored here, so that the procedure rejects it with its own message.
constexpr double most_entries = 1e6;

[[noreturn]] void refuse_argument(std::size_t k, std::string message,
                                  std::size_t series = FC_NONE) {
  throw BindingError{{FC_CALL_FAILED, series, k, FC_NONE, std::move(message)}};
}

std::size_t product_of(std::span<const std::size_t> extents) {
  return std::accumulate(extents.begin(), extents.end(), std::size_t{1}, std::multiplies());
}

}  // namespace

Binder::Binder(const language::LibraryProcedure& procedure, std::optional<std::size_t> series_count)
    : procedure_(procedure),
      arguments_(procedure.formals.size()),
      sizes_(arguments_.size()),
      varies_(arguments_.size()),
      series_count_(series_count) {}

void Binder::bind(std::size_t k, double* values, std::span<const std::size_t> extents,
                  std::optional<std::size_t> series) {
  const language::LibraryFormal& formal = procedure_.formals[k];
  if (series && series_count_.value_or(*series) != *series)
    refuse_argument(k, fmt::format("{} has {} along series, but another has {}", formal.name,
                                   *series, *series_count_));
  if (series) series_count_ = series;
  varies_[k] = series.has_value();
  sizes_[k] = product_of(extents) * series.value_or(1);
  arguments_[k] = {.values = values, .stride = series ? product_of(extents) : 0};
  std::ranges::copy(extents, arguments_[k].extents);
  if (formal.kind == FC_COUNT && formal.direction != FC_OUTPUT) require_counts(k);
}

void Binder::require_counts(std::size_t k) const {
  for (std::size_t at = 0; at < sizes_[k]; ++at) {
    const double value = base::plain(values(k)[at]);
    if (base::is_whole(value) && value >= 0 && value <= std::numeric_limits<int>::max()) continue;
    refuse_argument(k,
                    fmt::format("{} is {}, but it must be a whole number from 0 to 2^31 - 1",
                                procedure_.formals[k].name, base::exact_text(value)),
                    varies_[k] ? at / arguments_[k].stride : FC_NONE);
  }
}

const fc_set* Binder::set_of(std::string_view dimension) const {
  const auto found = std::ranges::find_if(procedure_.sets, [&](const fc_set& set) {
    return std::ranges::any_of(base::split(set.index, ','), [&](std::string_view index) {
      return base::same_word(index, dimension);
    });
  });
  return found == procedure_.sets.end() ? nullptr : &*found;
}

double Binder::largest_entry(std::size_t k, std::size_t dimension, std::size_t entry) const {
  const std::span extents(arguments_[k].extents, procedure_.formals[k].axes().size());
  const std::size_t inner = product_of(extents.subspan(dimension + 1));
  double largest = 0;
  for (std::size_t first = entry * inner; entry < extents[dimension] && first < sizes_[k];
       first += extents[dimension] * inner) {
    for (const double value : values(k).subspan(first, inner)) largest = std::max(largest, value);
  }
  return largest;
}

// The count is the largest value of the argument that `numbered_by` names, or of the entry with
// that label in an input over the set.
std::size_t Binder::entries_needed(const fc_set& set) const {
  if (set.numbered == nullptr) return set.label_count;
  const std::string_view name = set.numbered_by;
  const std::span labels(set.labels, set.label_count);
  const auto entry = static_cast<std::size_t>(std::ranges::find(labels, name) - labels.begin());
  double largest = 0;
  for (std::size_t k = 0; k < arguments_.size(); ++k) {
    const language::LibraryFormal& formal = procedure_.formals[k];
    if (arguments_[k].values == nullptr || formal.direction == FC_OUTPUT) continue;
    if (formal.name == name) {
      for (const double value : values(k)) largest = std::max(largest, value);
    }
    const std::vector<std::string_view> axes = formal.axes();
    for (std::size_t d = 0; d < axes.size() && entry < labels.size(); ++d) {
      if (set_of(axes[d]) == &set) largest = std::max(largest, largest_entry(k, d, entry));
    }
  }
  return set.label_count + (base::is_whole(largest) && largest <= most_entries
                                ? static_cast<std::size_t>(largest)
                                : 0);
}

std::size_t Binder::entries_wanted(const fc_set& set, const CallSetting& setting) {
  const std::size_t needed = entries_needed(set);
  if (procedure_.entries_wanted == nullptr || set.numbered == nullptr || series_count_ == 0U)
    return needed;
  for (std::size_t k = 0; k < arguments_.size(); ++k) {
    if (arguments_[k].values == nullptr && arguments_[k].text == nullptr) bind_default(k);
  }
  const fc_call2 call{.base = {.series_count = series_count_.value_or(1),
                               .arguments = arguments_.data(),
                               .context = procedure_.context},
                      .size = sizeof(fc_call2),
                      .calendar = setting.calendar};
  const std::size_t wanted = procedure_.entries_wanted(&call, &set);
  return std::max(needed,
                  static_cast<double>(wanted) <= most_entries ? set.label_count + wanted : 0);
}

std::optional<std::size_t> Binder::extent_of(std::string_view dimension) const {
  for (std::size_t k = 0; k < arguments_.size(); ++k) {
    if (arguments_[k].values == nullptr) continue;
    const std::vector<std::string_view> axes = procedure_.formals[k].axes();
    if (const auto found = std::ranges::find(axes, dimension); found != axes.end())
      return arguments_[k].extents[found - axes.begin()];
  }
  return std::nullopt;
}

void Binder::require_agreeing_extents(std::size_t k) const {
  const language::LibraryFormal& formal = procedure_.formals[k];
  const std::vector<std::string_view> axes = formal.axes();
  for (std::size_t d = 0; d < axes.size(); ++d) {
    const std::size_t extent = arguments_[k].extents[d];
    if (const std::size_t first = *extent_of(axes[d]); first != extent)
      refuse_argument(k, fmt::format("{} has {} along {}, but another has {}", formal.name, extent,
                                     axes[d], first));
    const fc_set* set = set_of(axes[d]);
    const std::size_t needed = set != nullptr ? entries_needed(*set) : extent;
    if (extent < needed || (extent > needed && set->numbered == nullptr))
      refuse_argument(k, fmt::format("the axis {} of {} has {} entries, but needs {}", axes[d],
                                     formal.name, extent, needed));
  }
  if (formal.direction != FC_INPUT && series_count_ && !varies_[k])
    refuse_argument(
        k, fmt::format("{} is written to, so it needs an axis for the series", formal.name));
}

void Binder::bind_default(std::size_t k) {
  const language::LibraryFormal& formal = procedure_.formals[k];
  if (formal.direction != FC_INPUT || formal.is_required()) return;
  if (formal.kind == FC_TEXT) {
    bind_text(k, formal.fallback);
  } else if (const std::optional<double> value = base::parse_number(formal.fallback)) {
    bind(k, &defaults_.emplace_back(*value), {}, std::nullopt);
  }
}

ProcedureResults Binder::run(const CallSetting& setting) {
  std::vector<std::size_t> outputs;
  for (std::size_t k = 0; k < arguments_.size(); ++k) {
    if (arguments_[k].values == nullptr) {
      if (arguments_[k].text == nullptr) bind_default(k);
      continue;
    }
    require_agreeing_extents(k);
    if (procedure_.formals[k].direction == FC_OUTPUT) outputs.push_back(k);
  }
  for (const std::size_t k : outputs) std::ranges::fill(values(k), base::not_available);
  ProcedureResults results =
      run_procedure(procedure_, arguments_, series_count_.value_or(1), setting);
  for (const ProcedureReport& report : results.reports) {
    if (report.severity != FC_SERIES_FAILED) continue;
    for (const std::size_t k : outputs) {
      const std::size_t stride = arguments_[k].stride;
      std::ranges::fill(values(k).subspan(report.series * stride, stride), base::not_available);
    }
  }
  return results;
}

}  // namespace forecastle::plugins
