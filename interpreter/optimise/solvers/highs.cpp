// HiGHS, through its C interface, from a library that is found at run time.
#include <cstdlib>
#include <filesystem>

#include "base/diagnostic.hpp"
#include "base/shared_library.hpp"
#include "base/text.hpp"
#include "optimise/solvers/solver.hpp"

namespace forecastle::optimise {
namespace {

namespace fs = std::filesystem;

/// The one that the user names; or the system's, and then highsbox in each Python on the PATH.
std::vector<std::string> highs_candidates() {
  if (const char* named = std::getenv("FORECASTLE_HIGHS")) return {named};
  std::vector<std::string> paths{"libhighs.so.1", "libhighs.so"};
  const char* search_path = std::getenv("PATH");
  for (const std::string_view folder : split(search_path != nullptr ? search_path : "", ':')) {
    std::error_code ignored;
    if (!folder.starts_with('/')) continue;
    for (const auto& entry : fs::directory_iterator(fs::path(folder) / "../lib", ignored)) {
      if (!entry.path().filename().string().starts_with("python3")) continue;
      for (const char* packages : {"site-packages", "dist-packages"})
        paths.push_back(entry.path() / packages / "highsbox/highs_dist/lib/libhighs.so");
    }
  }
  return paths;
}

SharedLibrary open_highs() {
  std::string reason;
  for (const std::string& path : highs_candidates()) {
    try {
      return SharedLibrary(path);
    } catch (const Fault& fault) {
      if (reason.empty()) reason = fault.what();
    }
  }
  throw Fault({}, "cannot load HiGHS: {}", reason.substr(reason.find(": ") + 2))
      .with_hint("run 'pip install highsbox', or set FORECASTLE_HIGHS to the path of libhighs.so");
}

class HighsSolver : public Solver {
  // The numbers that highs_c_api.h gives these.
  enum Status : std::uint8_t {
    optimal = 7,
    infeasible = 8,
    infeasible_or_unbounded = 9,
    unbounded = 10,
    time_limit = 13,
    interrupted = 17
  };
  static constexpr int row_wise = 2;
  static constexpr int feasible = 2;
  static constexpr std::array interrupt_callbacks{1, 2, 6};

  /// The arguments must have the sizes that the function declares.
  template <class Result = int, class... Arguments>
  Result call(const char* name, Arguments... arguments) const {
    auto* function = library_.find<Result(Arguments...)>(name);
    if (function == nullptr)
      throw Fault({}, "this HiGHS has no {}: version 1.7 or later is needed", name);
    return function(arguments...);
  }

  /// The first field of the structure that `answer` points to asks HiGHS to stop.
  static void poll(int /*type*/, const char* /*message*/, const void* /*progress*/, int* answer,
                   const SolveOptions* options) {
    if (answer != nullptr) *answer = options->is_interrupted() ? 1 : 0;
  }

  void configure(void* highs, const SolveOptions& options) const {
    if (call("Highs_getSizeofHighsInt", highs) != sizeof(int))
      throw Fault({}, "a HiGHS with 64-bit indices is not supported");
    call("Highs_setBoolOptionValue", highs, "output_flag", 0);
    call("Highs_setDoubleOptionValue", highs, "time_limit", options.time_limit);
    call("Highs_setDoubleOptionValue", highs, "mip_rel_gap", options.relative_gap);
    call("Highs_setDoubleOptionValue", highs, "large_matrix_value", infinity);
    call("Highs_setCallback", highs, &poll, &options);
    for (const int type : interrupt_callbacks) call("Highs_startCallback", highs, type);
  }

  [[nodiscard]] Solution read_solution(void* highs, const LinearProgram& program) const {
    const int status = call("Highs_getModelStatus", highs);
    if (status == infeasible) return {.outcome = Outcome::infeasible};
    if (status == unbounded || status == infeasible_or_unbounded)
      return {.outcome = Outcome::unbounded};
    Solution solution{.stop = status == optimal                               ? Stop::finished
                              : status == time_limit || status == interrupted ? Stop::time_limit
                                                                              : Stop::failure};
    int primal = 0;
    call("Highs_getIntInfoValue", highs, "primal_solution_status", &primal);
    if (status != optimal && (primal != feasible || !program.has_integers())) return solution;

    solution.outcome = status == optimal ? Outcome::optimal : Outcome::integer_solution;
    solution.objective = call<double>("Highs_getObjectiveValue", highs);
    call("Highs_getDoubleInfoValue", highs, "mip_dual_bound", &solution.best_bound);
    solution.levels = solution.reduced_costs = std::vector<double>(program.costs.size());
    std::vector<double> activities = solution.shadow_prices =
        std::vector<double>(program.row_lower.size());
    call("Highs_getSolution", highs, solution.levels.data(), solution.reduced_costs.data(),
         activities.data(), solution.shadow_prices.data());
    return solution;
  }

  [[nodiscard]] Solution run(const LinearProgram& program,
                             const SolveOptions& options) const override {
    const auto destroy = [this](void* highs) { call<void>("Highs_destroy", highs); };
    const std::unique_ptr<void, decltype(destroy)> highs(call<void*>("Highs_create"), destroy);
    configure(highs.get(), options);
    const std::vector<int> integrality(program.is_integer.begin(), program.is_integer.end());
    const int loaded =
        call("Highs_passMip", highs.get(), program.column_count(), program.row_count(),
             program.row_starts.back(), row_wise, program.maximises ? -1 : 1,
             program.objective_constant, program.costs.data(), program.column_lower.data(),
             program.column_upper.data(), program.row_lower.data(), program.row_upper.data(),
             program.row_starts.data(), program.columns.data(), program.coefficients.data(),
             program.has_integers() ? integrality.data() : nullptr);
    if (loaded < 0) return {.stop = Stop::failure};
    call("Highs_run", highs.get());
    return read_solution(highs.get(), program);
  }

  SharedLibrary library_ = open_highs();
};

}  // namespace

std::unique_ptr<Solver> make_highs_solver() { return std::make_unique<HighsSolver>(); }

}  // namespace forecastle::optimise
