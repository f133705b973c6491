#include "frontends/batch/model_file.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <span>
#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {
namespace {

constexpr std::string_view model_file_format = "forecastle models";
constexpr int model_file_version = 1;

std::string line_of(const nlohmann::ordered_json& object) {
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

/// JSON has no NaN, so the numbers are one text.
std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  for (const std::string_view word : split(text, ' ')) {
    if (std::from_chars(word.begin(), word.end(), numbers.emplace_back()).ptr != word.end())
      throw Fault({}, "{} is not a number", cite(word));
  }
  return numbers;
}

}  // namespace

SavedModels::SavedModels(const std::filesystem::path& path) : name(path.string()) {
  std::string text;
  InputFile file(path);
  file.append_to(text);
  if (text.substr(0, text.find('\n')).find(model_file_format) == std::string::npos)
    throw Fault({}, "'{}' is not a file that --save-models wrote", name);
  while (file.append_to(text)) {
  }
  std::size_t line = 0;
  try {
    for (const std::string_view row : split(trim(text), '\n')) {
      const nlohmann::json object = nlohmann::json::parse(row);
      if (++line == 1) {
        if (object.at("version") != model_file_version)
          throw Fault({}, "these models are from a later release");
        header = {object.at("keys"), object.at("value"), object.at("frequency"),
                  object.at("periods"), object.at("drivers")};
      } else if (!object.contains("count")) {
        models.push_back({object.at("keys"), object.at("last"),
                          numbers_in(object.at("model").get<std::string>()),
                          numbers_in(object.value("latest", "")),
                          object.value("fit_periods", std::size_t{0}),
                          object.value("periods", std::size_t{0})});
        if (models.back().keys.size() != header.keys.size())
          throw Fault({}, "this model has other keys than the rest");
      } else if (object.at("count") == models.size()) {
        return;
      }
    }
  } catch (const nlohmann::json::exception&) {
    ++line;
  } catch (Fault& fault) {
    throw std::move(fault).at({.file = name, .line = line, .column = 1});
  }
  throw Fault({}, "this file of models is damaged or cut short")
      .at({.file = name, .line = line, .column = 1});
}

void ModelFileWriter::start(const ModelFileHeader& header) {
  file_.write(line_of({{"format", model_file_format},
                       {"version", model_file_version},
                       {"keys", header.keys},
                       {"value", header.value},
                       {"frequency", header.frequency},
                       {"periods", header.periods},
                       {"drivers", header.drivers}}));
}

void ModelFileWriter::add(const SavedModel& model) {
  constexpr std::size_t remembered_periods = 24;
  const auto latest =
      std::span(model.latest).last(std::min(model.latest.size(), remembered_periods));
  file_.write(line_of({{"keys", model.keys},
                       {"last", model.last_period},
                       {"model", fmt::format("{}", fmt::join(model.table, " "))},
                       {"latest", fmt::format("{}", fmt::join(latest, " "))},
                       {"fit_periods", model.fit_periods},
                       {"periods", model.periods}}));
  ++count_;
}

void ModelFileWriter::commit() {
  file_.write(line_of({{"count", count_}}));
  file_.commit();
}

}  // namespace forecastle::frontends
