/* Runs the staffing plan under two budgets:  run_model path/to/staffing_plan.fc */
#include <forecastle/model.h>
#include <stdio.h>

static fc_status plan(fc_model* model, double budget) {
  double cost = 0;
  const char* outcome = "";
  fc_status status = fc_model_set_number(model, "budget", budget);
  if (status == FC_OK) status = fc_model_run(model, NULL);
  if (status == FC_OK) status = fc_model_get_number(model, "total_cost", &cost);
  if (status == FC_OK) status = fc_model_get_text(model, "StaffingPlan.ProgramStatus", &outcome);
  if (status == FC_OK) printf("budget %.0f: %s, total cost %.17g\n", budget, outcome, cost);
  return status;
}

int main(int argc, char** argv) {
  fc_model* model = fc_model_new();
  fc_status status = fc_model_load_file(model, argc > 1 ? argv[1] : "staffing_plan.fc");
  if (status == FC_OK) status = plan(model, 11000000);
  if (status == FC_OK) status = plan(model, 11900000);
  for (size_t k = 0; fc_model_diagnostic(model, k) != NULL; ++k)
    fputs(fc_model_diagnostic(model, k)->text, stderr);
  fc_model_free(model);
  return status == FC_OK ? 0 : 1;
}
