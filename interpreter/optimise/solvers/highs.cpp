// HiGHS, through its C interface.
#include "base/diagnostic.hpp"
#include "optimise/solvers/back_end.hpp"
#include "optimise/solvers/highs_library.hpp"

namespace forecastle::optimise {
namespace {

/// One instance of the solver, for one attempt.
class HighsRun {
 public:
  HighsRun(const base::SharedLibrary& library, const LinearProgram& program,
           const Attempt& settings)
      : library_(library), program_(program), settings_(settings) {}
  HighsRun(const HighsRun&) = delete;
  HighsRun& operator=(const HighsRun&) = delete;
  ~HighsRun() { library_.find<void(void*)>("Highs_destroy")(highs_); }

  Solution run() {
    configure();
    if (!load()) return {.stop = Stop::failure};
    call("Highs_run");
    Solution solution = read_solution();
    const bool is_barrier = settings_.method == LpMethod::barrier;
    solution.found_by = has_integers_ || !program_.quadratic.empty() ? "HiGHS"
                        : is_barrier                                 ? "HiGHS's barrier method"
                        : settings_.basis != nullptr ? "HiGHS's simplex method, from a basis"
                                                     : "HiGHS's simplex method";
    return solution;
  }

 private:
  // The values of these constants are those of highs_c_api.h.
  enum Status : std::uint8_t {
    optimal = 7,
    infeasible = 8,
    infeasible_or_unbounded = 9,
    unbounded = 10,
    time_limit = 13,
    iteration_limit = 14,
    node_limit = 16,
    interrupted = 17
  };
  enum Callback : std::uint8_t { in_simplex = 1, in_barrier = 2, in_search = 6 };
  static constexpr int row_wise = 2;
  static constexpr int triangular = 1;
  static constexpr int feasible = 2;
  static constexpr int primal_simplex = 4;

  /// Calls a function of HiGHS by name. The arguments must have the sizes that the function
  /// declares.
  template <class Result = int, class... Arguments>
  Result call(const char* name, Arguments... arguments) const {
    auto* function = library_.find<Result(void*, Arguments...)>(name);
    if (function == nullptr) throw base::Fault({}, "this HiGHS has no {}", name);
    return function(highs_, arguments...);
  }
  void set(const char* option, double value) { call("Highs_setDoubleOptionValue", option, value); }
  void set(const char* option, int value) { call("Highs_setIntOptionValue", option, value); }
  void set(const char* option, const char* value) {
    call("Highs_setStringOptionValue", option, value);
  }

  /// The callback of HiGHS. Setting the first field of the structure at `answer` asks HiGHS to
  /// stop.
  static void poll(int type, const char* /*message*/, const void* state, int* answer,
                   const HighsRun* run) {
    if (answer != nullptr) *answer = run->settings_.deadline.is_reached() ? 1 : 0;
    if (type != in_search || !run->settings_.on_progress) return;
    auto* item =
        run->library_.find<const double*(const void*, const char*)>("Highs_getCallbackDataOutItem");
    run->settings_.on_progress(*item(state, "mip_primal_bound"), *item(state, "mip_dual_bound"));
  }

  void configure() {
    call("Highs_setBoolOptionValue", "output_flag", 0);
    call("Highs_setCallback", &poll, this);
    for (const int type : {in_simplex, in_barrier, in_search}) call("Highs_startCallback", type);
    set("time_limit", settings_.deadline.seconds_left());
    set("mip_rel_gap", settings_.relative_gap);
    set("mip_abs_gap", 0.0);
    set(has_integers_ ? "mip_max_nodes" : "simplex_iteration_limit", settings_.most_steps);
    // By default HiGHS rejects a large coefficient, and treats a small one as 0.
    set("large_matrix_value", base::infinity);
    set("small_matrix_value", 1e-12);
    if (settings_.is_careful) {
      set("presolve", "off");
      for (const char* tolerance : {"primal_feasibility_tolerance", "dual_feasibility_tolerance",
                                    "mip_feasibility_tolerance"})
        set(tolerance, 1e-9);
    }
    // By default HiGHS adds 1e-7 to the Hessian's diagonal, and so solves a different program.
    set("qp_regularization_value", settings_.is_careful ? 1e-10 : 0.0);
    if (has_integers_ || !program_.quadratic.empty()) return;
    set("solver", settings_.method == LpMethod::barrier ? "ipm" : "simplex");
    if (settings_.method == LpMethod::primal) set("simplex_strategy", primal_simplex);
  }

