// The stored form of a fitted table, which is JSON Lines.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <span>

#include "base/diagnostic.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "frontends/batch/fitted_table.hpp"

namespace forecastle::frontends {
namespace {

using Json = nlohmann::json;
using Members = std::vector<std::pair<std::string_view, Json>>;

constexpr std::string_view stored_format = "forecastle models";
constexpr int stored_version = 1;

/// Writes an object with its members in the given order. nlohmann::ordered_json would do that too,
/// but it is a second instance of the whole library to compile.
std::string line_of(const Members& members) {
  std::string line;
  for (const auto& [name, value] : members)
    line += fmt::format("{}\"{}\":{}", line.empty() ? '{' : ',', name,
                        value.dump(-1, ' ', false, Json::error_handler_t::replace));
  return line + "}\n";
}

/// JSON has no NaN, so a list of numbers is stored as one string, with spaces between them.
std::string numbers_text(std::span<const double> numbers) {
  return fmt::format("{}", fmt::join(numbers, " "));
}

std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  for (const std::string_view word : base::split(text, ' ')) {
    if (std::from_chars(word.begin(), word.end(), numbers.emplace_back()).ptr != word.end())
      throw base::Fault({}, "{} is not a number", base::cite(word));
  }
  return numbers;
}

SavedModel model_in(const Json& object) {
  return {.keys = object.at("keys"),
          .last_period = object.at("last"),
          .table = numbers_in(object.at("model").get<std::string>()),
          .latest = numbers_in(object.value("latest", "")),
          .fit_periods = object.value("fit_periods", std::size_t{0}),
          .periods = object.value("periods", std::size_t{0}),
          .fitted = numbers_in(object.value("fitted", ""))};
}

}  // namespace

FittedTable FittedTable::from_text(std::string_view text, std::string name, KeptHistory history) {
  FittedTable table(std::move(name), history);
  std::size_t line = 0;
  try {
    for (const std::string_view row : base::split(base::trim(text), '\n')) {
      ++line;
      const Json object = Json::parse(row);
      if (line == 1) {
        if (object.at("version") != stored_version)
          throw base::Fault({}, "these models are from a later release");
        table.schema_ = {object.at("keys"), object.at("value"), object.at("frequency"),
                         object.at("periods"), object.at("drivers")};
      } else if (!object.contains("count")) {
        if (table.models_.emplace_back(model_in(object)).keys.size() != table.schema_.keys.size())
          throw base::Fault({}, "this model does not have one key for each key column");
      } else if (object.at("count") == table.models_.size()) {
        return table;
      }
    }
  } catch (const Json::exception&) {  // NOLINT(bugprone-empty-catch): the fault below reports it
  } catch (base::Fault& fault) {
    throw std::move(fault).at({.file = table.name_, .line = line, .column = 1});
  }
  throw base::Fault({}, "this file of models is damaged or cut short")
      .at({.file = table.name_, .line = line, .column = 1});
}

FittedTable FittedTable::from_file(const std::filesystem::path& path) {
  std::string text;
  base::InputFile file(path);
  // The first block is checked before the rest is read, because a wrong file may be very large.
  file.append_to(text);
  if (text.substr(0, text.find('\n')).find(stored_format) == std::string::npos)
    throw base::Fault({}, "'{}' is not a file that --save-models wrote", path.string());
  while (file.append_to(text)) {
  }
  return from_text(text, path.string(), KeptHistory::none);
}

std::string FittedTable::text() const {
  std::string all;
  FittedTableWriter writer(history_, [&](std::string_view line) { all += line; }, [] {});
  writer.start(schema_);
  for (const SavedModel& model : models_) writer.add(model);
  writer.commit();
  return all;
}

void FittedTableWriter::start(const TableSchema& schema) {
  write_(line_of({{"format", stored_format},
                  {"version", stored_version},
                  {"keys", schema.keys},
                  {"value", schema.value},
                  {"frequency", schema.frequency},
                  {"periods", schema.periods},
                  {"drivers", schema.drivers}}));
}

// Without a kept history, a line has the same size however long the series is.
void FittedTableWriter::add(const SavedModel& model) {
  constexpr std::size_t remembered_periods = 24;
  const bool is_whole_history = history_ == KeptHistory::whole;
  std::span<const double> latest = model.latest;
  if (!is_whole_history) latest = latest.last(std::min(latest.size(), remembered_periods));
  Members line{{"keys", model.keys},
               {"last", model.last_period},
               {"model", numbers_text(model.table)},
               {"latest", numbers_text(latest)},
               {"fit_periods", model.fit_periods},
               {"periods", model.periods}};
  if (is_whole_history) line.emplace_back("fitted", numbers_text(model.fitted));
  write_(line_of(line));
  ++count_;
}

void FittedTableWriter::commit() {
  write_(line_of({{"count", count_}}));
  finish_();
}

}  // namespace forecastle::frontends
