#include "data/series_columns.hpp"

#include <algorithm>
#include <functional>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "data/columns.hpp"
#include "data/timeline.hpp"

namespace forecastle {
namespace {

constexpr std::string_view time_headings =
    "ds t time date period year quarter month week day hour timestamp";
constexpr std::string_view key_headings =
    "id key series sku item product article part store shop site customer code";

/// What most of a column's first cells are, so that one slip does not change its role.
struct Content {
  std::size_t dates = 0;
  std::size_t numbers = 0;
  std::size_t words = 0;

  [[nodiscard]] bool is_dates() const { return dates > numbers + words; }
  [[nodiscard]] bool is_numbers() const { return numbers >= dates + words; }
};

class ColumnSearch {
 public:
  explicit ColumnSearch(const std::filesystem::path& path)
      : reader_(path), header_place_(reader_.place_of(0)), contents_(header().size()) {
    constexpr int sample_rows = 1000;
    for (int row = 0; row < sample_rows && reader_.next(); ++row) {
      for (std::size_t k = 0; k < contents_.size(); ++k) {
        const std::string_view cell = reader_.fields()[k];
        const bool is_padded = cell.size() > 1 && cell[0] == '0' && is_digit(cell[1]);
        if (!cell.empty())
          ++(parse_number(cell) && !is_padded ? contents_[k].numbers
             : parse_iso_date(cell)           ? contents_[k].dates
                                              : contents_[k].words);
      }
    }
    for (std::size_t k = 0; k < contents_.size(); ++k) {
      if (!header()[k].empty() || contents_.size() == 1) open_.push_back(k);
    }
  }

  SeriesColumns run(const ColumnChoice& choice) {
    if (header().size() == 1 && header()[0].find_first_of(";\t|") != std::string::npos)
      fail("its columns must have commas between them", "");
    if (std::ranges::any_of(header(), [](const std::string& heading) {
          return parse_number(heading) || parse_iso_date(heading);
        })) {
      fail("its first line must name the columns, with a row for each series and period below", "");
    }
    SeriesColumns columns;
    for (const std::string& key : choice.keys) columns.keys.push_back(take_named(key, "--id"));
    if (!choice.time.empty()) columns.time = take_named(choice.time, "--time");
    if (!choice.value.empty()) columns.value = take_named(choice.value, "--value");
    if (!columns.time && header().size() > 1) columns.time = take_time();
    if (choice.value.empty()) columns.value = take_value();
    if (choice.keys.empty()) columns.keys = matching([&](std::size_t k) { return is_key(k); });
    return columns;
  }

 private:
  [[nodiscard]] const std::vector<std::string>& header() const { return reader_.header(); }

  [[noreturn]] void fail(std::string_view doubt, std::string hint) const {
    throw Fault({}, "this file cannot be read as series: {}", doubt)
        .at(header_place_)
        .with_hint(std::move(hint));
  }

  [[nodiscard]] bool is_key(std::size_t k) const {
    const std::string heading = fold_case(header()[k]);
    return !contents_[k].is_numbers() || is_one_of(heading, key_headings) ||
           heading.ends_with("_id") || heading.ends_with(" id");
  }

  [[nodiscard]] std::vector<std::size_t> matching(
      const std::function<bool(std::size_t)>& test) const {
    std::vector<std::size_t> found;
    std::ranges::copy_if(open_, std::back_inserter(found), test);
    return found;
  }

  std::size_t take_named(const std::string& name, std::string_view flag) {
    const std::optional<std::size_t> column = find_column(header(), std::span(&name, 1));
    if (!column)
      throw Fault({}, "this file has no column {}, which {} names", cite(name), flag)
          .at(header_place_)
          .with_hint("it has " + join(header(), ", "));
    if (std::erase(open_, *column) == 0)
      throw UsageError(fmt::format("{}: the column {} has another role already", flag, cite(name)));
    return *column;
  }

  std::size_t take_only(const std::vector<std::size_t>& candidates, std::string_view role,
                        std::string_view flag) {
    std::vector<std::string> names;
    for (const std::size_t k : candidates) names.push_back(cite(header()[k]));
    const std::string hint = fmt::format("name the column with {}", flag);
    if (names.empty()) fail(fmt::format("no column looks like {}", role), hint);
    if (names.size() > 1)
      fail(fmt::format("{} could each be {}", join(names, " and "), role), hint);
    std::erase(open_, candidates[0]);
    return candidates[0];
  }

  std::size_t take_time() {
    std::vector<std::size_t> found =
        matching([&](std::size_t k) { return same_word(header()[k], "ds"); });
    if (found.empty()) found = matching([&](std::size_t k) { return contents_[k].is_dates(); });
    if (found.empty())
      found = matching([&](std::size_t k) { return is_one_of(header()[k], time_headings); });
    return take_only(found, "the time", "--time");
  }

  std::size_t take_value() {
    std::vector<std::size_t> found =
        matching([&](std::size_t k) { return same_word(header()[k], "y"); });
    if (found.empty())
      found = open_.size() == 1 ? open_ : matching([&](std::size_t k) { return !is_key(k); });
    return take_only(found, "the values", "--value");
  }

  CsvReader reader_;
  Place header_place_;
  std::vector<Content> contents_;
  std::vector<std::size_t> open_;  ///< the columns without a role so far
};

}  // namespace

SeriesColumns find_series_columns(const std::filesystem::path& path, const ColumnChoice& choice) {
  return ColumnSearch(path).run(choice);
}

}  // namespace forecastle
