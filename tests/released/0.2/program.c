/* A program as one was written for release 0.2:  program PLUGIN
 * The program of release 0.1 covers nag.h and holt_winters.h, which this release left unchanged. */
#include <forecastle/model.h>
#include <forecastle/procedure2.h>
#include <forecastle/version.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print(void* user, const char* text) { printf("%s %s", (const char*)user, text); }

static int show_results(fc_model* model) {
  double number = 0;
  const char* status = NULL;
  const char* const* labels = NULL;
  size_t count = 0;
  fc_entries entries;
  if (fc_model_get_number(model, "v", &number) ||
      fc_model_get_text(model, "Plan.ProgramStatus", &status))
    return 1;
  printf("%s %g\n", status, number);
  if (fc_model_get_elements(model, "S", &labels, &count)) return 1;
  printf("%zu elements up to %s\n", count, labels[count - 1]);
  if (fc_model_get_entries(model, "x", &entries)) return 1;
  printf("%zu of rank %zu: %s %g\n", entries.count, entries.rank, entries.keys[0], *entries.values);
  return fc_model_get_number(model, "unknown", &number) != FC_MISUSE;
}

static int run_model(const char* plugin) {
  const char* const labels[] = {"a", "b"};
  const double value = 7;
  const fc_entries entries = {1, 1, labels + 1, &value};
  fc_model* model = fc_model_new();
  const int failed =
      fc_model_add_library_file(model, plugin) || fc_model_use_solver(model, "cbc") ||
      fc_model_forbid(model, FC_NATIVE_CODE | FC_WRITING | FC_READING) ||
      fc_model_listen(model, print, NULL, "output") ||
      fc_model_load_text(model,
                         "Set S { Index: i; } Parameter x { IndexDomain: i; } StringParameter word;"
                         "Parameter most; Variable v { Range: [0, most]; }"
                         "MathematicalProgram Plan { Objective: v; Direction: maximize; }"
                         "most := Sum(i, x(i)); released::Halve(most); solve Plan; display word;",
                         NULL) ||
      fc_model_set_elements(model, "S", labels, 2) || fc_model_set_entries(model, "x", &entries) ||
      fc_model_set_text(model, "word", "hello") || fc_model_run(model, NULL) || show_results(model);
  fc_model_cancel(model);
  fc_model_free(model);
  return failed;
}

static int show_fault(void) {
  fc_model* model = fc_model_new();
  const int failed = fc_model_load_text(model, "Parameter a;\na := b;", NULL) != FC_FAULT;
  const fc_diagnostic* fault = fc_model_diagnostic(model, 0);
  printf("%s at %zu %zu\n", fault->severity, fault->line, fault->column);
  fc_model_free(model);
  return failed;
}

static void note_failure(void* host, const fc_report* report) {
  if (report->severity == FC_SERIES_FAILED || report->severity == FC_CALL_FAILED) *(int*)host = 1;
}

static int never(void* host) { return host == NULL; }

/* Calls a procedure as another host would, and gives each other argument its default. */
static int call_theta(const fc_procedure2* theta) {
  double y[14] = {82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137};
  double estimates[14];
  double* numbers = calloc(theta->formal_count, sizeof(double));
  fc_argument* arguments = calloc(theta->formal_count, sizeof(fc_argument));
  for (size_t k = 0; k < theta->formal_count; ++k) {
    const fc_formal2* formal =
        (const void*)((const char*)theta->formals + (k * theta->formals->size));
    const char* given = formal->base.fallback;
    if (formal->role == FC_HISTORY) arguments[k] = (fc_argument){y, 0, {14}};
    if (formal->role == FC_ESTIMATE) arguments[k] = (fc_argument){estimates, 0, {14}};
    if (formal->role == FC_HISTORY_LENGTH) given = "12";
    if (strcmp(formal->base.name, "periodLength") == 0) given = "4";
    if (given == NULL || *given == 0) continue;
    numbers[k] = strtod(given, NULL);
    arguments[k] =
        formal->base.kind == FC_TEXT ? (fc_argument){.text = given} : (fc_argument){numbers + k};
  }
  int failed = 0;
  const fc_call2 call = {
      {1, arguments, theta->context, &failed, note_failure, NULL}, sizeof(fc_call2), NULL, never};
  theta->run(&call);
  printf("theta %.9g %.9g\n", estimates[12], estimates[13]);
  free(arguments);
  free(numbers);
  return failed;
}

static int act_as_host(void) {
  const fc_library2* library = fc_forecasting_library2();
  for (size_t k = 0; k < library->procedure_count; ++k) {
    const fc_procedure2* procedure =
        (const void*)((const char*)library->procedures + (k * library->procedures->size));
    if (strcmp(procedure->name, "Theta") == 0)
      return library->base.abi != FC_PROCEDURE_ABI_2 || call_theta(procedure);
  }
  return 1;
}

int main(int argc, char** argv) {
  return argc != 2 || strchr(fc_version(), '.') == NULL || run_model(argv[1]) || show_fault() ||
         act_as_host();
}
