// What `forecast` and `backtest` can be asked. One list gives the command's flags and Python's
// arguments, so that both take the same values and refuse the same ones.
#pragma once

#include <functional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "forecastle/forecast.hpp"
#include "frontends/batch/fitted_table.hpp"
#include "report/report.hpp"
#include "tables/series/series_table.hpp"

namespace forecastle::frontends {

struct BatchOptions {
  /// Python alone has the last three. The command writes those beside a forecast.
  enum class Task : std::uint8_t { forecast, backtest, effects, fitted, explain };

  Task task = Task::forecast;
  tables::SeriesLayout layout;
  std::size_t horizon = 1;
  ForecastOptions method;
  std::vector<double> levels{95};
  std::vector<double> quantiles;
  bool sums_horizon = false;  ///< a series gets one row, with its total
  std::size_t windows = 3;
  std::size_t step = 0;    ///< between a backtest's origins; 0 stands for the horizon
  bool by_cutoff = false;  ///< a backtest gives its forecasts, and not its scores

  bool pools = false;     ///< all series, whatever their keys
  std::size_t paths = 0;  ///< how many to write
  std::uint64_t seed = 1;
  tables::TableWriter* effects = nullptr;      ///< gets the drivers' effects, unless it is null
  report::Report* report = nullptr;            ///< gets every series, unless it is null
  tables::TableWriter* explanation = nullptr;  ///< the same, for the parts of each forecast
  const FittedTable* saved_models = nullptr;   ///< to go on from, unless it is null
  ModelSink* model_sink = nullptr;
  std::set<std::string, std::less<>> given;  ///< the names of the options that were set

  /// Throws UsageError.
  void set(std::string_view name, std::string_view text);
  /// Throws UsageError for options that do not go together.
  void check() const;
  /// How many periods after the history are forecast.
  [[nodiscard]] std::size_t periods_ahead() const {
    return task == Task::forecast || task == Task::explain ? horizon : 0;
  }
};

struct BatchOption {
  enum class Topic : std::uint8_t {
    task,      ///< what to produce
    backtest,  ///< the same, for a backtest alone
    forecast,  ///< and for a forecast alone
    method,    ///< an option of fit()
    rows,      ///< how a table's rows become series
    file,      ///< how to read a file, which a frame has no use for
  };

  std::string name;  ///< as Python spells it
  Topic topic = Topic::task;
  std::string placeholder;  ///< for its value in the help; empty for a flag, which gets "1" or "0"
  std::string help;
  std::function<void(BatchOptions&, std::string_view)> set;
  bool is_list = false;          ///< its values have commas between them
  std::optional<Method> method;  ///< the only one that takes it
};

[[nodiscard]] std::span<const BatchOption> batch_options();

/// "--skip-leading-zeros" for the command, and "skip_leading_zeros" for Python.
[[nodiscard]] std::string option_name(std::string_view name, tables::Caller caller);
/// The library's message, which uses the procedures' names, with the caller's in their place.
[[nodiscard]] std::string message_for(const ArgumentError& error, tables::Caller caller);

}  // namespace forecastle::frontends
