// Periods that have names and no dates: FY24-P03, 2023/24 Q2, 202113 or W7.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace forecastle::base {

struct PeriodName {
  struct Field {
    enum class Role : std::uint8_t { year, next_year, period };
    std::string before;
    Role role = Role::period;
    std::size_t digits = 0;
  };

  /// Returns nothing if the text is not the name of a period.
  [[nodiscard]] static std::optional<PeriodName> parse(std::string_view text);
  /// Whether the name can only be a period's. P1 or W2 could also be a product or a warehouse.
  [[nodiscard]] bool is_unmistakable() const { return year && has_words; }

  std::vector<Field> fields;
  std::optional<std::int64_t> year;
  std::int64_t period = 0;
  char kind = 'p';  ///< 'p' for period, or 'q', 'm', 'w' or 'd' for quarter, month, week or day
  bool has_words = false;
};

/// Numbers a sequence of period names consecutively, and writes the names of later periods in the
/// same form.
class PeriodNames {
 public:
  /// Returns nothing unless all the labels are period names of the same form.
  [[nodiscard]] static std::optional<PeriodNames> of(std::span<const std::string> labels);

  [[nodiscard]] std::optional<std::int64_t> number_of(std::string_view label) const;
  [[nodiscard]] std::string label(std::int64_t number) const;
  /// The season length, or 1 if there is no season.
  [[nodiscard]] std::int64_t season() const { return season_; }

 private:
  [[nodiscard]] bool fits(const PeriodName& name) const;
  [[nodiscard]] std::int64_t first_of(std::int64_t year) const;

  PeriodName form_;
  std::int64_t season_ = 1;
  std::set<std::int64_t> long_years_;  ///< the years that have a 53rd week
};

}  // namespace forecastle::base
