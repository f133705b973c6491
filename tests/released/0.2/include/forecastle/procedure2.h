/* Version 2 of the interface for libraries of procedures. It adds to procedure.h, which is frozen.
 *
 * Each structure states its own size. Later releases add fields at the end only, and take those
 * that a library lacks as 0, so set every `size` with sizeof. In the same way, read a field of a
 * call or a calendar only if its `size` covers it; all that this header lists is always there. */
#ifndef FORECASTLE_PROCEDURE2_H
#define FORECASTLE_PROCEDURE2_H

#include <stdint.h>

#include "forecastle/procedure.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FC_PROCEDURE_ABI_2 2

/* One more severity of a report: what was found or used, where nothing is wrong. */
#define FC_NOTE ((fc_severity)3)

/* What an argument stands for. A report draws a call by these. */
typedef enum fc_role {
  FC_NO_ROLE,
  FC_HISTORY,        /* an input over t: the observations */
  FC_ESTIMATE,       /* an output over t: the fit, and then the forecasts */
  FC_LOWER_BOUND,    /* an output over t: the lower end of the intervals */
  FC_UPPER_BOUND,    /* and their upper end */
  FC_REGRESSOR,      /* an input over t, or over drivers and t, that explains the history */
  FC_HISTORY_LENGTH, /* a scalar input: how many periods of t are history */
  FC_CONFIDENCE,     /* a scalar input: that of the intervals, in percent */
  FC_MODEL_NAME,     /* a text output: the method that was used */
  FC_PARAMETER,      /* a scalar output that describes the fit */
  FC_CLEANED,        /* an output over t: the history without its outliers */
  FC_TIE, /* an input with which one series depends on others, so that FC_PURE no longer holds */
  FC_DRIVER_PART /* an output over drivers and t: what each adds to the estimates */
} fc_role;

typedef struct fc_formal2 {
  size_t size;
  fc_formal base;
  fc_role role;
  /* NULL, or for an FC_COUNT input that a model may give as an element: the dimension that the
   * element lies in, "series" for the one index of a whole-table call, or "" for any set. It then
   * arrives as its position there, from 1, and as 0 if it is empty. */
  const char* range;
} fc_formal2;

typedef enum fc_time_unit {
  FC_YEAR,
  FC_QUARTER,
  FC_MONTH,
  FC_WEEK,
  FC_DAY,
  FC_HOUR,
  FC_MINUTE,
  FC_SECOND
} fc_time_unit;

/* The dates of the time set t. A subset of a calendar may leave periods out. */
typedef struct fc_calendar {
  size_t size;
  fc_time_unit unit;
  int64_t multiple; /* a period lasts this many units */
  size_t period_count;
  const int64_t* starts; /* of each period, in seconds since 1970 began, without a time zone */
} fc_calendar;

typedef struct fc_call2 {
  fc_call base;
  size_t size;
  const fc_calendar* calendar; /* NULL unless t is a Calendar, or a subset of one */
  /* Whether the user wants the run to stop. The procedure may then return at once, and the host
   * discards its outputs. Any thread may ask, with base.host. */
  int (*is_cancelled)(void* host);
} fc_call2;

/* A procedure's `flags` are a sum of these. */
enum fc_procedure_flag {
  FC_WHOLE_TABLE = 1, /* it gets all series in one call, however many there are */
  FC_PURE = 2, /* it has no effects, and no series depends on another, so a report may call it again
                  on one */
  FC_BACKTEST = 4 /* its estimates were made without the periods that they cover */
};

typedef struct fc_procedure2 {
  size_t size;
  const char* name; /* without the library's prefix */
  const char* help;
  const fc_formal2* formals;
  size_t formal_count;
  void (*run)(const fc_call2* call); /* must not throw, and may run on several threads at once */
  const void* context;
  unsigned flags;
  /* NULL, or a function that says how many numbered entries of a set the outputs can use, where
   * that is more than `numbered_by` tells. The call has all its inputs and none of its outputs, and
   * must not be reported on. The host adds those entries if it can. Must not throw. */
  size_t (*entries_wanted)(const fc_call2* call, const fc_set* set);
} fc_procedure2;

/* fc_library_entry returns the address of `base`, and fc_model_add_library takes it. */
typedef struct fc_library2 {
  fc_library base; /* its abi is FC_PROCEDURE_ABI_2; any procedures in it are of version 1 */
  size_t size;
  const fc_procedure2* procedures;
  size_t procedure_count;
} fc_library2;

/* The library "forecasting" with all its arguments, or NULL where memory ran out.
 * fc_forecasting_library keeps to the procedures and arguments of release 0.1. */
FC_EXPORT const fc_library2* fc_forecasting_library2(void);

#ifdef __cplusplus
}
#endif

#endif
