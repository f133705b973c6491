#include "optimise/problem_file.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "base/files.hpp"
#include "optimise/solvers/tightening.hpp"

namespace forecastle::optimise {
namespace {

/// The words that some reader of LP or MPS files treats as keywords, in upper or lower case.
constexpr std::string_view keywords =
    "st s.t. st. end free bound bounds gen general generals int integer integers bin binary "
    "binaries semi semis sos sos1 sos2 min max minimum maximum minimize maximize minimise maximise "
    "subject such to that marker name rows columns rhs range ranges endata objsense objsens "
    "objname "
    "quadobj qmatrix qsection qcmatrix csection delayedrows modelcuts usercuts lazycons indicators "
    "sets gencons pwlobj pwlnam pwlcon lazy user pwl";

/// Reduces names to the characters that both formats allow, so make('Bay Area', 3) becomes
/// make(Bay_Area,3). A duplicate name gets a number.
void make_portable(std::vector<std::string>& names) {
  constexpr std::size_t longest = 80;  // CBC accepts 100 characters, including our suffixes
  std::unordered_set<std::string> taken{"objective"};
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::string plain_name;
    for (const char c : names[k]) {
      if (c == '\'' || base::is_continuation(c) || (c == ' ' && plain_name.ends_with(',')))
        continue;
      plain_name += base::is_letter(c) || base::is_digit(c) ||
                            std::string_view("(),.").find(c) != std::string_view::npos
                        ? c
                        : '_';
    }
    plain_name.resize(std::min(plain_name.size(), longest));
    // Readers take a leading e for an exponent, and inf or nan for a number. CPLEX rejects a name
    // that starts with ee.
    const std::string start = base::fold_case(plain_name.substr(0, 3));
    const bool is_exponent =
        start == "e" || (start[0] == 'e' && (base::is_digit(start[1]) || start[1] == 'e'));
    if (is_exponent || start == "inf" || start == "nan" || base::is_one_of(plain_name, keywords))
      plain_name.insert(0, "_");
    if (!taken.insert(plain_name).second) plain_name += fmt::format("#{}", k + 1);
    names[k] = std::move(plain_name);
  }
}

/// Few readers know indicators, so they are written as big Ms.
void replace_indicators(LinearProgram& matrix, Names& names) {
  Box box(matrix);
  if (!propagate(matrix, base::infinity, box)) box = Box(matrix);
  PlainProgram plain = plain_program(matrix, box);
  if (plain.relaxed_by) {
    throw base::Fault({},
                      "a problem file cannot say what {} switches, since that has no finite bounds",
                      names.columns[*plain.relaxed_by])
        .with_hint("give the variables in that condition a Range with two ends");
  }
  matrix = std::move(plain.program);
  names.rows.resize(matrix.row_lower.size(), "other_side");
}

/// Readers disagree on the sign of an objective's constant, so it is a column that is fixed at 1.
void add_constant_column(LinearProgram& matrix, Names& names) {
  matrix.add_column(matrix.objective_constant, 1, 1);
  names.columns.emplace_back("constant");
}

class LpWriter {
 public:
  LpWriter(const LinearProgram& matrix, const Names& names, base::OutputFile& file)
      : matrix_(matrix), names_(names), file_(file) {}

  void write(std::string_view title) {
    file_.write(
        fmt::format("\\ {}\n{}\n objective:", title, matrix_.maximises ? "Maximize" : "Minimize"));
    for (std::size_t k = 0; k < matrix_.costs.size(); ++k) {
      if (matrix_.costs[k] != 0 || k == 0) write_term(matrix_.costs[k], k);
    }
    if (!matrix_.quadratic.empty()) write_quadratic();
    file_.write("\nSubject To\n");
    bool has_rows = false;
    for (std::size_t row = 0; row < matrix_.row_lower.size(); ++row) {
      const double lower = matrix_.row_lower[row];
      const double upper = matrix_.row_upper[row];
      if (lower > -base::infinity) write_row(row, "", lower == upper ? "=" : ">=", lower);
      if (upper < base::infinity && lower != upper)
        write_row(row, lower > -base::infinity ? "#upper" : "", "<=", upper);
      has_rows = has_rows || lower > -base::infinity || upper < base::infinity;
    }
    if (!has_rows)
      file_.write(
          fmt::format(" none: 0 {} >= 0\n", names_.columns[0]));  // the section may not be empty
    write_bounds();
  }

 private:
  void write_term(double coefficient, std::size_t column) {
    constexpr std::size_t line_width = 80;
    const std::string term = fmt::format(" {} {} {}", coefficient < 0 ? '-' : '+',
                                         std::abs(coefficient), names_.columns[column]);
    if (used_ > 0 && used_ + term.size() > line_width) {
      file_.write("\n  ");
      used_ = 0;
    }
    used_ += term.size();
    file_.write(term);
  }

  void write_quadratic() {
    file_.write(" + [");
    for (const auto& [first, second, coefficient] : matrix_.quadratic) {
      file_.write(fmt::format("\n  {:+} {} {}", 2 * coefficient, names_.columns[first],
                              first == second ? "^ 2" : "* " + names_.columns[second]));
    }
    file_.write(" ] / 2");
  }

  void write_row(std::size_t row, std::string_view suffix, std::string_view relation,
                 double bound) {
    file_.write(fmt::format(" {}{}:", names_.rows[row], suffix));
    used_ = 0;
    for (const std::size_t entry : matrix_.entries_of(row))
      write_term(matrix_.coefficients[entry], static_cast<std::size_t>(matrix_.columns[entry]));
    if (matrix_.entries_of(row).empty()) write_term(0, 0);
    file_.write(fmt::format(" {} {}\n", relation, bound + 0.0));
  }

