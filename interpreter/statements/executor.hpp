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
  std::optional<base::Fault> reason;
};

class Executor : private engine::Host {
 public:
  Executor(language::Program& program, const base::Sources& sources, base::Console& console)
      : sources_(sources), console_(console), engine_(program, *this) {}

  [[nodiscard]] engine::Engine& engine() { return engine_; }

  /// Sets up the next run, and must be called before each. Throws a Fault without a place if the
  /// solver cannot be loaded.
  void use(const SolveSettings& solves, Observer* observer, Timings* timings) {
    solving_.emplace(solves, console_);
    observer_ = observer;
    timings_ = timings;
  }

  /// These run a block or a procedure at the top level, where a plain assignment to a pinned
  /// identifier is skipped. Each throws Fault or Halt.
  void start(const language::Block& block, engine::NewLabels labels);
  void start(const language::Symbol& procedure);

 private:
  using Flow = language::statement::Flow;

  double invoke(const language::Call& call, const engine::Frame& row) override;
  void warn(const base::Fault& fault) override {
    console_.diagnose(sources_.describe(fault, Severity::warning));
  }
  void note(const base::Fault& fault) override {
    diagnose(sources_.describe(fault, Severity::note));
  }
  void diagnose(const Diagnostic& diagnostic) override { console_.diagnose(diagnostic); }
  void say(std::string_view text) override { console_.log(text); }

  Flow run_unless_pinned(const language::Statement& statement);
  Flow run(const language::Block& block);
  Flow run(const language::Statement& statement);

  // control_flow.cpp
  [[nodiscard]] RunPlace run_place(base::Span span);
  Flow run(const language::statement::If& choice, base::Span span);
  Flow run(const language::statement::While& loop, base::Span span);
  Flow run(const language::statement::For& loop, base::Span span);
  Flow run(const language::statement::Jump& jump, base::Span span);
  Flow run(const language::statement::Guarded& guarded, base::Span span);
  Flow run_iteration(const language::statement::For& loop, const double* elements);
  /// Whether a break, skip or return in a loop's body is aimed at an outer loop or at the
  /// procedure.
  bool passes_loop(Flow flow);

  // executor.cpp
  void run(const language::Assignment& assignment, base::Span span);
  void run(const language::SetAssignment& assignment, base::Span span);
  void run(const language::statement::Evaluate& evaluation, base::Span span);
  void run(const language::statement::Data& data, base::Span span);
  void run(const language::statement::Raise& raise, base::Span span);
  void run(const language::statement::Assert& test, base::Span span);
  void run(const language::statement::Empty& empty, base::Span span);
  void run(const language::statement::SetOptions& setting, base::Span span);
  void run(const language::statement::Display& display, base::Span span);
  void run(const language::statement::Transfer& transfer, base::Span span);
  void run(const language::statement::Solve& solve, base::Span span);
  void run(const language::statement::Native& call, base::Span span);
  void run(const language::statement::CreateTimeTable& creation, base::Span span);
  void run(const language::statement::ConvertTime& conversion, base::Span span);
  static void run(const language::statement::Refuse& refusal, base::Span span);

  const base::Sources& sources_;

  base::Console& console_;
  engine::Engine engine_;
  std::optional<Solving> solving_;
  Observer* observer_ = nullptr;
  Timings* timings_ = nullptr;
  std::vector<const language::Symbol*> loop_indices_;  ///< the indices of the running for loops
  engine::Options options_;
  engine::NewLabels labels_ = engine::NewLabels::suspect;
  const language::Symbol* procedure_ = nullptr;  ///< the innermost running procedure
  std::size_t call_depth_ = 0;
  std::size_t loops_to_pass_ = 0;  ///< how many loops the current break or skip has still to leave
};

/// Gives a variable another value for the lifetime of this object.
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
