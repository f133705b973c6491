// The examples in the manual and in models/ run, and the manual shows what they print.
#include <gmock/gmock.h>

#include "plugins/help.hpp"
#include "plugins/libraries.hpp"
#include "support/files.hpp"
#include "support/running.hpp"

namespace forecastle::testing {
namespace {

std::vector<std::filesystem::path> files_in(std::string_view folder, std::string_view extension) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
    if (entry.path().extension() == extension) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

/// The contents of the fenced block whose opening line ends at `start`.
std::string fenced(const std::string& page, std::size_t start) {
  return page.substr(start, page.find("```", start) - start);
}

const auto only_notes = ::testing::Each(::testing::Field(&Diagnostic::severity, Severity::note));

TEST(Manual, EveryExampleRunsAndPrintsWhatFollowsIt) {
  std::vector<std::filesystem::path> pages = files_in("docs", ".md");
  pages.push_back(source_path("README.md"));
  const TemporaryFolder folder;
  std::filesystem::copy(source_path("models/data"), folder.path() / "data");
  std::size_t examples = 0;
  for (const auto& path : pages) {
    const std::string page = read_file(path);
    for (std::size_t at = page.find("```fc\n"); at != std::string::npos;
         at = page.find("```fc\n", at + 1), ++examples) {
      const std::string model = fenced(page, at + 6);
      const std::size_t next = page.find("```", at + 6 + model.size() + 3);
      const bool has_output = next != std::string::npos && page.substr(next, 10) == "```output\n";
      const ModelRun run = run_model(model, folder.path());
      EXPECT_THAT(run.diagnostics, only_notes) << path << "\n" << run.messages();
      EXPECT_EQ(run.output, has_output ? fenced(page, next + 10) : "") << path << "\n" << model;
    }
  }
  EXPECT_GT(examples, 5);
}

TEST(Manual, TheProcedurePageMatchesTheSignatures) {
  EXPECT_EQ(read_file(source_path("docs/procedures.md")),
            plugins::procedure_page(plugins::Libraries().all()));
}

class ExampleModel : public ::testing::TestWithParam<std::filesystem::path> {};

TEST_P(ExampleModel, RunsWithoutAWarning) {
  const TemporaryFolder folder;
  std::filesystem::copy(source_path("models/data"), folder.path() / "data");
  const ModelRun run = run_model(read_file(GetParam()), folder.path());
  EXPECT_THAT(run.diagnostics, only_notes) << run.messages();
  EXPECT_THAT(run.output,
              ::testing::AllOf(::testing::Not(""), ::testing::Not(::testing::HasSubstr("UNDF"))));
}

INSTANTIATE_TEST_SUITE_P(Models, ExampleModel, ::testing::ValuesIn(files_in("models", ".fc")),
                         [](const auto& test) { return test.param.stem().string(); });

}  // namespace
}  // namespace forecastle::testing
