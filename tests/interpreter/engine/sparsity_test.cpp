// Skipping the tuples that cannot matter must never change a result.
#include "support/properties.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

constexpr int side = 24;
using Grid = std::array<std::array<double, side>, side>;

/// An expression in i and j, as text and as the values that plain loops give it.
struct Formula {
  std::string text;
  Grid values{};
};

template <class Cell>
Formula formula(std::string text, const Cell& cell) {
  Formula result{std::move(text)};
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) result.values[i][j] = cell(i, j);
  }
  return result;
}

/// A few small whole numbers, so that the table stays sparse and all sums are exact.
Formula sparse_parameter(const std::string& name, std::string& model) {
  Formula result{name};
  for (int k = any_count(0, 40); k > 0; --k) {
    const int i = any_count(0, side - 1);
    const int j = any_count(0, side - 1);
    result.values[i][j] = any_count(-3, 3);
    model += fmt::format("{}({},{}) := {};\n", name, i, j, result.values[i][j]);
  }
  return result;
}

Formula any_leaf(const std::vector<Formula>& tables) {
  const auto& [p, a] = tables[any_count(0, 2)];
  const auto& [q, b] = tables[any_count(0, 2)];
  const auto product = [&a = a, &b = b](int i, int j) {
    double sum = 0;
    for (int k = 0; k < side; ++k) sum += a[i][k] * b[k][j];
    return sum;
  };
  switch (any_count(0, 6)) {
    case 0:
      return formula(p + "(j,i)", [&a = a](int i, int j) { return a[j][i]; });
    case 1:
      return formula(p + "(i-1,j)", [&a = a](int i, int j) { return i > 0 ? a[i - 1][j] : 0; });
    case 2:
      return formula(p + "(i,i)", [&a = a](int i, int /*j*/) { return a[i][i]; });
    case 3:
      return formula(fmt::format("Sum(k, {}(i,k) * {}(k,j))", p, q), product);
    case 4:
      return formula(fmt::format("Max(k, {}(k,j))", p), [&a = a](int /*i*/, int j) {
        return std::ranges::max(a, {}, [j](const auto& row) { return row[j]; })[j];
      });
    default:
      return {p + "(i,j)", a};
  }
}

Formula any_formula(const std::vector<Formula>& tables, int depth) {
  if (depth == 0) return any_leaf(tables);
  const Formula x = any_formula(tables, depth - 1);
  const Formula y = any_formula(tables, any_count(0, depth - 1));
  const std::vector<std::pair<const char*, double (*)(double, double)>> forms{
      {"({} + {})", [](double a, double b) { return a + b; }},
      {"({} * {})", [](double a, double b) { return a * b; }},
      {"({} $ {})", [](double a, double b) { return b != 0 ? a : 0; }},
      {"({} > {})", [](double a, double b) { return a > b ? 1.0 : 0; }},
      {"({} and not {})", [](double a, double b) { return a != 0 && b == 0 ? 1.0 : 0; }},
      {"({} or {})", [](double a, double b) { return a != 0 || b != 0 ? 1.0 : 0; }},
      {"(({} + 1) * {})", [](double a, double b) { return (a + 1) * b; }},
      {"Max({}, {} - 1)", [](double a, double b) { return std::max(a, b - 1); }},
      {"(if {0} then 2 else {1} endif)", [](double a, double b) { return a != 0 ? 2 : b; }}};
  const auto& form = forms[any_count(0, static_cast<int>(forms.size()) - 1)];
  return formula(fmt::format(fmt::runtime(form.first), x.text, y.text),
                 [&](int i, int j) { return form.second(x.values[i][j], y.values[i][j]); });
}

TEST(Sparsity, RandomAssignmentsAndSumsAgreeWithPlainLoops) {
  check_property(150, [] {
    std::string model = fmt::format(
        "Set S {{ Index: i, j, k; Definition: {{ 0 .. {} }} }} Parameter assigned; Parameter "
        "summed;\n",
        side - 1);
    std::vector<Formula> tables;
    for (const char* name : {"a", "b", "c", "x"}) {
      model += fmt::format("Parameter {} {{ IndexDomain: (i,j); }}\n", name);
      tables.push_back(sparse_parameter(name, model));
    }
    const Formula value = any_formula(tables, any_count(0, 2));
    const Formula condition = any_count(0, 1) == 0 ? formula("1", [](int, int) { return 1; })
                                                   : any_formula(tables, any_count(0, 1));
    model += fmt::format(
        "x(i,j) | {0} := {1};\nassigned := Sum((i,j), x(i,j) * (1 + i + 100 * j));\n"
        "summed := Sum((i,j) | {0}, {1} * (1 + i + 100 * j));",
        condition.text, value.text);
    double assigned = 0;
    double summed = 0;
    for (int i = 0; i < side; ++i) {
      for (int j = 0; j < side; ++j) {
        const bool holds = condition.values[i][j] != 0;
        assigned += (holds ? value : tables[3]).values[i][j] * (1 + i + (100 * j));
        summed += holds ? value.values[i][j] * (1 + i + (100 * j)) : 0;
      }
    }
    RC_LOG() << model;
    const ModelRun run = run_model(model, {}, {.displays = {"assigned", "summed"}});
    RC_ASSERT(run.scalar("assigned") == assigned);
    RC_ASSERT(run.scalar("summed") == summed);
  });
}

}  // namespace
}  // namespace forecastle::testing
