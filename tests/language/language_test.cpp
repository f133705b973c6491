// Runs the models in tests/language. Each says in comments what it must do:
//
//   !> text           a line of its output
//   ! error: text     an error on this line, whose message or hint holds the text
//   ! warning: text   the same for a warning
//   ! note: text      the same for a note, of which a line may have several
//   ! file: name      a file that it reads, made of the lines below that start with "!| "
#include <gmock/gmock.h>

#include <regex>
#include <sstream>

#include "engine/functions/builtins.hpp"
#include "support/files.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

struct Expectations {
  std::string output;
  std::vector<Diagnostic> diagnostics;
  std::map<std::string, std::string> files;
};

Expectations expectations_in(const std::string& model) {
  Expectations expected;
  std::istringstream lines(model);
  std::string file;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const auto after = [&](const std::string& mark) {
      const std::size_t at = line.find(mark);
      return at == std::string::npos ? std::nullopt : std::optional(line.substr(at + mark.size()));
    };
    if (const auto text = after("!> ")) expected.output += *text + "\n";
    if (const auto text = after("! error: "))
      expected.diagnostics.push_back({Severity::error, {.line = number}, *text});
    if (const auto text = after("! warning: "))
      expected.diagnostics.push_back({Severity::warning, {.line = number}, *text});
    static const std::regex note("! note: ([^!]*[^! ])");
    for (std::sregex_iterator found(line.begin(), line.end(), note), end; found != end; ++found)
      expected.diagnostics.push_back({Severity::note, {.line = number}, found->str(1)});
    if (const auto name = after("! file: ")) file = *name;
    if (const auto text = after("!| ")) expected.files[file] += *text + "\n";
  }
  return expected;
}

std::vector<std::string> language_tests() {
  std::vector<std::string> names;
  const std::filesystem::path root = source_path("tests/language");
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    if (entry.path().extension() == ".fc")
      names.push_back(entry.path().lexically_relative(root).replace_extension());
  }
  std::ranges::sort(names);
  return names;
}

class Language : public ::testing::TestWithParam<std::string> {};

TEST_P(Language, DoesWhatItsCommentsSay) {
  const std::string model = read_file(source_path("tests/language/" + GetParam() + ".fc"));
  const Expectations expected = expectations_in(model);
  ASSERT_FALSE(expected.output.empty() && expected.diagnostics.empty())
      << "this test expects nothing";
  const TemporaryFolder folder;
  for (const auto& [name, text] : expected.files) folder.write(name, text);

  ModelRun run = run_model(model, folder.path());
  if (GetParam().starts_with("solving/")) {
    for (const char* solver : {"cbc", "highs"})
      EXPECT_EQ(run_model(model, folder.path(), {.solves = {.solver = solver}}).output,
                expected.output)
          << solver;
  }
  EXPECT_EQ(run.output, expected.output);
  EXPECT_EQ(run.succeeded,
            std::ranges::count(expected.diagnostics, Severity::error, &Diagnostic::severity) == 0);
  ASSERT_EQ(run.diagnostics.size(), expected.diagnostics.size()) << run.messages();
  std::ranges::stable_sort(run.diagnostics, {}, [](const Diagnostic& found) {
    return found.place.file == "model.fc" ? found.place.line : SIZE_MAX;
  });
  for (std::size_t k = 0; k < expected.diagnostics.size(); ++k) {
    const Diagnostic& found = run.diagnostics[k];
    EXPECT_EQ(found.severity, expected.diagnostics[k].severity);
    // A fault in a data file is expected by its text, which then includes its place.
    if (found.place.file == "model.fc") {
      EXPECT_EQ(found.place.line, expected.diagnostics[k].place.line) << to_text(found);
    }
    Diagnostic without_excerpt = found;
    without_excerpt.place.excerpt.clear();
    EXPECT_THAT(to_text(without_excerpt), ::testing::HasSubstr(expected.diagnostics[k].message));
  }
}

TEST(Functions, EachIsCalledByOneOfTheModels) {
  std::string text;
  for (const std::string& name : language_tests())
    text += base::fold_case(read_file(source_path("tests/language/" + name + ".fc")));
  for (const language::Function& function : engine::builtin_functions()) {
    // The checker's own functions, behind operators, have names that no model can spell.
    if (function.name == "not" || function.name.find_first_of(" +") != std::string::npos) continue;
    EXPECT_TRUE(std::regex_search(text, std::regex("\\b" + base::fold_case(function.name) + "\\(")))
        << function.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Models, Language, ::testing::ValuesIn(language_tests()),
                         [](const auto& test) {
                           std::string name = test.param;
                           std::ranges::replace(name, '/', '_');
                           return name;
                         });

}  // namespace
}  // namespace forecastle::testing
