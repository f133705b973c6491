#include "tables/series/driver_column.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "forecastle/drivers.hpp"

namespace forecastle::tables {

// A column whose sampled cells are all blank may still hold words further down, so it is read as
// labels.
DriverColumn::DriverColumn(ColumnReader& file, std::size_t column, const DriverColumn* in_history)
    : name(file.heading(column)), column_(column) {
  const Content& content = file.content(column);
  if (in_history != nullptr ? !in_history->is_category
                            : content.is_numbers() && !content.is_empty()) {
    numbers_ = &file.want_numbers(column);
  } else {
    labels_ = &file.want_labels(column);
  }
}

void DriverColumn::finish_reading(ColumnReader& file, const DriverColumn* in_history) {
  if (numbers_ != nullptr) {
    values = std::move(*numbers_);
  } else {
    take_labels(file, in_history);
  }
  if (const auto infinite = std::ranges::find_if(values, [](double x) { return std::isinf(x); });
      infinite != values.end()) {
    throw base::Fault({}, "the driver {} is infinite here", base::cite(name))
        .at(file.place_of(static_cast<std::size_t>(infinite - values.begin()), column_));
  }
  // People mark a promotion with a 1 or with its discount, and leave the other cells empty. In such
  // a column a blank means 0.
  const auto blanks = std::ranges::count_if(values, [](double x) { return std::isnan(x); });
  const auto marks = std::ranges::count_if(values, [](double x) { return x > 0; });
  const bool is_marked = marks > 0 && marks + blanks == std::ssize(values) &&
                         (blanks > marks || std::ranges::count(values, 1.0) == marks);
  blank_is_zero_ = in_history != nullptr ? in_history->blank_is_zero_ : is_marked;
  if (blank_is_zero_ && blanks > 0)
    file.guesses.push_back(fmt::format("with blanks in {} as 0", base::cite(name)));
  if (blank_is_zero_) std::ranges::replace_if(values, [](double x) { return std::isnan(x); }, 0);
}

void DriverColumn::take_labels(const ColumnReader& file, const DriverColumn* in_history) {
  is_category =
      in_history != nullptr || std::ranges::any_of(labels_->labels, [](const std::string& label) {
        return !label.empty() && !base::parse_number(label);
      });
  const auto folded = [](const std::string& label) { return base::fold_case(label); };
  if (in_history != nullptr) {
    categories = in_history->categories;
  } else if (is_category) {
    if (labels_->labels.size() > Driver::most_categories) {
      throw base::Fault({}, "the driver {} has {} different texts, but may have at most {}",
                        base::cite(name), labels_->labels.size(), Driver::most_categories)
          .at(file.header_place(column_));
    }
    // Sorting makes the codes independent of the order of the rows, so that a series gets the same
    // result in any table.
    categories.assign(labels_->labels.begin(), labels_->labels.end());
    categories.emplace_back();
    std::ranges::stable_sort(categories, {}, folded);
    categories.erase(std::ranges::unique(categories, {}, folded).begin(), categories.end());
  }
  std::vector<double> label_values;
  const std::ptrdiff_t known = std::ssize(categories);
  for (const std::string& label : labels_->labels) {
    const auto code =
        std::ranges::find(categories.begin(), categories.begin() + known, folded(label), folded) -
        categories.begin();
    // All categories that the history lacks share one new code, which is named after the first of
    // them.
    if (is_category && code == std::ssize(categories)) categories.push_back(label);
    label_values.push_back(is_category ? static_cast<double>(code)
                                       : base::parse_number(label).value_or(base::not_available));
  }
  values.reserve(labels_->codes.size());
  for (const std::uint32_t code : labels_->codes) values.push_back(label_values[code]);
}

void DriverColumn::merge_rows(std::size_t first, std::size_t row, double count) {
  if (is_category ? values[first] == 0 : std::isnan(values[first])) {
    values[first] = values[row];
  } else if (!is_category && !std::isnan(values[row])) {
    values[first] += (values[row] - values[first]) / count;
  }
}

bool names_a_driver(std::string_view heading) {
  constexpr std::array stems{"price",   "promo",  "discount", "markdown",  "deal",     "feature",
                             "display", "coupon", "holiday",  "event",     "campaign", "temp",
                             "weather", "rain",   "advert",   "marketing", "preis",    "aktion"};
  const std::string folded = base::fold_case(heading);
  return std::ranges::any_of(
      stems, [&](const char* stem) { return folded.find(stem) != std::string::npos; });
}

}  // namespace forecastle::tables
