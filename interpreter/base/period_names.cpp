#include "base/period_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace forecastle::base {
namespace {

/// The kind of period that a word names, 'y' for a year, ' ' for no word, and 0 for any other.
char kind_named(std::string word) {
  std::erase_if(word,
                [](char c) { return std::string_view(" -_/.").find(c) != std::string_view::npos; });
  if (word.empty()) return ' ';
  for (const char* words : {"y fy gj year", "p per period periode fp ap t", "q fq qtr quarter",
                            "m fm month", "w fw wk week kw cw", "d day"}) {
    if (is_one_of(word, words)) return words[0];
  }
  return 0;
}

}  // namespace

std::optional<PeriodName> PeriodName::parse(std::string_view text) {
  constexpr std::size_t longest = 32;
  if (text.empty() || text.size() > longest || !is_digit(text.back())) return std::nullopt;
  PeriodName name;
  std::vector<std::int64_t> values;
  std::string kinds;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t first = text.find_first_of("0123456789", at);
    std::size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
    if (end - first == 6 && values.empty()) end -= 2;  // a year and a period, as in 202113
    if (end - first > 4) return std::nullopt;
    kinds += kind_named(name.fields
                            .emplace_back(Field{std::string(text.substr(at, first - at)),
                                                Field::Role::year, end - first})
                            .before);
    values.push_back(std::stoi(std::string(text.substr(first, end - first))));
    at = end;
  }
  if (kinds.find('\0') != std::string::npos || values.size() > 3) return std::nullopt;
  const std::size_t marked = std::min(kinds.find_first_not_of("y "), values.size() - 1);
  if (kinds[marked] == 'y' || (values.size() == 1 && kinds == " ")) return std::nullopt;
  name.has_words = kinds.find_first_not_of(' ') != std::string::npos;
  name.kind = kinds[marked] == ' ' ? 'p' : kinds[marked];
  name.period = values[marked];
  for (std::size_t k = 0; k < values.size(); ++k) {
    Field& field = name.fields[k];
    field.role = k == marked ? Field::Role::period
                 : name.year ? Field::Role::next_year
                             : Field::Role::year;
    if (k == marked) continue;
    if ((kinds[k] != 'y' && kinds[k] != ' ') || field.digits == 3 ||
        (name.year && (*name.year + 1) % 100 != values[k] % 100))
      return std::nullopt;
    if (!name.year) name.year = values[k] + (field.digits == 4 ? 0 : values[k] < 70 ? 2000 : 1900);
  }
  return name;
}

bool PeriodNames::fits(const PeriodName& name) const {
  return name.kind == form_.kind &&
         std::ranges::equal(name.fields, form_.fields, {}, &PeriodName::Field::role,
                            &PeriodName::Field::role);
}

std::optional<PeriodNames> PeriodNames::of(std::span<const std::string> labels) {
  PeriodNames names;
  std::map<std::int64_t, std::int64_t> lasts;  // the last period of each year
  std::int64_t most = 0;
  for (const std::string& label : labels) {
    const std::optional<PeriodName> name = PeriodName::parse(label);
    if (!name || (!lasts.empty() && !names.fits(*name)) || (name->year && name->period < 1))
      return std::nullopt;
    // The lowest period number shows whether numbers are padded with zeros.
    if (lasts.empty() || name->period < names.form_.period) names.form_ = *name;
    std::int64_t& last = lasts[name->year.value_or(0)];
    last = std::max(last, name->period);
    most = std::max(most, last);
  }
  if (lasts.empty()) return std::nullopt;
  const char kind = names.form_.kind;
  const bool has_years = names.form_.year.has_value();
  const std::map<char, std::int64_t> seasons{
      {'q', 4},
      {'m', 12},
      {'w', 52},
      {'d', has_years ? 1 : 7},
      {'p', has_years ? std::max<std::int64_t>(most, 12) : 1}};
  names.season_ = seasons.at(kind);
  if (!has_years) return names;
  if (kind == 'w' || most == 53) names.season_ = 52;
  if (most > names.season_ + (names.season_ == 52 ? 1 : 0)) return std::nullopt;
  for (const auto& [year, last] : lasts) {
    if (last > names.season_) names.long_years_.insert(year);
  }
  // Labels without words, such as 202103, are left to be read as months or weeks. The exceptions
  // are labels in which every past year ends with period 13, and those whose years are numbered 1,
  // 2, ...
  const bool is_whole =
      lasts.size() > 1 && std::all_of(lasts.begin(), std::prev(lasts.end()),
                                      [&](const auto& year) { return year.second == most; });
  const bool has_counted_years = most == 12 && names.form_.fields[0].digits == 1;
  return names.form_.has_words || (is_whole && (most == 13 || has_counted_years))
             ? std::optional(names)
             : std::nullopt;
}

std::int64_t PeriodNames::first_of(std::int64_t year) const {
  return (year * season_) + std::distance(long_years_.begin(), long_years_.lower_bound(year));
}

std::optional<std::int64_t> PeriodNames::number_of(std::string_view label) const {
  const std::optional<PeriodName> name = PeriodName::parse(label);
  if (!name || !fits(*name)) return std::nullopt;
  return name->year ? first_of(*name->year) + name->period - 1 : name->period;
}

std::string PeriodNames::label(std::int64_t number) const {
  std::int64_t year = number / season_;
  while (form_.year && first_of(year) > number) --year;
  std::string text;
  for (const PeriodName::Field& field : form_.fields) {
    std::int64_t value = form_.year ? number - first_of(year) + 1 : number;
    if (field.role != PeriodName::Field::Role::period)
      value = (year + (field.role == PeriodName::Field::Role::year ? 0 : 1)) %
              (field.digits <= 2 ? 100 : 10'000);
    text += fmt::format("{}{:0{}}", field.before, value, field.digits);
  }
  return text;
}

}  // namespace forecastle::base
