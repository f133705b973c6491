/* A procedure library of your own. Build and use it with:
 *   cc -shared -fPIC cleaning.c -o libcleaning.so
 *   forecastle run cleaning.fc --library libcleaning.so */
#include <forecastle/procedure.h>
#include <math.h>

static const fc_formal formals[] = {
    {"values", FC_NUMBER, FC_INPUT, "t", NULL, "A history."},
    {"capped", FC_NUMBER, FC_OUTPUT, "t", NULL, "The same without its spikes."},
    {"factor", FC_NUMBER, FC_INPUT, "", "3", "How many times the mean a value may be."}};

static void cap_spikes(const fc_call* call) {
  const fc_argument* arguments = call->arguments;
  const size_t periods = arguments[0].extents[0];
  for (size_t series = 0; series < call->series_count; ++series) {
    const double* values = arguments[0].values + (series * arguments[0].stride);
    double* capped = arguments[1].values + (series * arguments[1].stride);
    const double factor = arguments[2].values[series * arguments[2].stride];
    double sum = 0;
    double count = 0;
    for (size_t t = 0; t < periods; ++t) {
      if (isnan(values[t])) continue;
      sum += values[t];
      ++count;
    }
    if (count == 0) {
      const fc_report report = {FC_SERIES_FAILED, series, 0, FC_NONE, "it has no values"};
      call->report(call->host, &report);
      continue;
    }
    const double cap = factor * sum / count;
    for (size_t t = 0; t < periods; ++t) capped[t] = values[t] > cap ? cap : values[t];
  }
}

static const fc_procedure procedures[] = {
    {"CapSpikes", "Caps each value at a multiple of the mean.", formals, 3, cap_spikes, NULL}};

static const fc_library library = {FC_PROCEDURE_ABI, "cleaning", procedures, 1, NULL, 0};

const fc_library* fc_library_entry(void) { return &library; }
