// Writes a report as HTML. The markup and the scripts are fixed. Everything that comes from the
// user enters the page as JSON, so no name or message can inject markup.
#include "report/report.hpp"

#include <nlohmann/json.hpp>

#include "base/diagnostic.hpp"

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include "base/text.hpp"
#include "report_assets.hpp"

namespace forecastle::report {
namespace {

using Json = nlohmann::json;

/// JSON with every '<' escaped, so that no text can end the script element or open a comment in it.
std::string script_text(const Json& json) {
  std::string text;
  for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

/// A budget of bytes that successive sections or tables share, which limits the size of the page.
class ByteBudget {
 public:
  ByteBudget(std::size_t bytes, std::size_t parts) : left_(bytes), parts_(parts) {}

  /// A part may use at least a third of what is left, because most parts need almost nothing.
  void start_part() { left_for_part_ = left_ / std::clamp<std::size_t>(parts_--, 1, 3); }

  /// Charges the JSON to the current part if it fits, and returns whether it did.
  bool admits(const Json& json) {
    const std::size_t size = script_text(json).size() + 1;
    if (size > left_for_part_) return false;
    left_for_part_ -= size;
    left_ -= size;
    return true;
  }

 private:
  std::size_t left_;
  std::size_t parts_;
  std::size_t left_for_part_ = 0;
};

/// Rounds to `digits` significant digits, but keeps every digit before the decimal point. NaN and
/// infinity become null.
Json number_json(double value, int digits) {
  if (!std::isfinite(value)) return nullptr;
  if (std::abs(value) < std::pow(10, digits) || std::abs(value) > 1e15)
    value = base::parse_number(fmt::format("{:.{}g}", base::plain(value), digits)).value_or(value);
  const bool is_integer =
      std::abs(value) <= 1e15 && (base::is_whole(value) || std::abs(value) >= std::pow(10, digits));
  return is_integer ? Json(std::llround(value)) : Json(value);
}

/// A line of a chart: the index of its first finite value, and the values from there on.
Json line_json(std::span<const double> values, int digits) {
  const auto first = std::ranges::find_if(values, [](double x) { return std::isfinite(x); });
  Json numbers = Json::array();
  for (const double value : std::span(first, values.end()))
    numbers.push_back(number_json(value, digits));
  return Json::array({first - values.begin(), std::move(numbers)});
}

/// A list of distinct values, so that a value that many series share is written only once.
template <class Value>
struct SharedValues {
  std::map<Value, std::size_t> numbers;
  Json list = Json::array();

  std::optional<std::size_t> number_of(const Value& value, ByteBudget& budget) {
    if (const auto found = numbers.find(value); found != numbers.end()) return found->second;
    if (!budget.admits(value)) return std::nullopt;
    list.push_back(value);
    return numbers[value] = list.size() - 1;
  }
};

/// Each name with its nonzero values, as pairs of a period and a value.
Json sparse_json(std::span<const NamedValues> all) {
  constexpr int digits = 4;
  Json found = Json::array();
  for (const auto& [name, values] : all) {
    Json entries = Json::array();
    for (std::size_t t = 0; t < values.size(); ++t) {
      if (std::abs(values[t]) > 0)
        entries.push_back(Json::array({t, number_json(values[t], digits)}));
    }
    if (!entries.empty()) found.push_back(Json::array({name, std::move(entries)}));
  }
  return found;
}

/// The page computes residuals by subtraction, so a series with small errors gets more digits.
Json curve_json(const Curve& curve, std::size_t axis, const ErrorSums& errors) {
  const double wape = errors.wape();
  const int digits = wape > 0 ? static_cast<int>(std::clamp(4 - std::log10(wape), 5.0, 15.0)) : 8;
  Json bands = Json::array();
  for (const Band& band : curve.bands)
    bands.push_back(
        Json::array({band.level, line_json(band.lower, digits), line_json(band.upper, digits)}));
  Json facts = Json::array();
  for (const auto& [name, text] : curve.facts) facts.push_back(Json::array({name, text}));
  Json measures = Json::array();
  for (const double error :
       {100 * wape, errors.mad(), 100 * errors.mape(), std::sqrt(errors.mse()), errors.bias()})
    measures.push_back(number_json(error, digits));
  return {{"axis", axis},
          {"origin", curve.actual.size()},
          {"actual", line_json(curve.actual, digits)},
          {"estimates", line_json(curve.estimates, digits)},
          {"cleaned", line_json(curve.cleaned, digits)},
          {"parts", sparse_json(curve.parts)},
          {"events", sparse_json(curve.events)},
          {"bands", std::move(bands)},
          {"measures", std::move(measures)},
          {"facts", std::move(facts)}};
}

/// The array that rowOf in overview.js reads. `method` and `finding` index the section's texts.
Json row_json(const SeriesRow& row, std::size_t method, std::size_t finding) {
  constexpr int digits = 4;
  const auto& [errors, volume, before, stake] = row.summary;
  return Json::array(
      {row.name, row.level, method, finding, number_json(volume, digits),
       number_json(before, digits), number_json(std::round(1000 * errors.wape()), digits),
       number_json(std::round(1000 * errors.relative_bias()), digits), number_json(stake, 3)});
}

Json section_json(const SeriesSection& section, ByteBudget& for_rows, ByteBudget& for_curves) {
  for_rows.start_part();
  for_curves.start_part();
  SharedValues<std::string> texts;
  SharedValues<std::vector<std::string>> axes;
  const auto drawn = [&](const Curve* curve, const ErrorSums& errors) {
    const std::optional<std::size_t> axis =
        curve != nullptr ? axes.number_of(curve->times, for_curves) : std::nullopt;
    Json found = axis ? curve_json(*curve, *axis, errors) : Json();
    return axis && for_curves.admits(found) ? found : Json();
  };
  Json total;
  if (const std::optional<SeriesSection::Total> sum = section.total()) {
    total = {{"row", row_json(sum->row, 0, 0)},
             {"curve", drawn(&sum->curve, sum->row.summary.errors)},
             {"ended", sum->ended},
             {"filled", sum->filled},
             {"wape", number_json(100 * sum->wape, 4)}};
  }
  Json rows = Json::array();
  Json curves = Json::array();
  for (const std::size_t k : section.order()) {
    const SeriesRow& own = section.rows()[k];
    const std::optional<std::size_t> method = texts.number_of(own.method, for_rows);
    const std::optional<std::size_t> finding =
        texts.number_of(own.has_failed ? "No forecast" : own.finding, for_rows);
    Json row = row_json(own, method.value_or(0), finding.value_or(0));
    if (!method || !finding || !for_rows.admits(row)) break;
    rows.push_back(std::move(row));
    if (curves.size() + 1 < rows.size()) continue;
    if (Json curve = drawn(section.curve(k), own.summary.errors); !curve.is_null())
      curves.push_back(std::move(curve));
  }
  const auto is_lowest = [&](const SeriesRow& row) {
    return row.level + 1 == section.levels.size();
  };
  return {{"title", section.title},
          {"about", section.about},
          {"levels", section.levels},
          {"backtest", section.is_backtest},
          {"horizon", section.horizon},
          {"lag", section.lag},
          {"total", std::move(total)},
          {"rowCount", section.rows().size()},
          {"seriesCount", std::ranges::count_if(section.rows(), is_lowest)},
          {"failed", std::ranges::count_if(section.rows(), &SeriesRow::has_failed)},
          {"texts", std::move(texts.list)},
          {"axes", std::move(axes.list)},
          {"rows", std::move(rows)},
          {"curves", std::move(curves)}};
}

/// Today's date, or the date of SOURCE_DATE_EPOCH, which makes the file reproducible.
std::string date_text() {
  const char* fixed = std::getenv("SOURCE_DATE_EPOCH");
  const std::time_t time = fixed != nullptr ? std::strtoll(fixed, nullptr, 10) : std::time(nullptr);
  std::tm day{};
  fixed != nullptr ? gmtime_r(&time, &day) : localtime_r(&time, &day);
  return fmt::format("{}-{:02}-{:02}", day.tm_year + 1900, day.tm_mon + 1, day.tm_mday);
}

Json table_json(const ReportTable& table, ByteBudget& budget) {
  constexpr int digits = 12;
  constexpr std::array parts{"plan", "results", "forecasts"};
  budget.start_part();
  Json rows = Json::array();
  for (const std::vector<ReportTable::Value>& values : table.rows) {
    Json row = Json::array();
    for (const ReportTable::Value& value : values) {
      const double* number = std::get_if<double>(&value);
      row.push_back(number == nullptr     ? Json(std::get<std::string>(value))
                    : std::isinf(*number) ? Json(base::exact_text(*number))
                                          : number_json(*number, digits));
    }
    if (!budget.admits(row)) break;
    rows.push_back(std::move(row));
  }
  return {{"part", parts.at(static_cast<std::size_t>(table.part))},
          {"title", table.title},
          {"about", table.about},
          {"headings", table.headings},
          {"keys", table.keys},
          {"stacks", table.stacks},
          {"time", table.time ? Json(*table.time) : Json()},
          {"decimals", table.decimals ? Json(*table.decimals) : Json()},
          {"total", table.row_count},
          {"rows", std::move(rows)}};
}

}  // namespace

std::string title_for(const std::filesystem::path& file) {
  std::string title = file.stem().string();
  std::ranges::replace(title, '_', ' ');
  const std::size_t first = base::offset_of(title, 1);
  return base::upper_case(title.substr(0, first)) + title.substr(first);
}

void Report::add(const Diagnostic& diagnostic) {
  constexpr std::size_t most_messages = 50;
  if (message_count_++ < most_messages ||
      (diagnostic.severity == Severity::error && messages_.size() < 2 * most_messages))
    messages_.push_back(diagnostic);
}

std::string Report::html() const {
  constexpr std::size_t longest_message = 2000;
  ByteBudget for_rows(5'700'000, sections.size());
  ByteBudget for_curves(3'000'000, sections.size());
  ByteBudget for_tables(1'000'000, tables.size());
  Json page{{"title", title},
            {"about", about},
            {"date", date_text()},
            {"unshown", message_count_ - messages_.size()},
            {"messages", Json::array()},
            {"tables", Json::array()},
            {"sections", Json::array()}};
  for (const auto& [severity, place, message, hint] : messages_) {
    const std::string where =
        place.line > 0
            ? fmt::format("{}, line {}: ", std::filesystem::path(place.file).filename().string(),
                          place.line)
            : "";
    page["messages"].push_back(
        Json::array({base::name_of(severity), (where + message).substr(0, longest_message),
                     hint.substr(0, longest_message)}));
  }
  for (const ReportTable& table : tables) page["tables"].push_back(table_json(table, for_tables));
  for (const SeriesSection& section : sections)
    page["sections"].push_back(section_json(section, for_rows, for_curves));
  return report_before_data + script_text(page) + report_after_data;
}

}  // namespace forecastle::report
