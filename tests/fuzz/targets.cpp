#include "fuzz/targets.hpp"

#include <zip.h>

#include <cstdlib>

#include <algorithm>
#include "base/text.hpp"
#include "forecastle/forecast.hpp"
#include "frontends/batch/fitted_table.hpp"
#include "plugins/libraries.hpp"
#include "statements/session.hpp"
#include "support/files.hpp"
#include "tables/formats/formats.hpp"
#include "tables/parsing/written_date.hpp"
#include "tables/periods/date_column.hpp"
#include "tables/series/series_table.hpp"
#include "tables/spreadsheets/compound_file.hpp"

namespace forecastle::testing {
namespace {

struct SilentConsole : base::Console {
  void output(std::string_view /*text*/) override {}
  void log(std::string_view /*line*/) override {}
  void diagnose(const Diagnostic& /*diagnostic*/) override {}
};

const TemporaryFolder& fuzz_folder() {
  static const TemporaryFolder folder;
  return folder;
}

bool check_text(std::string_view text) {
  SilentConsole console;
  static const plugins::Libraries libraries;
  return statements::Session({"fuzz.fc", std::string(text)}, libraries.all(), console,
                             {.reading = false})
      .is_sound();
}

bool read_series(const std::filesystem::path& path, bool sums) {
  const tables::SeriesTable table(
      tables::open_rows(path, {}),
      {.period = sums ? std::optional(base::TimeUnit::month) : std::nullopt});
  return !table.timeline().label(table.tick(0, table.length(0))).empty();
}

bool restore_models(std::string_view text) {
  try {
    const auto saved = frontends::FittedTable::from_file(fuzz_folder().write("fuzz.jsonl", text));
    return std::ranges::all_of(saved.models(), [](const frontends::SavedModel& one) {
      return Forecaster::restore(one.table).forecast(2).size() == 2;
    });
  } catch (const ArgumentError&) {
    return false;
  }
}

/// Each date must also read back from its ISO form.
bool read_date_lines(std::string_view text) {
  const tables::DateColumn column{.labels = base::split(text, '\n'),
                                  .place_of = [](std::size_t) { return Place(); }};
  for (const std::string_view label : column.labels) {
    const std::optional<tables::WrittenDate> written =
        tables::parse_written_date(label, tables::DateOrder::mdy);
    if (written &&
        base::parse_iso_date(tables::iso_text(written->date)).value_or(base::Date{-1}).time !=
            written->date.time)
      std::abort();
  }
  std::vector<std::string> guesses;
  return !tables::read_dates(column, {}, guesses).empty();
}

std::filesystem::path packed(
    std::initializer_list<std::pair<const char*, std::string_view>> parts) {
  std::filesystem::path path = fuzz_folder().path() / "packed.xlsx";
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t index =
        zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  return path;
}

/// A fuzzer cannot get past a zip archive's checksums, so text with form feeds is packed as the
/// sheet, the strings, the styles and the book. Other bytes are taken as the archive.
std::filesystem::path workbook_of(std::string_view bytes) {
  const std::vector<std::string_view> parts = base::split(bytes, '\f');
  if (parts.size() != 4 || bytes.starts_with("PK")) return fuzz_folder().write("raw.xlsx", bytes);
  const std::string_view links =
      R"(<R><R Id="1" Type="/worksheet" Target="a"/><R Type="/sharedStrings" Target="b"/><R Type="/styles" Target="c"/></R>)";
  return packed({{"xl/a", parts[0]},
                 {"xl/b", parts[1]},
                 {"xl/c", parts[2]},
                 {"xl/workbook.xml", parts[3]},
                 {"xl/_rels/workbook.xml.rels", links}});
}

/// The bytes are the archive, or else the content of one.
std::filesystem::path ods_of(std::string_view bytes) {
  if (bytes.starts_with("PK")) return fuzz_folder().write("raw.ods", bytes);
  return packed({{"content.xml", bytes}, {"META-INF/manifest.xml", "<m/>"}});
}

/// The bytes are the compound file, or else the records of its one stream.
std::filesystem::path xls_of(std::string_view bytes) {
  constexpr std::size_t sector = 512;
  constexpr std::uint32_t end = 0xFFFF'FFFE;
  constexpr std::uint32_t stream_sectors = 32;
  if (bytes.starts_with(tables::CompoundFile::signature))
    return fuzz_folder().write("raw.xls", bytes);
  // The header, the allocation table and the directory.
  std::string file = std::string(tables::CompoundFile::signature).append((3 * sector) - 4, '\xFF');
  const auto put = [&](std::size_t at, std::uint32_t number) {
    std::memcpy(&file[at], &number, sizeof number);
  };
  for (const auto& [at, number] : std::initializer_list<std::pair<std::size_t, std::uint32_t>>{
           {30, 9},
           {48, 1},
           {76, 0},
           {sector + 4, end},
           {(2 * sector) + 76, 1},
           {(2 * sector) + 244, 2},
           {(2 * sector) + 248, stream_sectors * sector}})
    put(at, number);
  for (std::uint32_t k = 2; k < stream_sectors + 1; ++k) put(sector + (4 * k), k + 1);
  std::memcpy(&file[(2 * sector) + 128], u"Workbook", sizeof u"Workbook");
  (file += bytes).resize((3 + stream_sectors) * sector);
  return fuzz_folder().write("packed.xls", file);
}

}  // namespace

bool fuzz(std::string_view target, std::string_view bytes) {
  try {
    if (target == "model") return check_text(bytes);
    if (target == "date") return read_date_lines(bytes);
    if (target == "xls") return read_series(xls_of(bytes), false);
    if (target == "ods") return read_series(ods_of(bytes), false);
    if (target == "models") return restore_models(bytes);
    if (target == "workbook") return read_series(workbook_of(bytes), false);
    return read_series(fuzz_folder().write("fuzz.csv", bytes), bytes.ends_with("\n\n"));
  } catch (const base::Fault&) {
    return false;
  }
}

}  // namespace forecastle::testing

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's entry point
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const char* target = std::getenv("FUZZ_TARGET");
  forecastle::testing::fuzz(target != nullptr ? target : "", {data, size});
  return 0;
}