  bool load() {
    const std::vector<int> integrality(program_.is_integer.begin(), program_.is_integer.end());
    if (call("Highs_passMip", program_.column_count(), program_.row_count(),
             program_.row_starts.back(), row_wise, 1, program_.objective_constant,
             program_.costs.data(), program_.column_lower.data(), program_.column_upper.data(),
             program_.row_lower.data(), program_.row_upper.data(), program_.row_starts.data(),
             program_.columns.data(), program_.coefficients.data(),
             has_integers_ ? integrality.data() : nullptr) < 0)
      return false;
    if (!program_.quadratic.empty()) {
      const Hessian hessian(program_);
      return call("Highs_passHessian", program_.column_count(), hessian.starts.back(), triangular,
                  hessian.starts.data(), hessian.rows.data(), hessian.values.data()) >= 0;
    }
    if (!settings_.first_levels.empty())
      call("Highs_setSolution", settings_.first_levels.data(), nullptr, nullptr, nullptr);
    if (settings_.basis != nullptr) {
      call("Highs_setBasis", numbers_of(settings_.basis->columns).data(),
           numbers_of(settings_.basis->rows).data());
    }
    return true;
  }

  /// HiGHS numbers its first three statuses as BasisStatus does.
  static std::vector<int> numbers_of(const std::vector<BasisStatus>& statuses) {
    std::vector<int> numbers;
    for (const BasisStatus status : statuses) numbers.push_back(static_cast<int>(status));
    return numbers;
  }
  static std::vector<BasisStatus> statuses_of(const std::vector<int>& numbers) {
    std::vector<BasisStatus> statuses;
    for (const int number : numbers)
      statuses.push_back(number <= 2 ? static_cast<BasisStatus>(number) : BasisStatus::at_lower);
    return statuses;
  }

  [[nodiscard]] int information(const char* name) const {
    int value = 0;
    call("Highs_getIntInfoValue", name, &value);
    return value;
  }

  [[nodiscard]] Solution read_solution() const {
    const int status = call("Highs_getModelStatus");
    if (status == infeasible) return {.outcome = Outcome::infeasible};
    if (status == unbounded || status == infeasible_or_unbounded)
      return {.outcome = Outcome::unbounded};
    Solution solution{.stop = status == optimal ? Stop::finished : Stop::failure};
    if (status == time_limit || status == interrupted) solution.stop = Stop::time_limit;
    if (status == iteration_limit || status == node_limit) solution.stop = Stop::step_limit;
    if (status != optimal && (!has_integers_ || information("primal_solution_status") != feasible))
      return solution;

    solution.outcome = status == optimal ? Outcome::optimal : Outcome::integer_solution;
    call("Highs_getDoubleInfoValue", "mip_dual_bound", &solution.best_bound);
    if (status == optimal && settings_.relative_gap == 0)
      solution.best_bound = call<double>("Highs_getObjectiveValue");
    solution.levels.resize(program_.costs.size());
    solution.shadow_prices.resize(program_.row_lower.size());
    call("Highs_getSolution", solution.levels.data(), nullptr, nullptr,
         solution.shadow_prices.data());
    if (!has_integers_ && information("basis_validity") != 0) {
      std::vector<int> columns(program_.costs.size());
      std::vector<int> rows(program_.row_lower.size());
      call("Highs_getBasis", columns.data(), rows.data());
      solution.basis = {statuses_of(columns), statuses_of(rows)};
    }
    return solution;
  }

  const base::SharedLibrary& library_;
  const LinearProgram& program_;
  const Attempt& settings_;
  bool has_integers_ = program_.has_integers();
  void* highs_ = library_.find<void*()>("Highs_create")();
};

class Highs : public BackEnd {
  [[nodiscard]] bool accepts(const LinearProgram& program) const override {
    return program.indicators.empty() && (program.quadratic.empty() || !program.has_integers());
  }

  [[nodiscard]] Solution run(const LinearProgram& program, const Attempt& settings) const override {
    return HighsRun(library_, program, settings).run();
  }

  base::SharedLibrary library_ = open_highs();
};

}  // namespace

std::unique_ptr<BackEnd> make_highs() { return std::make_unique<Highs>(); }

}  // namespace forecastle::optimise
