/* A library of procedures as one was written for release 0.1. */
#include <forecastle/procedure.h>

static const fc_formal formals[] = {
    {"sold", FC_NUMBER, FC_INPUT, "t", NULL, "A history."},
    {"price", FC_NUMBER, FC_INPUT, "t", NULL, "Of each period."},
    {"revenue", FC_NUMBER, FC_OUTPUT, "t", NULL, "Their product, with the tax."},
    {"tax", FC_NUMBER, FC_INPUT, "", "0.5", "A fraction."},
    {"totals", FC_NUMBER, FC_OUTPUT, "sum", "", "Of the units and the revenue."},
    {"remark", FC_TEXT, FC_OUTPUT, "", "", "Says that it ran."}};

static double* values(const fc_call* call, size_t argument, size_t series) {
  return call->arguments[argument].values + (series * call->arguments[argument].stride);
}

static void revenue(const fc_call* call) {
  for (size_t series = 0; series < call->series_count; ++series) {
    double totals[2] = {0, 0};
    for (size_t t = 0; t < call->arguments[0].extents[0]; ++t) {
      const double sold = values(call, 0, series)[t];
      if (sold < 0) {
        const fc_report report = {FC_SERIES_FAILED, series, 0, t, "it is negative"};
        call->report(call->host, &report);
      }
      values(call, 2, series)[t] =
          sold * values(call, 1, series)[t] * (1 + *values(call, 3, series));
      totals[0] += sold;
      totals[1] += values(call, 2, series)[t];
    }
    for (size_t k = 0; k < 2 && call->arguments[4].values != NULL; ++k)
      values(call, 4, series)[k] = totals[k];
    if (call->arguments[5].text != NULL) call->put_text(call->host, 5, series, "done");
  }
}

static const char* const labels[] = {"units", "money"};
static const fc_set sets[] = {{"Sums", "sum", "What is added up.", labels, 2, NULL, NULL}};
static const fc_procedure procedures[] = {{"Revenue", "Prices sales.", formals, 6, revenue, NULL}};
static const fc_library library = {FC_PROCEDURE_ABI, "released", procedures, 1, sets, 1};

const fc_library* fc_library_entry(void) { return &library; }