  void write_bounds() {
    file_.write("Bounds\n");
    for (std::size_t k = 0; k < matrix_.costs.size(); ++k) {
      const double lower = matrix_.column_lower[k];
      const double upper = matrix_.column_upper[k];
      if (lower != 0 || upper < base::infinity)
        file_.write(fmt::format(" {} <= {} <= {:+}\n", lower, names_.columns[k], upper));
    }
    if (matrix_.has_integers()) file_.write("General\n");
    for (std::size_t k = 0; k < matrix_.costs.size(); ++k) {
      if (matrix_.is_integer[k] != 0) file_.write(fmt::format(" {}\n", names_.columns[k]));
    }
    file_.write("End\n");
  }

  const LinearProgram& matrix_;
  const Names& names_;
  base::OutputFile& file_;
  std::size_t used_ = 0;
};

void write_mps_columns(const LinearProgram& matrix, const Names& names, base::OutputFile& file) {
  std::vector<std::size_t> ends(matrix.costs.size() + 1);
  for (const int column : matrix.columns) ++ends[static_cast<std::size_t>(column) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::pair<std::size_t, double>> by_column(matrix.columns.size());
  for (std::size_t row = 0; row < matrix.row_lower.size(); ++row) {
    for (const std::size_t entry : matrix.entries_of(row))
      by_column[ends[static_cast<std::size_t>(matrix.columns[entry])]++] = {
          row, matrix.coefficients[entry]};
  }
  file.write("COLUMNS\n");
  bool in_integers = false;
  for (std::size_t k = 0, entry = 0; k <= matrix.costs.size(); ++k) {
    const bool is_integer = k < matrix.costs.size() && matrix.is_integer[k] != 0;
    if (std::exchange(in_integers, is_integer) != is_integer)
      file.write(fmt::format(" marker 'MARKER' '{}'\n", is_integer ? "INTORG" : "INTEND"));
    if (k == matrix.costs.size()) break;
    const double cost = matrix.maximises ? 0 - matrix.costs[k] : matrix.costs[k];
    if (cost != 0 || entry == ends[k])
      file.write(fmt::format(" {} objective {}\n", names.columns[k], cost));
    for (; entry < ends[k]; ++entry)
      file.write(fmt::format(" {} {} {}\n", names.columns[k], names.rows[by_column[entry].first],
                             by_column[entry].second));
  }
}

void write_mps(const LinearProgram& matrix, const Names& names, std::string_view title,
               base::OutputFile& file) {
  // OBJSENSE is an extension that some readers reject and others ignore.
  if (matrix.maximises)
    file.write("* The model maximises. This file minimises the negative of its objective.\n");
  // Without the word FREE, CBC takes short names for the fixed format.
  file.write(fmt::format("NAME {} FREE\nROWS\n N objective\n", title));
  std::string right_sides = "RHS\n";
  std::string ranges;
  for (std::size_t row = 0; row < matrix.row_lower.size(); ++row) {
    const double lower = matrix.row_lower[row];
    const double upper = matrix.row_upper[row];
    const char type = lower == upper            ? 'E'
                      : lower > -base::infinity ? 'G'
                      : upper < base::infinity  ? 'L'
                                                : 'N';
    file.write(fmt::format(" {} {}\n", type, names.rows[row]));
    if (type != 'N')
      right_sides += fmt::format(" rhs {} {}\n", names.rows[row], type == 'L' ? upper : lower);
    if (type == 'G' && upper < lower)
      throw base::Fault({}, "the bounds of {} cross, which an MPS file cannot express",
                        names.rows[row])
          .with_hint("write an .lp file");
    if (type == 'G' && upper < base::infinity)
      ranges += fmt::format(" range {} {}\n", names.rows[row], upper - lower);
  }
  write_mps_columns(matrix, names, file);
  file.write(right_sides + (ranges.empty() ? "" : "RANGES\n" + ranges) + "BOUNDS\n");
  for (std::size_t k = 0; k < matrix.costs.size(); ++k) {
    const double lower = matrix.column_lower[k];
    const double upper = matrix.column_upper[k];
    if (lower == 0 && upper == base::infinity && matrix.is_integer[k] == 0) continue;
    file.write(lower > -base::infinity ? fmt::format(" LO bound {} {}\n", names.columns[k], lower)
                                       : fmt::format(" MI bound {}\n", names.columns[k]));
    file.write(upper < base::infinity ? fmt::format(" UP bound {} {}\n", names.columns[k], upper)
                                      : fmt::format(" PL bound {}\n", names.columns[k]));
  }
  if (!matrix.quadratic.empty()) file.write("QUADOBJ\n");
  for (const auto& [first, second, coefficient] : matrix.quadratic) {
    file.write(fmt::format(" {} {} {}\n", names.columns[first], names.columns[second],
                           (matrix.maximises ? -1 : 1) * (first == second ? 2 : 1) * coefficient));
  }
  file.write("ENDATA\n");
}

}  // namespace

void write_problem(LinearProgram matrix, Names names, std::string_view title,
                   const std::filesystem::path& path) {
  if (!matrix.indicators.empty()) replace_indicators(matrix, names);
  if (matrix.objective_constant != 0 || matrix.costs.empty()) add_constant_column(matrix, names);
  make_portable(names.columns);
  make_portable(names.rows);
  base::OutputFile file(path);
  if (base::same_word(path.extension().string(), ".mps")) {
    write_mps(matrix, names, title, file);
  } else {
    LpWriter(matrix, names, file).write(title);
  }
  file.commit();
}

}  // namespace forecastle::optimise
