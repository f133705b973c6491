/* Runs a model from a C program. The functions mirror those of model.hpp.
 *
 * Create a model, give it its options, and load it once. Then set inputs, run it and get results as
 * often as you like. Arrays that you pass are copied. Arrays and strings that you get belong to the
 * model, and stay valid until your next call on it. Only one thread at a time may use a model, but
 * any thread may cancel it. */
#ifndef FORECASTLE_MODEL_H
#define FORECASTLE_MODEL_H

#include <stddef.h>

#include "forecastle/export.h"
#include "forecastle/procedure.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_model fc_model;

/* The outcome of a call. fc_model_diagnostic() gives the messages. */
typedef enum fc_status {
  FC_OK,
  FC_FAULT,  /* an error in the model or its data, or memory ran out */
  FC_MISUSE, /* an unknown name, a wrong size, a null pointer, or a call out of order */
  FC_CANCELLED
} fc_status;

/* Creates an empty model. Returns NULL if memory runs out. */
FC_EXPORT fc_model* fc_model_new(void);
FC_EXPORT void fc_model_free(fc_model* model);

/* These set options, and must be called before the model is loaded. A library or a procedure must
 * outlive the model. The model calls an added procedure as host::name. The solver is "auto", "cbc"
 * or "highs". */
FC_EXPORT fc_status fc_model_add_library(fc_model* model, const fc_library* library);
FC_EXPORT fc_status fc_model_add_library_file(fc_model* model, const char* path);
FC_EXPORT fc_status fc_model_add_procedure(fc_model* model, const fc_procedure* procedure);
FC_EXPORT fc_status fc_model_use_solver(fc_model* model, const char* name);

/* Restricts a model that you do not trust. `powers` is a bitwise OR of the things to forbid. */
enum fc_power { FC_NATIVE_CODE = 1, FC_WRITING = 2, FC_READING = 4 };
FC_EXPORT fc_status fc_model_forbid(fc_model* model, unsigned powers);

/* Sets the listeners. `output` receives what `display` shows, and `log` receives a line for each
 * solve. Either may be NULL. `user` is passed to both. */
typedef void (*fc_listener)(void* user, const char* text);
FC_EXPORT fc_status fc_model_listen(fc_model* model, fc_listener output, fc_listener log,
                                    void* user);

/* Loads and checks a model file, without running it. */
FC_EXPORT fc_status fc_model_load_file(fc_model* model, const char* path);
/* Loads and checks a model from its text. File names in the model are relative to `folder`, or to
 * the working directory if `folder` is NULL. */
FC_EXPORT fc_status fc_model_load_text(fc_model* model, const char* text, const char* folder);

/* The cells of an identifier that differ from its default. */
typedef struct fc_entries {
  size_t count;
  size_t rank;
  const char* const* keys; /* `rank` labels for each entry, one entry after another */
  const double* values;
} fc_entries;

/* These set a numeric scalar, a string or element parameter, and the elements of a set. A value
 * that is set overrides the model's initial data, reads and top-level assignments. */
FC_EXPORT fc_status fc_model_set_number(fc_model* model, const char* name, double value);
FC_EXPORT fc_status fc_model_set_text(fc_model* model, const char* name, const char* text);
FC_EXPORT fc_status fc_model_set_elements(fc_model* model, const char* name,
                                          const char* const* labels, size_t count);
/* Sets an indexed identifier from a dense array, which has one value for every combination of the
 * current elements of its sets. The array is row-major: the last index varies fastest. */
FC_EXPORT fc_status fc_model_set_values(fc_model* model, const char* name, const double* values,
                                        size_t count);
/* Sets an indexed identifier from a list of entries. New labels are added to their sets. */
FC_EXPORT fc_status fc_model_set_entries(fc_model* model, const char* name,
                                         const fc_entries* entries);

/* Runs a procedure. If `procedure` is NULL, runs the model's statements and its MainExecution. */
FC_EXPORT fc_status fc_model_run(fc_model* model, const char* procedure);
/* Stops the run in progress, which then returns FC_CANCELLED. */
FC_EXPORT void fc_model_cancel(fc_model* model);

/* These get data in the same forms that the setters take. A name may have a suffix: the text of
 * "Plan.ProgramStatus", for example, is the status of the latest solve of Plan. */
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
  size_t line; /* counted from 1, or 0 if the message concerns no single line */
  size_t column;
  const char* message;
  const char* hint;
  const char* text; /* the whole diagnostic, as the command would print it */
} fc_diagnostic;

/* Returns one diagnostic of the latest call, counted from 0, or NULL if there are no more. Unlike
 * the other functions, it leaves the results of that call valid. */
FC_EXPORT const fc_diagnostic* fc_model_diagnostic(const fc_model* model, size_t number);

#ifdef __cplusplus
}
#endif

#endif
