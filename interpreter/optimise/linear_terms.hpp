// Expands linear expressions and quadratic objectives into coefficients and constants, a frame at a
// time.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "engine/evaluate/iterate.hpp"
#include "optimise/instance.hpp"

namespace forecastle::optimise {

class LinearTerms {
 public:
  struct Term {
    engine::RowNumber row;
    int column;
    double coefficient;
  };

  /// The variables of the instance's column blocks are the unknowns. All others are constants.
  LinearTerms(engine::Engine& engine, Instance& instance);

  /// Replaces `terms` and `constants` by those of the expression, for each row of the frame. A
  /// column may occur several times in a row. Throws a Fault if a part is not linear. If `drain` is
  /// given, it is called whenever there are many terms, and may remove them.
  void collect(const language::Expr& expr, const engine::Frame& frame,
               std::function<void()> drain = {});

  /// The column number, plus 1, of each tuple. A tuple that has no column yet gets one.
  const double* columns_of(ColumnBlock& block, const engine::Frame& tuples);
  [[nodiscard]] ColumnBlock* block_of(const language::Symbol& symbol) const {
    return blocks_[symbol.id];
  }
  [[nodiscard]] bool has_unknowns(const language::Expr& expr);
  /// A sweep that skips the tuples at which the expression is 0 whatever the unknowns are.
  [[nodiscard]] engine::Sweep sweep_for(const language::Expr& expr, std::size_t depth) const;

  /// quadratic_terms.cpp: whether unknowns are multiplied by each other somewhere in it.
  [[nodiscard]] bool has_products(const language::Expr& expr);

  std::vector<Term> terms;
  /// Accumulates the coefficient of each product of two columns. If it is null, products are
  /// rejected.
  std::map<std::pair<int, int>, double>* products = nullptr;
  std::vector<double> constants;

 private:
  /// Rows of a frame, each with the row of the outermost frame that it adds to, and a factor.
  struct Weighted {
    engine::Frame frame;
    const engine::RowNumber* owners;
    const double* weights;
  };

  Weighted narrowed(const Weighted& from, const engine::Selection& rows);
  void add(const language::Expr& expr, const Weighted& rows);
  void add_constant(const language::Expr& expr, const Weighted& rows);
  void add_unknown(const language::Expr& reference, const Weighted& rows);
  void add_sum(const language::Expr& chain, const Weighted& rows);
  void add_product(const language::Expr& chain, const Weighted& rows);
  void add_choice(const language::Expr& choice, const Weighted& rows);
  /// Adds a weighted product of two linear expressions, which may be the same one.
  void add_quadratic(const language::Expr& first, const language::Expr& second,
                     const Weighted& rows);
  /// The base of the expression if it is a square, and otherwise null.
  [[nodiscard]] static const language::Expr* base_of_square(const language::Expr& expr);
  void require_constant(const language::Expr& part, const language::Expr& whole,
                        std::string_view role);

  engine::Engine& engine_;
  Instance& instance_;
  std::vector<ColumnBlock*> blocks_;  ///< by symbol id
  std::unordered_map<const language::Expr*, bool> has_unknowns_;
  std::function<void()> drain_;
};

}  // namespace forecastle::optimise
