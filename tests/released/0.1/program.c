/* A program as one was written for release 0.1:  program PLUGIN R_ARRAY
 * It writes the array r where that file does not exist, and otherwise goes on from it. */
#include <forecastle/holt_winters.h>
#include <forecastle/model.h>
#include <forecastle/nag.h>
#include <stdio.h>
#include <string.h>

static const double y[] = {82, 104, 151, 118, 88, 113, 166, 125, 95, 119, 178, 137};

static void show(const char* name, const double* values, size_t count) {
  printf("%s", name);
  for (size_t k = 0; k < count; ++k) printf(" %.9g", values[k]);
  printf("\n");
}

static int nag(const char* path) {
  const double param[] = {0.3, 0.2, 0.1, 0.95};
  double init[6], r[17], fv[3], fse[3], yhat[8], res[8], dv, ad, x[3];
  int ifail = 0;
  FILE* file = fopen(path, "r");
  if (file == NULL) {
    ifail |= fc_g13am(2, 4, 4, param, 8, y, 8, init, 3, fv, fse, yhat, res, &dv, &ad, r);
    file = fopen(path, "w");
    for (size_t k = 0; k < 17; ++k) fprintf(file, "%.17g\n", r[k]);
  } else {
    for (size_t k = 0; k < 17; ++k) ifail |= fscanf(file, "%lf", &r[k]) != 1;
  }
  fclose(file);
  ifail |= fc_g13am(1, 4, 4, param, 4, y + 8, 0, init, 3, fv, fse, yhat, res, &dv, &ad, r);
  fc_rng* rng = fc_rng_new(7);
  ifail |= fc_g05pm(1, 3, 4, 4, param, init, 4, r, rng, NULL, 0, x);
  fc_rng_free(rng);
  show("g13am", fv, 3);
  show("errors", fse, 3);
  show("g05pm", x, 3);
  return ifail;
}

static int imsl(void) {
  const double weights[] = {0.3, 0.2, 0.1};
  double forecasts[6];
  const fc_hw_options options = {.period = 4, .horizon = 2, .confidence = 90, .weights = weights};
  fc_hw_results results = {.forecasts = forecasts};
  const fc_hw_status status = fc_holt_winters(12, y, &options, &results);
  show("imsl", forecasts, 6);
  return status != FC_HW_OK;
}

static void twice(const fc_call* call) {
  call->arguments[1].values[0] = 2 * call->arguments[0].values[0];
}

static int model(const char* plugin) {
  const fc_formal formals[] = {{"x", FC_NUMBER, FC_INPUT, "", NULL, ""},
                               {"y", FC_NUMBER, FC_OUTPUT, "", NULL, ""}};
  const fc_procedure procedure = {"Twice", "", formals, 2, twice, NULL};
  const double* values = NULL;
  size_t count = 0;
  fc_model* model = fc_model_new();
  const int failed =
      fc_model_add_library_file(model, plugin) || fc_model_add_procedure(model, &procedure) ||
      fc_model_load_text(model,
                         "Set S { Index: t; Definition: { 1 .. 3 } } Parameter a; Parameter b;"
                         "Parameter x { IndexDomain: t; } Parameter z { IndexDomain: t; }"
                         "host::Twice(a, b); released::Revenue(x, x, z, b);",
                         NULL) ||
      fc_model_set_number(model, "a", 1.5) || fc_model_set_values(model, "x", y, 3) ||
      fc_model_run(model, NULL) || fc_model_get_values(model, "z", &values, &count);
  show("model", values, count);
  fc_model_free(model);
  return failed;
}

static void fail(void* host, const fc_report* report) { *(int*)host = report != NULL; }

/* As a host of its own, which knows that Backtest has 13 arguments. */
static int host(void) {
  double estimates[12], scores[7], numbers[] = {12, 4, 2, 1, 95, 0};
  const fc_argument arguments[13] = {
      {(double*)y, 0, {12}}, {estimates, 0, {12}}, {&numbers[0]},    {&numbers[1]}, {&numbers[2]},
      {&numbers[3]},         {.text = "theta"},    {scores, 0, {7}}, {NULL},        {NULL},
      {&numbers[4]},         {&numbers[5]},        {&numbers[5]}};
  const fc_library* library = fc_forecasting_library();
  int failed = library->abi != FC_PROCEDURE_ABI;
  for (size_t k = 0; k < library->procedure_count; ++k) {
    const fc_procedure* procedure = &library->procedures[k];
    if (strcmp(procedure->name, "Backtest") != 0) continue;
    const fc_call call = {1, arguments, procedure->context, &failed, fail, NULL};
    procedure->run(&call);
    printf("arguments %zu\n", procedure->formal_count);
    show("scores", scores, 7);
  }
  return failed;
}

int main(int argc, char** argv) {
  return argc != 3 || nag(argv[2]) || imsl() || model(argv[1]) || host();
}
