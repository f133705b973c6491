// Assignments to tables. Each is atomic: if it fails, nothing has changed.
#pragma once

#include <memory>
#include <vector>

#include "engine/evaluate/engine.hpp"

namespace forecastle::engine {

/// An undo log. It records the values that its writes replace, and restores them on destruction
/// unless commit() was called. No set may change during its lifetime.
class Journal {
 public:
  explicit Journal(Engine& engine) : engine_(engine) {}
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// Gives the symbol another table.
  void replace(const language::Symbol& symbol, Table table);
  void write(const language::Symbol& symbol, const Frame& tuples, const double* values);
  void commit() { committed_ = true; }

 private:
  struct Undo {
    const language::Symbol* symbol = nullptr;
    std::shared_ptr<Table> table;  ///< the whole old table, or null if only the cells below changed
    std::vector<Position> tuples;
    std::vector<double> values;
  };

  Engine& engine_;
  std::vector<Undo> undos_;
  bool committed_ = false;
};

/// Runs an assignment within one row of an outer frame.
void assign(Engine& engine, const language::Assignment& assignment, Journal& journal,
            const Frame& outer = {});
void assign(Engine& engine, const language::Assignment& assignment);

/// Throws a Fault, which names the cell, for a value that is UNDF or lies outside the symbol's
/// range.
void require_valid(Engine& engine, const language::Symbol& symbol, const Frame& tuples,
                   const double* values, base::Span span);

/// Sets a symbol that has no dimensions, without checking its range.
void set_scalar(Engine& engine, const language::Symbol& symbol, double value);

/// Runs an assignment to a buffer, and takes the buffer's table.
[[nodiscard]] Table tabulate(Engine& engine, const language::Assignment& to_buffer,
                             const Frame& outer);
/// Gives the buffer a table, and runs an assignment that reads it.
void distribute(Engine& engine, const language::Symbol& buffer, Table table,
                const language::Assignment& from_buffer, Journal& journal);

}  // namespace forecastle::engine
