// Runs a model from a C++ program. docs/embedding.md has the rules and examples.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "forecastle/column.hpp"
#include "forecastle/diagnostic.hpp"
#include "forecastle/export.h"
#include "forecastle/procedure.h"

namespace forecastle {

/// A function of the host program, which the model calls as host::name. procedure.h explains
/// `formals` and the call. If `run` throws an exception, the call fails with its message.
struct Callback {
  std::string name;
  std::vector<fc_formal> formals;
  std::function<void(const fc_call&)> run;
};

struct ModelOptions {
  /// Libraries of procedures to add to the built-in forecasting::. They must outlive the model.
  std::vector<const fc_library*> libraries;
  /// Shared libraries of procedures, which are loaded with the model.
  std::vector<std::filesystem::path> library_files;
  std::vector<Callback> callbacks;
  std::string solver = "auto";  ///< "auto", "cbc" or "highs"

  // Switch these off for a model that you do not trust.
  bool allows_native_code = true;  ///< whether the model may call C through an ExternalProcedure
  bool allows_writing = true;      ///< whether the model may write files and databases
  bool allows_reading = true;      ///< whether the model may read files and databases

  std::function<void(std::string_view)> on_output;  ///< receives what `display` shows
  std::function<void(std::string_view)> on_log;     ///< receives a line for each solve
  /// Receives the progress of a long solve, and an empty line when the solve ends. It is called
  /// from another thread.
  std::function<void(std::string_view)> on_status;
};

/// Thrown for errors in the model or its data. what() gives the text of all the errors.
class FC_EXPORT ModelError : public std::runtime_error {
 public:
  explicit ModelError(std::vector<Diagnostic> found);

  std::vector<Diagnostic> diagnostics;
};

/// Thrown by a run that Model::cancel() has stopped.
class FC_EXPORT Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the run was cancelled") {}
};

/// A loaded model with its data. Load it once, and then set inputs, run it and read results as
/// often as you like.
///
/// The member functions throw ModelError for an error in the model or its data. They throw
/// std::invalid_argument for a name that the model does not declare, or data of the wrong size.
/// Only one thread at a time may use a model. Separate models share nothing.
class FC_EXPORT Model {
 public:
  /// Loads and checks a model file or an AIMMS project, without running it.
  [[nodiscard]] static Model from_file(const std::filesystem::path& path,
                                       ModelOptions options = {});
  /// Loads and checks a model from its text. File names in the model are relative to `folder`.
  [[nodiscard]] static Model from_text(std::string text, ModelOptions options = {},
                                       const std::filesystem::path& folder = {});
  Model(Model&&) noexcept;
  Model& operator=(Model&&) noexcept;
  ~Model();

  // A value that is set here overrides the model's initial data, reads and top-level assignments.
  // A call that fails changes nothing.
  /// Sets a numeric scalar. NaN becomes NA.
  void set_number(std::string_view name, double value);
  /// Sets a string parameter, or an element parameter by its label.
  void set_text(std::string_view name, std::string_view text);
  /// Replaces the elements of a set.
  void set_elements(std::string_view name, std::span<const std::string> labels);
  /// Sets an indexed identifier from a dense array, which has one value for every combination of
  /// the current elements of its sets. The array is row-major: the last index varies fastest.
  void set_values(std::string_view name, std::span<const double> values);
  /// Sets an identifier from a table with one column for each index and one column of values.
  /// Columns are matched by name, or else by position. As in a `read` statement, new labels are
  /// added to their sets.
  void set_table(std::string_view name, std::vector<Column> columns);

  /// Without a procedure, runs the model's statements and its MainExecution from the start. With a
  /// procedure, runs that on the current data. Throws Cancelled if cancel() stops the run.
  void run(std::string_view procedure = {});
  /// Runs the model as run() does, and returns an HTML report of the run.
  [[nodiscard]] std::string report(std::string_view procedure = {});
  /// Stops the run in progress, if there is one. Any thread may call it.
  void cancel() noexcept;

  struct Shape {
    bool is_set = false;
    bool holds_text = false;           ///< whether its values are strings or elements
    std::vector<std::size_t> extents;  ///< the current size of each of its index sets
  };
  /// The kind and the dimensions of an identifier.
  [[nodiscard]] Shape shape(std::string_view name);

  // In the functions below, a name may have a suffix, as in "limit.ShadowPrice". The language's NA
  // is returned as NaN.
  /// The value of a numeric scalar.
  [[nodiscard]] double number(std::string_view name);
  /// The value of a string parameter, or the label of an element parameter.
  [[nodiscard]] std::string text(std::string_view name);
  /// The labels of a set's elements, in order.
  [[nodiscard]] std::vector<std::string> elements(std::string_view name);
  /// All values of an identifier as a dense array, in the order that set_values() takes.
  [[nodiscard]] std::vector<double> values(std::string_view name);
  enum class Rows : bool { all, without_defaults };
  /// An identifier as a table with one column for each index and one column of values.
  /// `without_defaults` leaves out the rows that hold the identifier's default.
  [[nodiscard]] std::vector<Column> table(std::string_view name, Rows rows = Rows::all);
  /// The status of a mathematical program after its latest solve, such as "Optimal" or
  /// "Infeasible".
  [[nodiscard]] std::string status(std::string_view program);

  /// The warnings, notes and errors of the latest call.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const;

 private:
  struct State;
  explicit Model(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace forecastle
