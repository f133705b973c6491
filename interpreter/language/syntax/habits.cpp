#include "language/syntax/habits.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "base/text.hpp"
#include "language/syntax/lexical.hpp"

namespace forecastle::language::syntax {
namespace {

struct Habit {
  std::string_view words;  ///< the words that get this hint, separated by spaces
  std::string_view hint;
};

constexpr std::array keywords{
    Habit{"param scalar scalars parameters table",
          "declare it as: Parameter cost { IndexDomain: i; }"},
    Habit{"var variables positive binary integer free",
          "declare it as: Variable x { IndexDomain: i; Range: nonnegative; }"},
    Habit{"sets alias", "declare it as: Set Items { Index: i, j; }"},
    Habit{"subject subj s equation equations",
          "declare it as: Constraint limit { IndexDomain: i; Definition: x(i) <= 5; }"},
    Habit{"minimize maximize",
          "declare it as: MathematicalProgram Plan { Objective: cost; Direction: minimize; }"},
    Habit{"def", "declare it as: Procedure Name { Body: { ... } }"},
    Habit{"let", "an assignment reads: x := 1;"},
    Habit{"print printf", "write: display x;"},

    Habit{"import", "write: include \"file.fc\";"},
};

constexpr std::array names{
    Habit{"smin smax", "write Min(i, x(i)) or Max(i, x(i))"},
    Habit{"print printf", "write: display x;"},
    Habit{"len", "write Card(S) for a set, and StringLength(s) for a string"},
    Habit{"true false yes no", "write 1 and 0"},
    Habit{"range", "write { 1 .. n }"},
};

constexpr std::array suffixes{
    Habit{"l val value", "write x for its level, or x.Level to hold it constant in a constraint"},
    Habit{"lo lb", "write x.Lower"},
    Habit{"up ub", "write x.Upper"},
    Habit{"fx", "assign x its value, and then write x.NonVar := 1"},
    Habit{"m dual rc", "write c.ShadowPrice for a constraint, and x.ReducedCost for a variable"},
    Habit{"modelstat solvestat", "write M.ProgramStatus or M.SolverStatus"},
};

std::string hint_among(std::span<const Habit> habits, std::string_view word) {
  const auto found = std::ranges::find_if(
      habits, [&](const Habit& habit) { return base::is_one_of(word, habit.words); });
  return found != habits.end() && !word.empty() ? std::string(found->hint) : "";
}

}  // namespace

std::string hint_for_keyword(std::string_view word) { return hint_among(keywords, word); }
std::string hint_for_name(std::string_view name) { return hint_among(names, name); }
std::string hint_for_suffix(std::string_view suffix) { return hint_among(suffixes, suffix); }

std::string hint_for_habit(std::string_view before, std::string_view from) {
  const std::string line = base::fold_case(base::trim(before));
  const std::string_view statement = base::trim(std::string_view(line).substr(line.rfind(';') + 1));
  const std::string_view first = statement.substr(0, scan_word(statement));
  if (from.starts_with('#')) return "a comment starts with !";
  if (from.starts_with('*') && line.empty()) return "a comment starts with !";
  if (from.starts_with('=') &&
      (line.ends_with("=l") || line.ends_with("=g") || line.ends_with("=e")))
    return "write <=, >= or =";
  if (line.ends_with("=l=") || line.ends_with("=g=") || line.ends_with("=e="))
    return "write <=, >= or =";
  if (from.starts_with('=') && line.ends_with('=')) return "write = to compare, and := to assign";
  if (from.starts_with('&') || (from.starts_with('|') && line.ends_with('|')))
    return "write 'and' and 'or'";
  if (from.starts_with('/') && line.ends_with('/'))
    return "write Div(a, b); a comment starts with !";
  if (from.starts_with("for ") && line.find("sum(") != std::string::npos)
    return "write Sum(i, x(i)), or Sum(i in Items | condition, x(i))";
  if (from.starts_with('%')) return "write Mod(a, b) for a remainder";
  if (from.starts_with('{') && (line.ends_with("sum") || line.ends_with("prod") ||
                                line.ends_with("min") || line.ends_with("max")))
    return "write Sum(i, x(i)), or Sum(i in Items | condition, x(i))";
  if (first == "solve" &&
      base::is_one_of(from.substr(0, scan_word(from)), "using minimizing maximizing"))
    return "declare MathematicalProgram Plan { Objective: cost; Direction: minimize; }, and write: "
           "solve Plan;";
  if (first == "set" && !from.starts_with('{')) return hint_for_keyword("sets");
  if (base::is_one_of(first, "parameter variable") && from.starts_with('('))
    return hint_for_keyword(first == "variable" ? "var" : "param");
  if (first == "for" && (from.starts_with(':') || from.starts_with('{')))
    return "write: for i do ... endfor;";
  if (first == "if" && from.starts_with(':')) return "write: if c then ... endif;";
  return hint_for_keyword(first);
}

}  // namespace forecastle::language::syntax
