#include "language/check/context/declaration.hpp"

#include <algorithm>

namespace forecastle::language::check {

const syntax::Node* Declaration::find(std::string_view attribute) const {
  for (const syntax::Node& child : node->children) {
    if (child.is(syntax::Kind::attribute) && child.size() > 1 && child[0].is(attribute)) {
      const syntax::Node& value = child[1].unwrapped();
      return value.is(syntax::Kind::blank) || (value.is(syntax::Kind::braces) && value.size() == 0)
                 ? nullptr
                 : &child[1];
    }
  }
  return nullptr;
}

const syntax::Node* Declaration::find_bare(std::string_view attribute) const {
  const syntax::Node* value = find(attribute);
  if (value == nullptr) return nullptr;
  value = &value->unwrapped();
  return value->is(syntax::Kind::braces) && value->size() == 1 ? &(*value)[0].unwrapped() : value;
}

std::string Declaration::text_of(std::string_view attribute) const {
  const syntax::Node* value = find(attribute);
  std::string_view text = value != nullptr ? base::trim(value->text) : "";
  if (text.starts_with('{') && text.ends_with('}'))
    text = base::trim(text.substr(1, text.size() - 2));
  return base::unquote(text);
}

bool Declaration::has_property(std::string_view word) const {
  const std::string properties = text_of("Property");
  return std::ranges::any_of(base::split(properties, ','), [&](std::string_view listed) {
    return base::same_word(base::trim(listed), word);
  });
}

}  // namespace forecastle::language::check
