// A whole table's fitted models, as --save-models writes them. docs/state.md has the format.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/files.hpp"

namespace forecastle::frontends {

/// What a later run's table must agree with.
struct ModelFileHeader {
  std::vector<std::string> keys;  ///< the headings
  std::string value;
  std::string frequency;
  std::vector<std::string> periods;  ///< the latest ones
  std::vector<std::string> drivers;  ///< each with its categories
};

struct SavedModel {
  std::vector<std::string> keys;
  std::string last_period;  ///< that it has taken in
  std::vector<double> table;
  std::vector<double> latest;   ///< the last values that it took in, to tell when they change
  std::size_t fit_periods = 0;  ///< that it was fitted to
  std::size_t periods = 0;      ///< with those that it took in since
  std::vector<double> fitted;   ///< up to that period; a file does not keep them
};

struct SavedModels {
  SavedModels() = default;
  /// Throws a Fault.
  explicit SavedModels(const std::filesystem::path& path);

  std::string name;
  ModelFileHeader header;
  /// A table comes with its whole history, so a model that no longer suits can be fitted anew.
  bool can_refit = false;

  std::vector<SavedModel> models;
};

class ModelWriter {
 public:
  virtual ~ModelWriter() = default;
  virtual void start(const ModelFileHeader& header) = 0;
  virtual void add(const SavedModel& model) = 0;
  virtual void commit() = 0;
};

/// The file stays as it was until commit().
class ModelFileWriter : public ModelWriter {
 public:
  explicit ModelFileWriter(const std::filesystem::path& path) : file_(path) {}
  void start(const ModelFileHeader& header) override;
  void add(const SavedModel& model) override;
  void commit() override;

 private:
  OutputFile file_;
  std::size_t count_ = 0;
};

}  // namespace forecastle::frontends
