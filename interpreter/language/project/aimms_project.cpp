// An AIMMS project: a .aimms file names the folders of the main model and of its libraries, and the
// Project.xml in each names its .ams file.
#include <expat.h>

#include <algorithm>
#include <map>
#include <memory>

#include "base/files.hpp"
#include "language/project/project.hpp"

namespace forecastle::language {
namespace {

using base::Fault;

namespace fs = std::filesystem;

struct XmlElement {
  std::string name;
  std::map<std::string, std::string> attributes;
  std::string text;  ///< the character data up to the start of the next element
};

std::vector<XmlElement> elements_in(const fs::path& path) {
  using Elements = std::vector<XmlElement>;
  const std::string text = base::read_source_file(path);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate("UTF-8"), XML_ParserFree);
  Elements elements;
  XML_SetUserData(parser.get(), &elements);
  XML_SetStartElementHandler(parser.get(), [](void* all, const char* name, const char** pairs) {
    XmlElement& element = static_cast<Elements*>(all)->emplace_back(XmlElement{name});
    for (; *pairs != nullptr; pairs += 2) element.attributes[pairs[0]] = pairs[1];
  });
  XML_SetCharacterDataHandler(parser.get(), [](void* all, const char* piece, int length) {
    static_cast<Elements*>(all)->back().text.append(piece, static_cast<std::size_t>(length));
  });
  if (XML_Parse(parser.get(), text.data(), static_cast<int>(text.size()), 1) != XML_STATUS_OK) {
    throw Fault({}, "'{}' is not a file of an AIMMS project: {} on line {}", path.string(),
                XML_ErrorString(XML_GetErrorCode(parser.get())),
                XML_GetCurrentLineNumber(parser.get()));
  }
  return elements;
}

fs::path below(const fs::path& folder, std::string name) {
  std::ranges::replace(name, '\\', '/');
  return base::existing_spelling((folder / name).lexically_normal());
}

fs::path model_file_in(const fs::path& folder) {
  const fs::path settings = below(folder, "Project.xml");
  for (const XmlElement& element : elements_in(settings)) {
    if (element.name == "ModelFileName")
      return below(folder, std::string(base::trim(element.text)));
  }
  throw Fault({}, "'{}' names no model file", settings.string());
}

ModelText project_text(const fs::path& path) {
  ModelText model{.folder = path.parent_path()};
  for (XmlElement& element : elements_in(path)) {
    const fs::path folder = below(model.folder, element.attributes["Path"]);
    if (element.name == "MainProject") model.file = model_file_in(folder);
    // AIMMS's system libraries are not stored in the project. Its Forecasting library is built in
    // here.
    if (element.name == "Library" && element.attributes["System"] != "true")
      model.libraries.push_back(model_file_in(folder));
  }
  if (model.file.empty()) throw Fault({}, "'{}' names no MainProject", path.string());
  model.name = model.file.string();
  model.text = base::read_source_file(model.file);
  return model;
}

/// The library files of the project that a main model belongs to. If the project cannot be read,
/// the model still runs, and its uses of the libraries are reported as not supported.
std::vector<fs::path> libraries_beside(const ModelText& model) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(model.folder, ignored)) {
    if (!base::same_word(entry.path().extension().string(), ".aimms")) continue;
    try {
      ModelText project = project_text(entry.path());
      if (fs::equivalent(project.file, model.file, ignored)) return std::move(project.libraries);
    } catch (const Fault&) {
      continue;
    }
  }
  return {};
}

}  // namespace

ModelText ModelText::from_file(const fs::path& path) {
  if (base::same_word(path.extension().string(), ".aimms")) return project_text(path);
  ModelText model{path.string(), base::read_source_file(path), path.parent_path(), path};
  if (fs::absolute(path).lexically_normal().parent_path().filename() != "MainProject") return model;
  model.folder = (model.folder / "..").lexically_normal();
  model.libraries = libraries_beside(model);
  model.needs_libraries = false;
  return model;
}

std::vector<Fault> project_warnings(const ModelText& model) {
  const fs::path path = model.file.parent_path() / "Settings" / "Options.txt";
  std::error_code ignored;
  if (!base::same_word(model.file.extension().string(), ".ams") ||
      !fs::is_regular_file(path, ignored))
    return {};
  std::vector<Fault> warnings;
  const base::Source options(path.string(), base::read_source_file(path));
  for (const std::string_view line : base::split(options.text(), '\n')) {
    const std::string_view name = line.substr(0, line.find(' '));
    const std::string_view value = base::trim(line.substr(name.size()));
    if (base::same_word(name, "Startup_Case")) {
      warnings.push_back(
          Fault(value, "the project starts from this case, which only AIMMS can read")
              .with_hint(
                  "its data is missing here; write it to a text file in AIMMS, and read that"));
    } else if (base::same_word(name, "Startup_Procedure")) {
      warnings.push_back(
          Fault(value, "the project starts with this procedure, which is not run here")
              .with_hint("name it with --procedure, before the others"));
    } else if (base::is_one_of(name,
                               "Distribution_compatibility Case_sensitive_element_comparison")) {
      warnings.push_back(Fault(name, "this option of the project has no effect here"));
    } else {
      continue;
    }
    warnings.back().place = options.place_of(warnings.back());
    warnings.back().span = {};
  }
  return warnings;
}

}  // namespace forecastle::language
