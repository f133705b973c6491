// The options of `forecast` and `backtest`. One list gives the command's flags and Python's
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
  /// Only Python runs the last three as tasks. The command writes such tables beside a forecast.
  enum class Task : std::uint8_t { forecast, backtest, effects, fitted, explain };

  Task task = Task::forecast;
  tables::SeriesLayout layout;
  std::size_t horizon = 1;
  ForecastOptions method;
  std::vector<double> levels{95};
  std::vector<double> quantiles;
  bool sums_horizon = false;  ///< Whether each series gets one row, with its horizon's total.
  std::size_t windows = 3;
  std::size_t step = 0;    ///< The periods between a backtest's origins. 0 means the horizon.
  bool by_cutoff = false;  ///< Whether a backtest writes forecasts instead of error measures.

  bool pools = false;     ///< Whether all series form one pool.
  std::size_t paths = 0;  ///< The number of sample paths to write.
  std::uint64_t seed = 1;

  // Each of these is null unless the caller wants it.
  tables::TableWriter* effects = nullptr;      ///< Receives the drivers' effects.
  report::Report* report = nullptr;            ///< Receives every series.
  tables::TableWriter* explanation = nullptr;  ///< Receives the components of each forecast.
  const FittedTable* saved_models = nullptr;   ///< The models to resume from.
  ModelSink* model_sink = nullptr;             ///< Receives the fitted or updated models.

  std::set<std::string, std::less<>> given;  ///< The names of the options that were set.

  /// Sets an option from its text on the command line. Throws UsageError.
  void set(std::string_view name, std::string_view text);
  /// Throws UsageError for options that cannot be combined.
  void check() const;
  /// How many periods after the history are forecast.
  [[nodiscard]] std::size_t periods_ahead() const {
    return task == Task::forecast || task == Task::explain ? horizon : 0;
  }
};

struct BatchOption {
  enum class Topic : std::uint8_t {
    task,      ///< What to produce.
    backtest,  ///< What to produce, in a backtest only.
    forecast,  ///< What to produce, in a forecast only.
    method,    ///< An option of fit().
    rows,      ///< How a table's rows become series.
    file,      ///< How to read a file. These do not apply to a frame.
  };

  std::string name;  ///< The name as Python spells it.
  Topic topic = Topic::task;
  /// The value's name in the help. It is empty for a switch, whose `set` gets "1" or "0".
  std::string placeholder;
  std::string help;
  std::function<void(BatchOptions&, std::string_view)> set;
  bool is_list = false;          ///< Whether it takes several values, separated by commas.
  std::optional<Method> method;  ///< The only method that accepts it, if there is just one.
};

[[nodiscard]] std::span<const BatchOption> batch_options();

/// "--skip-leading-zeros" for the command, and "skip_leading_zeros" for Python.
[[nodiscard]] std::string option_name(std::string_view name, tables::Caller caller);
/// The error's message, with the argument named as the caller knows it. The library itself uses the
/// names of the procedures' arguments.
[[nodiscard]] std::string message_for(const ArgumentError& error, tables::Caller caller);

}  // namespace forecastle::frontends
