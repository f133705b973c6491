/* The C interface between the interpreter and a library of procedures.
 *
 * A library describes each procedure once. The interpreter checks calls against that description,
 * prints it as help, and passes the data as plain arrays. All pointers in a description must stay
 * valid while the library is loaded; those in a call are the host's, and last for that call.
 *
 * This is version 1, and it is frozen. procedure2.h adds roles, calendars and whole tables. */
#ifndef FORECASTLE_PROCEDURE_H
#define FORECASTLE_PROCEDURE_H

#include <stddef.h>

#include "forecastle/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the structures below. */
#define FC_PROCEDURE_ABI 1

/* The most dimensions that an argument has for one series. */
#define FC_MAX_RANK 4

/* Stands for "no series", "no argument" or "no position" in a report. */
#define FC_NONE ((size_t)-1)

typedef enum fc_kind {
  FC_NUMBER,
  FC_COUNT, /* the host checks that it is a whole number from 0 to 2^31 - 1 */
  FC_TEXT   /* a scalar. As an input it is the same for every series; an output goes by put_text */
} fc_kind;

typedef enum fc_direction { FC_INPUT, FC_OUTPUT, FC_INOUT } fc_direction;

/* One argument in a procedure's signature. */
typedef struct fc_formal {
  const char* name;
  fc_kind kind;
  fc_direction direction;
  /* Names with commas between them, or "" for a scalar. "t" is time, and "t2" another time set. The
   * index of one of the library's sets asks for that set. Arguments that share any other name must
   * share a set. */
  const char* dimensions;
  /* NULL: the argument is required. "": it may be left out. Else its default, as text. */
  const char* fallback;
  const char* help;
} fc_formal;

/* One argument's data for all the series of a call. NaN is NA. Outputs arrive filled with NA. */
typedef struct fc_argument {
  double* values; /* row-major; NULL for text, and for an argument that was left out */
  size_t stride;  /* doubles from one series to the next; 0 where all series share the values */
  size_t extents[FC_MAX_RANK];
  const char* text; /* "" for an output that was asked for, and NULL for one that was not */
} fc_argument;

typedef enum fc_severity {
  FC_WARNING,
  FC_SERIES_FAILED, /* the host gives this series NA in every FC_OUTPUT; the others stand */
  FC_CALL_FAILED    /* the host discards every output and stops the statement */
} fc_severity;

/* The host turns the numbers into the model's own names and labels. Each may be FC_NONE. */
typedef struct fc_report {
  fc_severity severity;
  size_t series;
  size_t argument;
  size_t position; /* within that series' values of that argument */
  const char* message;
} fc_report;

typedef struct fc_call {
  size_t series_count;          /* 1, or up to a few thousand tuples of a whole-table call */
  const fc_argument* arguments; /* in the order of the signature */
  const void* context;          /* the procedure's own, from its description */
  void* host;
  /* Both copy their text. Call them from the thread that called the procedure. */
  void (*report)(void* host, const fc_report* report);
  void (*put_text)(void* host, size_t argument, size_t series, const char* text);
} fc_call;

typedef struct fc_procedure {
  const char* name; /* without the library's prefix */
  const char* help;
  const fc_formal* formals;
  size_t formal_count;
  void (*run)(const fc_call* call); /* must not throw, and may run on several threads at once */
  const void* context;
} fc_procedure;

/* A set that the library brings, such as the names of its error measures. */
typedef struct fc_set {
  const char* name;
  const char* index; /* or several, with commas between them */
  const char* help;
  const char* const* labels;
  size_t label_count;
  /* NULL, or a prefix such as "season": then season1, season2, ... follow the labels. Before a call
   * the host adds as many as the argument named `numbered_by` asks for, or the entry of that name
   * in an input over this set. */
  const char* numbered;
  const char* numbered_by;
} fc_set;

typedef struct fc_library {
  int abi; /* FC_PROCEDURE_ABI */
  const char* prefix;
  const fc_procedure* procedures;
  size_t procedure_count;
  const fc_set* sets;
  size_t set_count;
} fc_library;

/* A library in a file of its own defines this function. The host checks its `abi` first. */
FC_EXPORT const fc_library* fc_library_entry(void);

/* The library with the prefix "forecasting", or NULL where memory ran out. */
FC_EXPORT const fc_library* fc_forecasting_library(void);

#ifdef __cplusplus
}
#endif

#endif
