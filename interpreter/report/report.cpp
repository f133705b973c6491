// The page is a fixed text, and all that comes from the user goes into it as JSON.
#include "report/report.hpp"

#include <nlohmann/json.hpp>

#include "base/diagnostic.hpp"

#include <filesystem>
#include "base/text.hpp"
#include "report_assets.hpp"

namespace forecastle::report {
namespace {

using Json = nlohmann::json;

/// Without a '<', no text can end the script element or open a comment in it.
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

/// Some bytes of the page, shared among the parts that come one after another.
class Allowance {
 public:
  Allowance(std::size_t bytes, std::size_t parts) : left_(bytes), parts_(parts) {}

  /// Early parts get a generous share, since most parts need next to nothing.
  void start_part() { own_ = left_ / std::clamp<std::size_t>(parts_--, 1, 3); }

  bool admits(const Json& json) {
    const std::size_t size = script_text(json).size() + 1;
    if (size > own_) return false;
    own_ -= size;
    left_ -= size;
    return true;
  }

 private:
  std::size_t left_;
  std::size_t parts_;
  std::size_t own_ = 0;
};

/// To that many digits, but with all of those before the point. Null where it is not finite.
Json number_json(double value, int digits) {
  if (!std::isfinite(value)) return nullptr;
  if (std::abs(value) < std::pow(10, digits) || std::abs(value) > 1e15)
    value = parse_number(fmt::format("{:.{}g}", plain(value), digits)).value_or(value);
  const bool is_integer =
      std::abs(value) <= 1e15 && (is_whole(value) || std::abs(value) >= std::pow(10, digits));
  return is_integer ? Json(std::llround(value)) : Json(value);
}

/// Its offset, and the values from the first that is known.
Json line_json(std::span<const double> values, int digits) {
  const auto first = std::ranges::find_if(values, [](double x) { return std::isfinite(x); });
  Json numbers = Json::array();
  for (const double value : std::span(first, values.end()))
    numbers.push_back(number_json(value, digits));
  return Json::array({first - values.begin(), std::move(numbers)});
}

/// Values that many series share are written once.
template <class Value>
struct Shared {
  std::map<Value, std::size_t> numbers;
  Json list = Json::array();

  std::optional<std::size_t> number_of(const Value& value, Allowance& allowance) {
    if (const auto found = numbers.find(value); found != numbers.end()) return found->second;
    if (!allowance.admits(value)) return std::nullopt;
    list.push_back(value);
    return numbers[value] = list.size() - 1;
  }
};

/// The page subtracts the values, so they need enough digits to show the errors.
Json curve_json(const Curve& curve, std::size_t axis, const SeriesErrors& errors) {
  const int digits =
      errors.wape > 0 ? static_cast<int>(std::clamp(4 - std::log10(errors.wape), 5.0, 15.0)) : 8;
  Json bands = Json::array();
  for (const Band& band : curve.bands)
    bands.push_back(
        Json::array({band.level, line_json(band.lower, digits), line_json(band.upper, digits)}));
  Json facts = Json::array();
  for (const auto& [name, text] : curve.facts) facts.push_back(Json::array({name, text}));
  return {{"axis", axis},
          {"origin", curve.actual.size()},
          {"actual", line_json(curve.actual, digits)},
          {"estimates", line_json(curve.estimates, digits)},
          {"cleaned", line_json(curve.cleaned, digits)},
          {"bands", std::move(bands)},
          {"facts", std::move(facts)}};
}

Json section_json(const SeriesSection& section, Allowance& for_rows, Allowance& for_curves) {
  constexpr int digits = 5;
  for_rows.start_part();
  for_curves.start_part();
  Shared<std::string> methods;
  Shared<std::vector<std::string>> axes;
  Json rows = Json::array();
  Json curves = Json::array();
  for (const std::size_t k : section.order()) {
    const auto& [name, method, has_failed, errors] = section.rows()[k];
    const std::optional<std::size_t> number = methods.number_of(method, for_rows);
    Json row = Json::array({name, number.value_or(0)});
    for (const double error :
         {100 * errors.wape, errors.mad, 100 * errors.mape, errors.rmse, errors.bias})
      row.push_back(number_json(error, digits));
    if (!number || !for_rows.admits(row)) break;
    rows.push_back(std::move(row));
    const Curve* curve = curves.size() + 1 == rows.size() ? section.curve(k) : nullptr;
    const std::optional<std::size_t> axis =
        curve != nullptr ? axes.number_of(curve->times, for_curves) : std::nullopt;
    if (Json drawn = axis ? curve_json(*curve, *axis, errors) : Json();
        axis && for_curves.admits(drawn))
      curves.push_back(std::move(drawn));
  }
  return {{"title", section.title},
          {"about", section.about},
          {"keys", section.keys},
          {"backtest", section.is_backtest},
          {"total", section.rows().size()},
          {"failed", std::ranges::count_if(section.rows(), &SeriesRow::has_failed)},
          {"methods", std::move(methods.list)},
          {"axes", std::move(axes.list)},
          {"rows", std::move(rows)},
          {"curves", std::move(curves)}};
}

Json table_json(const ReportTable& table, Allowance& allowance) {
  constexpr int digits = 12;
  constexpr std::array parts{"plan", "results", "forecasts"};
  allowance.start_part();
  Json rows = Json::array();
  for (const std::vector<ReportTable::Value>& values : table.rows) {
    Json row = Json::array();
    for (const ReportTable::Value& value : values) {
      const double* number = std::get_if<double>(&value);
      row.push_back(number == nullptr     ? Json(std::get<std::string>(value))
                    : std::isinf(*number) ? Json(exact_text(*number))
                                          : number_json(*number, digits));
    }
    if (!allowance.admits(row)) break;
    rows.push_back(std::move(row));
  }
  return {{"part", parts.at(static_cast<std::size_t>(table.part))},
          {"title", table.title},
          {"about", table.about},
          {"headings", table.headings},
          {"keys", table.keys},
          {"time", table.time ? Json(*table.time) : Json()},
          {"decimals", table.decimals ? Json(*table.decimals) : Json()},
          {"total", table.row_count},
          {"rows", std::move(rows)}};
}

}  // namespace

void Report::add(const Diagnostic& diagnostic) {
  constexpr std::size_t most_messages = 50;
  if (message_count_++ < most_messages ||
      (diagnostic.severity == Severity::error && messages_.size() < 2 * most_messages))
    messages_.push_back(diagnostic);
}

std::string Report::html() const {
  constexpr std::size_t longest_message = 2000;
  Allowance for_rows(5'700'000, sections.size());
  Allowance for_curves(3'000'000, sections.size());
  Allowance for_tables(1'000'000, tables.size());
  Json page{{"title", title},
            {"about", about},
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
        Json::array({name_of(severity), (where + message).substr(0, longest_message),
                     hint.substr(0, longest_message)}));
  }
  for (const ReportTable& table : tables) page["tables"].push_back(table_json(table, for_tables));
  for (const SeriesSection& section : sections)
    page["sections"].push_back(section_json(section, for_rows, for_curves));
  return report_before_data + script_text(page) + report_after_data;
}

}  // namespace forecastle::report
