/* Runs a model from a C program. The functions mirror those of model.hpp.
 *
 * Make a model, give it its options, load it once, and then set, run and get as often as you like.
 * Arrays that you pass are copied. Those that you get belong to the model, and last until your next
 * call on it. One thread at a time may use a model, but any thread may cancel it. */
#ifndef FORECASTLE_MODEL_H
#define FORECASTLE_MODEL_H

#include <stddef.h>

#include "forecastle/export.h"
#include "forecastle/procedure.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_model fc_model;

typedef enum fc_status {
  FC_OK,
  FC_FAULT,  /* in the model or its data, or memory ran out */
  FC_MISUSE, /* an unknown name, a wrong size, a null pointer, or a call out of order */
  FC_CANCELLED
} fc_status;

/* NULL where memory runs out. */
FC_EXPORT fc_model* fc_model_new(void);
FC_EXPORT void fc_model_free(fc_model* model);

/* Options, before loading. A library or a procedure must outlive the model. The model calls the
 * procedure as host::name. */
FC_EXPORT fc_status fc_model_add_library(fc_model* model, const fc_library* library);
FC_EXPORT fc_status fc_model_add_library_file(fc_model* model, const char* path);
FC_EXPORT fc_status fc_model_add_procedure(fc_model* model, const fc_procedure* procedure);
FC_EXPORT fc_status fc_model_use_solver(fc_model* model, const char* name);

/* Takes a sum of these, for a model that you do not trust. */
enum fc_power { FC_NATIVE_CODE = 1, FC_WRITING = 2, FC_READING = 4 };
FC_EXPORT fc_status fc_model_forbid(fc_model* model, unsigned powers);

/* `output` gets what `display` shows, and `log` a line for each solve. Either may be NULL. */
typedef void (*fc_listener)(void* user, const char* text);
FC_EXPORT fc_status fc_model_listen(fc_model* model, fc_listener output, fc_listener log,
                                    void* user);

FC_EXPORT fc_status fc_model_load_file(fc_model* model, const char* path);
/* The model's paths are relative to `folder`, or to the working one if that is NULL. */
FC_EXPORT fc_status fc_model_load_text(fc_model* model, const char* text, const char* folder);

/* The cells of an identifier that differ from its default. */
typedef struct fc_entries {
  size_t count;
  size_t rank;
  const char* const* keys; /* `rank` labels for each entry */
  const double* values;
} fc_entries;

FC_EXPORT fc_status fc_model_set_number(fc_model* model, const char* name, double value);
FC_EXPORT fc_status fc_model_set_text(fc_model* model, const char* name, const char* text);
FC_EXPORT fc_status fc_model_set_elements(fc_model* model, const char* name,
                                          const char* const* labels, size_t count);
/* A value for every tuple of the sets as they are now. The last index runs fastest. */
FC_EXPORT fc_status fc_model_set_values(fc_model* model, const char* name, const double* values,
                                        size_t count);
/* New labels join their sets. */
FC_EXPORT fc_status fc_model_set_entries(fc_model* model, const char* name,
                                         const fc_entries* entries);

/* With NULL, runs the model's statements and its MainExecution. */
FC_EXPORT fc_status fc_model_run(fc_model* model, const char* procedure);
FC_EXPORT void fc_model_cancel(fc_model* model);

/* A name may have a suffix: the text of "Plan.ProgramStatus" is the status of the latest solve. */
FC_EXPORT fc_status fc_model_get_number(fc_model* model, const char* name, double* value);
FC_EXPORT fc_status fc_model_get_text(fc_model* model, const char* name, const char** text);
FC_EXPORT fc_status fc_model_get_elements(fc_model* model, const char* name,
                                          const char* const** labels, size_t* count);
FC_EXPORT fc_status fc_model_get_values(fc_model* model, const char* name, const double** values,
                                        size_t* count);
FC_EXPORT fc_status fc_model_get_entries(fc_model* model, const char* name, fc_entries* entries);

typedef struct fc_diagnostic {
  const char* severity; /* "error", "warning" or "note" */
  const char* file;
  size_t line; /* from 1, or 0 */
  size_t column;
  const char* message;
  const char* hint;
  const char* text; /* all of it, as the command would print it */
} fc_diagnostic;

/* Those of the latest call, from 0; NULL after the last. This call leaves earlier results valid. */
FC_EXPORT const fc_diagnostic* fc_model_diagnostic(const fc_model* model, size_t number);

#ifdef __cplusplus
}
#endif

#endif
