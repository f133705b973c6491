#include "language/project/project.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "base/files.hpp"
#include "base/limits.hpp"

namespace forecastle::language {
namespace {

namespace fs = std::filesystem;
using syntax::Kind;
using syntax::Node;

class ProjectParser {
 public:
  ProjectParser(bool may_read, base::Sources& sources) : may_read_(may_read), sources_(sources) {}

  syntax::Parsed run(ModelText model) && {
    result_.warnings = project_warnings(model);
    read_ = std::move(model.read);
    if (!model.file.empty()) is_new(model.file);
    const fs::path folder = model.file.empty() ? model.folder : model.file.parent_path();
    result_.tree = parse(std::move(model.name), std::move(model.text), folder);
    for (const fs::path& library : model.libraries)
      std::ranges::move(contents_of(library, {}), std::back_inserter(result_.tree.children));
    return std::move(result_);
  }

 private:
  bool is_new(const fs::path& path) {
    std::error_code ignored;
    return seen_.insert(fs::weakly_canonical(path, ignored)).second;
  }

  Node parse(std::string name, std::string text, const fs::path& folder) {
    syntax::Parsed parsed = syntax::parse(sources_.add(std::move(name), std::move(text)).text());
    std::ranges::move(parsed.faults, std::back_inserter(result_.faults));
    std::ranges::move(parsed.warnings, std::back_inserter(result_.warnings));
    result_.complete = result_.complete && parsed.complete;
    splice(parsed.tree, folder);
    return std::move(parsed.tree);
  }

  /// Parses a file and returns its top-level nodes. Returns none if the file has been read already,
  /// or cannot be read.
  std::vector<Node> contents_of(const fs::path& path, base::Span place) {
    try {
      if (!may_read_) throw base::Fault({}, "the host does not allow this model to read files");
      if (depth_ == limits::nesting)
        throw base::Fault({}, "files include each other more than {} deep", limits::nesting);
      const fs::path found = base::existing_spelling(path.lexically_normal());
      if (!is_new(found)) return {};
      std::string text = read_(found);
      ++depth_;
      Node tree = parse(found.string(), std::move(text), found.parent_path());
      --depth_;
      return std::move(tree.children);
    } catch (base::Fault& fault) {
      if (!fault.is_placed()) fault.span = place;
      result_.faults.push_back(std::move(fault));
      result_.complete = false;  // its names would all be reported as not declared
      return {};
    }
  }

  static std::string path_in(const Node& quoted) {
    std::string name = base::unquote(base::trim(quoted.text));
    std::ranges::replace(name, '\\', '/');
    return name;
  }

  void splice(Node& parent, const fs::path& folder) {
    std::vector<Node> children;
    for (Node& child : parent.children) {
      if (child.is(Kind::include)) {
        for (Node& node : contents_of(folder / path_in(child[0]), child[0].text)) {
          if (parent.is(Kind::declaration) && !node.is(Kind::declaration))
            result_.faults.push_back(base::Fault(
                node.text,
                "this file is included among declarations, so it cannot hold statements"));
          children.push_back(std::move(node));
        }
      } else if (child.is(Kind::attribute) && child.size() > 1 && child[0].is("SourceFile")) {
        add_source_file(child[1], folder, children);
      } else {
        if (child.is(Kind::declaration)) splice(child, folder);
        children.push_back(std::move(child));
      }
    }
    parent.children = std::move(children);
  }

  void add_source_file(const Node& name, const fs::path& folder, std::vector<Node>& children) {
    // AIMMS's system modules are not available. Each use of their prefix is reported as not
    // supported.
    if (name.is(Kind::blank) || path_in(name).starts_with('%')) return;
    for (Node& node : contents_of(folder / path_in(name), name.text)) {
      if (!node.is(Kind::declaration)) continue;
      for (Node& member : std::span(node.children).subspan(2)) {
        const bool is_comment = member.is(Kind::attribute) && member[0].is("Comment");
        if (!is_comment) children.push_back(std::move(member));
      }
    }
  }

  bool may_read_;
  base::Sources& sources_;
  decltype(ModelText::read) read_;
  syntax::Parsed result_;
  std::set<fs::path> seen_;
  std::size_t depth_ = 0;
};

}  // namespace

syntax::Parsed parse_project(ModelText model, bool may_read, base::Sources& sources) {
  return ProjectParser(may_read, sources).run(std::move(model));
}

}  // namespace forecastle::language
