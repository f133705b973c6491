#include "plugins/procedure_run.hpp"

#include <algorithm>

#include "base/diagnostic.hpp"

namespace forecastle::plugins {
namespace {

struct ProcedureHost {
  const language::LibraryProcedure& procedure;
  const CallSetting& setting;
  std::vector<fc_argument> arguments;
  std::size_t first = 0;
  std::size_t count = 0;
  ProcedureResults results;
  bool has_failed = false;
  bool lacks_memory = false;

  [[nodiscard]] std::size_t size_of(std::size_t k) const {
    std::size_t size = 1;
    for (std::size_t d = procedure.formals[k].axes().size(); d-- > 0;)
      size *= arguments[k].extents[d];
    return size;
  }

  void add(const fc_report& given) {
    ProcedureReport report{given.severity, given.series < count ? first + given.series : FC_NONE};
    if (given.argument < arguments.size()) {
      report.argument = given.argument;
      if (given.position < size_of(given.argument)) report.position = given.position;
    }
    report.message = given.message != nullptr ? given.message : "no reason was given";
    if (report.severity == FC_SERIES_FAILED && report.series == FC_NONE)
      report.severity = FC_CALL_FAILED;
    has_failed = has_failed || report.severity == FC_CALL_FAILED;
    if (report.series != FC_NONE || std::ranges::count(results.reports, report) == 0)
      results.reports.push_back(std::move(report));
  }

  static int is_cancelled(void* host) noexcept {
    const std::atomic<bool>* flag = static_cast<ProcedureHost*>(host)->setting.is_cancelled;
    return flag != nullptr && flag->load(std::memory_order_relaxed) ? 1 : 0;
  }

  static void record(void* host, const fc_report* report) noexcept {
    auto& self = *static_cast<ProcedureHost*>(host);
    try {
      self.add(*report);
    } catch (const std::bad_alloc&) {
      self.lacks_memory = true;
    }
  }

  static void record_text(void* host, std::size_t k, std::size_t series,
                          const char* text) noexcept {
    auto& self = *static_cast<ProcedureHost*>(host);
    if (k >= self.arguments.size() || self.procedure.formals[k].kind != FC_TEXT ||
        series >= self.count || text == nullptr)
      return;
    try {
      self.results.texts.push_back({k, self.first + series, text});
    } catch (const std::bad_alloc&) {
      self.lacks_memory = true;
    }
  }
};

}  // namespace

ProcedureResults run_procedure(const language::LibraryProcedure& procedure,
                               std::span<const fc_argument> arguments, std::size_t series_count,
                               const CallSetting& setting) {
  const std::size_t step = procedure.has(FC_WHOLE_TABLE) ? series_count : series_at_once;
  ProcedureHost host{procedure, setting, {arguments.begin(), arguments.end()}};
  for (; host.first < series_count && !host.has_failed; host.first += step) {
    host.count = std::min(step, series_count - host.first);
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      if (arguments[k].values != nullptr)
        host.arguments[k].values = arguments[k].values + (host.first * arguments[k].stride);
    }
    procedure.run({.base = {.series_count = host.count,
                            .arguments = host.arguments.data(),
                            .context = procedure.context,
                            .host = &host,
                            .report = ProcedureHost::record,
                            .put_text = ProcedureHost::record_text},
                   .size = sizeof(fc_call2),
                   .calendar = setting.calendar,
                   .is_cancelled = ProcedureHost::is_cancelled});
    if (ProcedureHost::is_cancelled(&host) != 0) throw base::Cancellation();
    if (host.lacks_memory) throw std::bad_alloc();
  }
  return std::move(host.results);
}

}  // namespace forecastle::plugins
