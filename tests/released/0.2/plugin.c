/* A library of procedures as one was written for release 0.2, in version 2 of the interface. */
#include <forecastle/procedure2.h>

static double* values(const fc_call* call, size_t argument, size_t series) {
  return call->arguments[argument].values + (series * call->arguments[argument].stride);
}

static const fc_formal2 share_formals[] = {
    {sizeof(fc_formal2), {"sold", FC_NUMBER, FC_INPUT, "t", NULL, "A history."}, FC_HISTORY},
    {sizeof(fc_formal2), {"share", FC_NUMBER, FC_OUTPUT, "t", NULL, "The ratio."}, FC_ESTIMATE},
    {sizeof(fc_formal2), {"base", FC_COUNT, FC_INPUT, "", NULL, "A series."}, FC_TIE, "series"},
    {sizeof(fc_formal2), {"name", FC_TEXT, FC_OUTPUT, "", "", "The method."}, FC_MODEL_NAME}};

/* Divides each series by its base series, so it needs the whole table in one call. */
static void share(const fc_call2* call) {
  const fc_call* base = &call->base;
  for (size_t series = 0; series < base->series_count; ++series) {
    if (call->is_cancelled(base->host)) return;
    const double* divisor = values(base, 0, (size_t)*values(base, 2, series) - 1);
    for (size_t t = 0; t < base->arguments[0].extents[0]; ++t)
      values(base, 1, series)[t] = values(base, 0, series)[t] / divisor[t];
    if (base->arguments[3].text != NULL) base->put_text(base->host, 3, series, call->base.context);
  }
  const fc_report note = {FC_NOTE, FC_NONE, FC_NONE, FC_NONE, "all series were divided"};
  base->report(base->host, &note);
}

static const fc_formal2 date_formals[] = {
    {sizeof(fc_formal2), {"sold", FC_NUMBER, FC_INPUT, "t", NULL, "A history."}, FC_HISTORY},
    {sizeof(fc_formal2), {"facts", FC_NUMBER, FC_OUTPUT, "fact", NULL, "Of t."}, FC_NO_ROLE}};

/* Gives the calendar's unit and multiple, and then the day on which each period starts. */
static void dates(const fc_call2* call) {
  const fc_calendar* calendar = call->calendar;
  if (call->size < sizeof(fc_call2) || calendar->size < sizeof(fc_calendar)) return;
  double* facts = values(&call->base, 1, 0);
  facts[0] = calendar->unit;
  facts[1] = (double)calendar->multiple;
  for (size_t t = 0; t < calendar->period_count; ++t)
    facts[2 + t] = (double)calendar->starts[t] / 86400;
}

static size_t one_for_each_period(const fc_call2* call, const fc_set* set) {
  return set->numbered == NULL ? 0 : call->base.arguments[0].extents[0];
}

static const fc_formal half_formals[] = {{"x", FC_NUMBER, FC_INOUT, "", NULL, "A number."}};

static void halve(const fc_call* call) { *values(call, 0, 0) /= 2; }

static const char* const labels[] = {"unit", "multiple"};
static const fc_set sets[] = {{"Facts", "fact", "Of a calendar.", labels, 2, "start", "none"}};
static const fc_procedure version_1[] = {{"Halve", "Halves it.", half_formals, 1, halve, NULL}};
static const fc_procedure2 version_2[] = {
    {sizeof(fc_procedure2), "Share", "Divides.", share_formals, 4, share, "ratio", FC_WHOLE_TABLE},
    {sizeof(fc_procedure2), "Dates", "Describes t.", date_formals, 2, dates, NULL, FC_PURE,
     one_for_each_period}};
static const fc_library2 library = {
    {FC_PROCEDURE_ABI_2, "released", version_1, 1, sets, 1}, sizeof(fc_library2), version_2, 2};

const fc_library* fc_library_entry(void) { return &library.base; }
