/* A procedure that compares its series, and so needs the whole table in one call. Build it with:
 *   cc -shared -fPIC shares.c -o libshares.so */
#include <forecastle/procedure2.h>

static const fc_formal2 formals[] = {
    {sizeof(fc_formal2), {"total", FC_NUMBER, FC_INPUT, "t", NULL, "To share out."}, FC_REGRESSOR},
    {sizeof(fc_formal2), {"sold", FC_NUMBER, FC_INPUT, "t", NULL, "A history."}, FC_HISTORY},
    {sizeof(fc_formal2), {"share", FC_NUMBER, FC_OUTPUT, "t", NULL, "Of the total."}, FC_ESTIMATE}};

static double* cell(const fc_argument* argument, size_t series, size_t t) {
  return argument->values + (series * argument->stride) + t;
}

static void share_out(const fc_call2* call) {
  const fc_argument* total = &call->base.arguments[0];
  const fc_argument* sold = &call->base.arguments[1];
  const fc_argument* share = &call->base.arguments[2];
  const size_t count = call->base.series_count;
  for (size_t t = 0; t < sold->extents[0] && !call->is_cancelled(call->base.host); ++t) {
    double sum = 0;
    for (size_t series = 0; series < count; ++series) sum += *cell(sold, series, t);
    for (size_t series = 0; series < count; ++series)
      *cell(share, series, t) = *cell(total, series, t) * *cell(sold, series, t) / sum;
  }
}

static const fc_procedure2 procedures[] = {{sizeof(fc_procedure2), "ShareOut",
                                            "Shares a total in proportion to the sales.", formals,
                                            3, share_out, NULL, FC_WHOLE_TABLE | FC_PURE}};

static const fc_library2 library = {
    {FC_PROCEDURE_ABI_2, "shares", NULL, 0, NULL, 0}, sizeof(fc_library2), procedures, 1};

const fc_library* fc_library_entry(void) { return &library.base; }
