#include "frontends/batch/batch_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace forecastle::frontends {
namespace {

using Topic = BatchOption::Topic;

std::size_t period_count_in(std::string_view text, std::size_t most = limits::periods) {
  const double value = base::parse_number(text).value_or(0);
  if (!base::is_whole(value) || value < 1 || value > static_cast<double>(most))
    throw base::UsageError(
        fmt::format("{} is not a whole number from 1 to {}", base::cite(text), most));
  return static_cast<std::size_t>(value);
}

void require_lengths(std::string_view text) {
  for (const std::string_view item : base::split(text, ',')) {
    const double length = base::parse_number(base::trim(item)).value_or(0);
    if (length != 1 && !(length >= 2 && length <= limits::periods))
      throw base::UsageError(
          fmt::format("{} is not 1, or a number from 2 to {}", base::cite(item), limits::periods));
  }
  if (text.empty()) throw base::UsageError("it needs a length, or 1 for none");
}

void set_levels(BatchOptions& options, std::string_view text) {
  options.levels.clear();
  for (const std::string_view item : base::split(text, ',')) {
    const double level =
        options.levels.emplace_back(base::parse_number(base::trim(item)).value_or(0));
    if (!(level >= 1 && level < 100))
      throw base::UsageError(
          fmt::format("{} is not a percentage from 1 to below 100", base::cite(item)));
  }
}

void set_quantiles(BatchOptions& options, std::string_view text) {
  options.quantiles.clear();
  for (const std::string_view item : base::split(text, ',')) {
    const double probability =
        options.quantiles.emplace_back(base::parse_number(base::trim(item)).value_or(0));
    if (!(probability > 0 && probability < 1))
      throw base::UsageError(
          fmt::format("{} is not a probability between 0 and 1, such as 0.9", base::cite(item)));
  }
}

void set_period(BatchOptions& options, std::string_view text) {
  options.layout.period = base::time_unit_named(text);
  if (!options.layout.period) throw base::UsageError("use year, quarter, month, week, day or hour");
}

void set_absent(BatchOptions& options, std::string_view text) {
  options.layout.absent =
      base::same_word(text, "nan") ? base::not_available : base::parse_number(text);
  if (!options.layout.absent)
    throw base::UsageError(fmt::format("{} is not a number", base::cite(text)));
}

BatchOption method_option(const OptionDescription& option) {
  using Kind = OptionDescription::Kind;
  const std::string_view name = option.name;
  const std::string placeholder = name == "method"
                                      ? fmt::format("NAME:{{{}}}", fmt::join(method_names, ","))
                                  : option.kind() == Kind::numbers ? "N,N"
                                  : option.kind() == Kind::text    ? "TEXT"
                                                                   : "";
  const std::string usual = name == "season" ? "by the dates" : option.default_text();
  return {option.name, Topic::method, placeholder,
          placeholder.empty() ? option.help : fmt::format("{} (default: {})", option.help, usual),
          [&option](BatchOptions& options, std::string_view text) {
            if (option.kind() == Kind::numbers) require_lengths(text);
            option.set(options.method, text);
          },
          option.kind() == Kind::numbers,
          // The options of `auto` only switch off steps that other methods lack, so any method
          // accepts them.
          option.method == Method::automatic ? std::nullopt : option.method};
}

BatchOption table_option(const tables::TableOption& option) {
  return {
      std::string(option.name),
      base::is_one_of(option.name, "aggregate date_format unfinished") ? Topic::rows : Topic::file,
      "TEXT", std::string(option.help), [&option](BatchOptions& options, std::string_view text) {
        if (const std::string fault = option.fault_in(text); !fault.empty())
          throw base::UsageError(fault);
        options.layout.table.*option.member = text;
      }};
}

std::vector<BatchOption> list_options() {
  std::vector<BatchOption> all{
      {"horizon", Topic::task, "H", "How many periods to forecast",
       [](BatchOptions& to, std::string_view text) { to.horizon = period_count_in(text); }},
      {"windows", Topic::backtest, "K", "How many forecast origins to test (default: 3)",
       [](BatchOptions& to, std::string_view text) { to.windows = period_count_in(text); }},
      {"step", Topic::backtest, "N", "The periods between two origins (default: the horizon)",
       [](BatchOptions& to, std::string_view text) { to.step = period_count_in(text); }},
      {"by_cutoff", Topic::backtest, "",
       "Give the forecasts from each origin instead of the error measures",
       [](BatchOptions& to, std::string_view text) { to.by_cutoff = text != "0"; }},
      {"level", Topic::task, "80,95",
       "The levels of the prediction intervals, in percent (default: 95)", set_levels, true},
      {"quantiles", Topic::task, "0.5,0.9", "Add the quantiles of demand at these probabilities",
       set_quantiles, true},
      {"lead_time_total", Topic::forecast, "",
       "Give one row for each series: its total over the horizon, with its intervals and quantiles",
       [](BatchOptions& to, std::string_view text) { to.sums_horizon = text != "0"; }},
      {"paths", Topic::forecast, "N",
       "Add N simulated sample paths, in which the series are correlated as their past errors were",
       [](BatchOptions& to, std::string_view text) {
         to.paths = period_count_in(text, limits::paths);
       }},
      {"seed", Topic::forecast, "N", "The same seed gives the same paths (default: 1)",
       [](BatchOptions& to, std::string_view text) { to.seed = period_count_in(text); }},
      {"pool", Topic::task, "", "Let all series learn from each other",
       [](BatchOptions& to, std::string_view text) { to.pools = text != "0"; }},
      {"total", Topic::rows, "", "Sum all rows into one series",
       [](BatchOptions& to, std::string_view text) {
         to.layout.columns.has_no_keys = text != "0";
       }},
      {"period", Topic::rows, "UNIT:{year,quarter,month,week,day,hour}",
       "Sum transactions into these periods", set_period},
      {"absent", Topic::rows, "0", "The value of a period without a row (default: missing)",
       set_absent}};
  std::ranges::transform(option_descriptions, std::back_inserter(all), method_option);
  std::ranges::transform(tables::table_options, std::back_inserter(all), table_option);
  return all;
}

}  // namespace

