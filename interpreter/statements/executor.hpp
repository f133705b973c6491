// Runs statements.
#pragma once

#include <optional>
#include <set>

#include "base/console.hpp"
#include "base/source.hpp"
#include "engine/evaluate/options.hpp"
#include "engine/evaluate/set_changes.hpp"
#include "statements/observer.hpp"
#include "statements/solve.hpp"
#include "statements/timings.hpp"

namespace forecastle::statements {

/// Thrown by `halt`. No `onerror` catches it.
struct Halt {
  std::optional<Fault> reason;
};

class Executor : private Host {
 public:
  Executor(Program& program, const Sources& sources, Console& console)
      : sources_(sources), console_(console), engine_(program, *this) {}

  [[nodiscard]] Engine& engine() { return engine_; }

  /// Call it before each run. Throws a Fault without a place where the solver cannot be loaded.
  void use(const SolveSettings& solves, Observer* observer, Timings* timings) {
    solving_.emplace(solves, console_);
    observer_ = observer;
    timings_ = timings;
  }

  /// Outside any other statement, a plain assignment to a pinned identifier is skipped.
  /// Each throws Fault or Halt.
  void start(const Block& block, NewLabels labels);
  void start(const Symbol& procedure);

 private:
  using Flow = statement::Flow;

  double invoke(const Call& call, const Frame& row) override;
  void warn(const Fault& fault) override {
    console_.diagnose(sources_.describe(fault, Severity::warning));
  }
  void note(const Fault& fault) override { diagnose(sources_.describe(fault, Severity::note)); }
  void diagnose(const Diagnostic& diagnostic) override { console_.diagnose(diagnostic); }
  void say(std::string_view text) override { console_.log(text); }

  Flow run_unless_pinned(const Statement& statement);
  Flow run(const Block& block);
  Flow run(const Statement& statement);

  // control_flow.cpp
  [[nodiscard]] RunPlace run_place(Span span);
  Flow run(const statement::If& choice, Span span);
  Flow run(const statement::While& loop, Span span);
  Flow run(const statement::For& loop, Span span);
  Flow run(const statement::Jump& jump, Span span);
  Flow run(const statement::Guarded& guarded, Span span);
  Flow run_iteration(const statement::For& loop, const double* elements);
  /// Whether a flow out of a loop's body is meant for something further out.
  bool passes_loop(Flow flow);

  // executor.cpp
  void run(const Assignment& assignment, Span span);
  void run(const SetAssignment& assignment, Span span);
  void run(const statement::Evaluate& evaluation, Span span);
  void run(const statement::Data& data, Span span);
  void run(const statement::Raise& raise, Span span);
  void run(const statement::Assert& test, Span span);
  void run(const statement::Empty& empty, Span span);
  void run(const statement::SetOptions& setting, Span span);
  void run(const statement::Display& display, Span span);
  void run(const statement::Transfer& transfer, Span span);
  void run(const statement::Solve& solve, Span span);
  void run(const statement::Native& call, Span span);
  void run(const statement::CreateTimeTable& creation, Span span);
  void run(const statement::ConvertTime& conversion, Span span);
  static void run(const statement::Refuse& refusal, Span span);

  const Sources& sources_;

  Console& console_;
  Engine engine_;
  std::optional<Solving> solving_;
  Observer* observer_ = nullptr;
  Timings* timings_ = nullptr;
  std::vector<const Symbol*> loop_indices_;  ///< of the for loops in progress
  Options options_;
  NewLabels labels_ = NewLabels::suspect;
  const Symbol* procedure_ = nullptr;  ///< the innermost in progress
  std::size_t call_depth_ = 0;
  std::size_t loops_to_pass_ = 0;  ///< of the break or skip in progress
};

/// Gives a variable another value while it lives.
template <class Value>
class Restoring {
 public:
  Restoring(Value& variable, Value value)
      : variable_(variable), earlier_(std::exchange(variable, std::move(value))) {}
  Restoring(const Restoring&) = delete;
  Restoring& operator=(const Restoring&) = delete;
  ~Restoring() { variable_ = std::move(earlier_); }

 private:
  Value& variable_;
  Value earlier_;
};

}  // namespace forecastle::statements
