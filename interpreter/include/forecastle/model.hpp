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

/// A function of the host, which the model calls as host::name. An exception fails the call.
struct Callback {
  std::string name;
  std::vector<fc_formal> formals;
  std::function<void(const fc_call&)> run;
};

struct ModelOptions {
  /// Besides forecasting::. Those given by address must outlive the model.
  std::vector<const fc_library*> libraries;
  std::vector<std::filesystem::path> library_files;
  std::vector<Callback> callbacks;
  std::string solver = "auto";  ///< or "cbc" or "highs"

  // Switch these off for a model that you do not trust.
  bool allows_native_code = true;  ///< through an ExternalProcedure
  bool allows_writing = true;
  bool allows_reading = true;

  std::function<void(std::string_view)> on_output;  ///< gets what `display` shows
  std::function<void(std::string_view)> on_log;     ///< gets a line for each solve
  /// Gets how far a long solve has come, from another thread, and then an empty line.
  std::function<void(std::string_view)> on_status;
};

/// Something is wrong with the model or its data. what() is the text of the errors.
class FC_EXPORT ModelError : public std::runtime_error {
 public:
  explicit ModelError(std::vector<Diagnostic> found);

  std::vector<Diagnostic> diagnostics;
};

class FC_EXPORT Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the run was cancelled") {}
};

/// Members throw ModelError, or std::invalid_argument for a name or a size that the model does not
/// have. One thread at a time may use a model; separate models share nothing.
class FC_EXPORT Model {
 public:
  [[nodiscard]] static Model from_file(const std::filesystem::path& path,
                                       ModelOptions options = {});
  /// The model's paths are relative to `folder`.
  [[nodiscard]] static Model from_text(std::string text, ModelOptions options = {},
                                       const std::filesystem::path& folder = {});
  Model(Model&&) noexcept;
  Model& operator=(Model&&) noexcept;
  ~Model();

  // What is set here wins over the model's initial data, its reads and its top-level assignments.
  // A call that fails changes nothing.
  void set_number(std::string_view name, double value);
  void set_text(std::string_view name, std::string_view text);  ///< a string, or an element's label
  void set_elements(std::string_view name, std::span<const std::string> labels);
  /// A value for every tuple of the sets as they are now. The last index runs fastest.
  void set_values(std::string_view name, std::span<const double> values);
  /// A column for each index and one of values, matched by name or else by position. As in a
  /// `read`, new labels join their sets.
  void set_table(std::string_view name, std::vector<Column> columns);

  /// Runs the model's statements and its MainExecution afresh, or else one procedure on the data as
  /// it is. Throws Cancelled.
  void run(std::string_view procedure = {});
  /// The same as run(), but it returns the HTML report of that run.
  [[nodiscard]] std::string report(std::string_view procedure = {});
  /// Stops the run in progress, if there is one. Any thread may call it.
  void cancel() noexcept;

  struct Shape {
    bool is_set = false;
    bool holds_text = false;           ///< strings or elements
    std::vector<std::size_t> extents;  ///< the sizes of its sets, as they are now
  };
  [[nodiscard]] Shape shape(std::string_view name);

  // A name may have a suffix, as in "limit.ShadowPrice". NA is NaN.
  [[nodiscard]] double number(std::string_view name);
  [[nodiscard]] std::string text(std::string_view name);
  [[nodiscard]] std::vector<std::string> elements(std::string_view name);
  [[nodiscard]] std::vector<double> values(std::string_view name);
  enum class Rows : bool { all, without_defaults };
  [[nodiscard]] std::vector<Column> table(std::string_view name, Rows rows = Rows::all);
  /// Of a mathematical program: "Optimal", "Infeasible", ...
  [[nodiscard]] std::string status(std::string_view program);

  /// The warnings, notes and errors of the latest call.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const;

 private:
  struct State;
  explicit Model(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace forecastle
