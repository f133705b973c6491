#include "tables/series/sold_out_column.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::tables {
namespace {

/// Returns the text in lower case, without the characters that may separate its words.
std::string run_together(std::string_view text) {
  std::string word = base::fold_case(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return word;
}

}  // namespace

std::optional<bool> sold_out_in(std::string_view cell) {
  std::string digits(base::trim(cell));
  if (digits.ends_with(",0") || digits.ends_with(",00")) digits.erase(digits.rfind(','));
  if (const std::optional<double> number = base::parse_number(digits);
      number && !std::isnan(*number))
    return *number == 0 || *number == 1 ? std::optional(*number == 1) : std::nullopt;
  const std::string word = run_together(cell);
  if (base::is_one_of(word,
                      "yes y true t x ja wahr oui vrai si sí soldout outofstock stockout oos"))
    return true;
  if (word.empty() ||
      base::is_one_of(word, "no n false f nein falsch non faux instock na n/a nan null none"))
    return false;
  return std::nullopt;
}

bool names_stock_outs(std::string_view heading) {
  const std::string word = run_together(heading);
  return word == "oos" ||
         std::ranges::any_of(
             std::array{"soldout", "stockout", "outofstock", "ausverkauft"},
             [&](const char* stem) { return word.find(stem) != std::string::npos; });
}

SoldOutColumn::SoldOutColumn(ColumnReader& file, std::size_t column)
    : column_(column), labels_(&file.want_labels(column)) {}

void SoldOutColumn::finish_reading(const ColumnReader& file) {
  std::vector<double> label_marks;
  for (const std::string& label : labels_->labels) {
    const std::optional<bool> mark = sold_out_in(label);
    const auto row =
        mark ? labels_->codes.end() : std::ranges::find(labels_->codes, label_marks.size());
    if (row != labels_->codes.end()) {
      throw base::Fault({}, "{} in the column {} does not say whether stock ran out",
                        base::cite(label), base::cite(file.heading(column_)))
          .at(file.place_of(static_cast<std::size_t>(row - labels_->codes.begin()), column_))
          .with_hint("write 1, yes or true where it did, and 0, no, false or nothing elsewhere");
    }
    label_marks.push_back(mark.value_or(false) ? 1 : 0);
  }
  marks.reserve(labels_->codes.size());
  for (const std::uint32_t code : labels_->codes) marks.push_back(label_marks[code]);
}

void SoldOutColumn::merge_marks(std::span<const std::uint32_t> rows) {
  for (const std::uint32_t row : rows) marks[rows[0]] = std::max(marks[rows[0]], marks[row]);
}

// Nearly every month has a day on which stock ran out, so as mere lower bounds the months would say
// little. The other rows of the month show what the sold-out ones lost. The estimate uses no other
// period, so it does not change when later rows arrive.
void SoldOutColumn::estimate_lost_sales(std::span<const std::uint32_t> rows,
                                        std::span<const double> sales, bool are_alike) {
  // Demand that reaches a stock near its mean exceeds that stock by about this share on average, if
  // its coefficient of variation is 0.25.
  constexpr double mean_excess = 0.2;
  double in_stock = 0;
  double mean = 0;
  bool are_whole = true;
  for (const std::uint32_t row : rows) {
    if (marks[row] == 0) mean += (sales[row] - mean) / ++in_stock;
    are_whole = are_whole && base::is_whole(sales[row]);
  }
  if (in_stock == 0 || in_stock == static_cast<double>(rows.size())) return;
  double lost = 0;
  for (const std::uint32_t row : rows) {
    const double usual = are_alike || sales[row] <= 0 ? mean : 0;
    if (marks[row] != 0) lost += std::max({usual - sales[row], mean_excess * sales[row], 0.0});
  }
  lost_sales.resize(marks.size(), base::not_available);
  lost_sales[rows[0]] = are_whole ? std::round(lost) : lost;
}

}  // namespace forecastle::tables