std::span<const BatchOption> batch_options() {
  static const std::vector<BatchOption> all = list_options();
  return all;
}

void BatchOptions::set(std::string_view name, std::string_view text) {
  const std::span<const BatchOption> all = batch_options();
  const auto option = std::ranges::find(all, name, &BatchOption::name);
  if (option == all.end())
    throw base::UsageError(fmt::format("there is no option {}", base::cite(name)));
  try {
    option->set(*this, text);
  } catch (const ArgumentError& error) {
    throw base::UsageError(message_for(error, layout.table.caller));
  } catch (const base::UsageError& error) {
    throw base::UsageError(
        fmt::format("{}: {}", option_name(name, layout.table.caller), error.what()));
  }
  if (!option->placeholder.empty() || text != "0") given.emplace(name);
}

void BatchOptions::check() const {
  const tables::Caller caller = layout.table.caller;
  for (const BatchOption& option : batch_options()) {
    if (!given.contains(option.name) || option.method.value_or(method.method) == method.method)
      continue;
    throw base::UsageError(fmt::format(
        "{} needs {}", option_name(option.name, caller),
        layout.table.spelled("method", method_names.at(static_cast<std::size_t>(*option.method)))));
  }
  const tables::ColumnChoice& columns = layout.columns;
  const auto refuse_both = [&](std::string_view one, std::string_view other) {
    throw base::UsageError(fmt::format("give {} or {}, and not both", option_name(one, caller),
                                       option_name(other, caller)));
  };
  if (pools && !columns.pool.empty()) refuse_both("pool", "pool_by");
  if (columns.has_no_keys && !columns.hierarchies.empty()) refuse_both("total", "hierarchy");
  if (columns.has_no_keys && !columns.pool.empty()) refuse_both("total", "pool_by");
  if (columns.has_no_keys && !columns.predecessor.empty()) refuse_both("total", "replaces");
  std::size_t level_count = 1;
  for (const std::string& nesting : columns.hierarchies) {
    level_count *= base::split(nesting, '/').size() + 1;
    if (level_count > limits::hierarchy_levels)
      throw base::UsageError(fmt::format("{} may have at most {} levels, with all their crossings",
                                         option_name("hierarchy", caller),
                                         limits::hierarchy_levels));
  }
  if (paths * horizon > limits::path_values) {
    throw base::UsageError(fmt::format("{} times the horizon may be at most {}",
                                       option_name("paths", caller), limits::path_values));
  }
  if (task != Task::backtest || by_cutoff) return;
  if (!quantiles.empty())
    throw base::UsageError(fmt::format("in a backtest, {} needs {}",
                                       option_name("quantiles", caller),
                                       option_name("by_cutoff", caller)));
  if (levels.size() != 1)
    throw base::UsageError(option_name("level", caller) +
                           ": a backtest gives the coverage of one level");
}

std::string option_name(std::string_view name, tables::Caller caller) {
  std::string text(name);
  if (caller != tables::Caller::command) return text;
  std::ranges::replace(text, '_', '-');
  return "--" + text;
}

std::string message_for(const ArgumentError& error, tables::Caller caller) {
  std::map<std::string_view, std::string> names{{"dataValues", "the history"},
                                                {"fittedModel", "stored model"},
                                                {"confidence", option_name("level", caller)},
                                                {"leadTime", option_name("lead_time", caller)}};
  names["soldOut"] = option_name("sold_out", caller);
  names["periodLength"] = option_name("season", caller);
  for (const OptionDescription& option : option_descriptions)
    names[option.argument] = option_name(option.name, caller);
  const auto name = names.find(error.argument);
  return name != names.end() ? error.message_with(name->second) : error.what();
}

}  // namespace forecastle::frontends
