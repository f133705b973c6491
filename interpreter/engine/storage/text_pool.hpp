// Gives each distinct text a number, so that strings and labels are doubles like other values.
#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "base/text.hpp"

namespace forecastle::engine {

class TextPool {
 public:
  enum class Case : bool { matters, ignored };

  explicit TextPool(Case rule = Case::ignored) : rule_(rule) {}

  /// Numbers run from 0 in the order of first use. A text keeps its first spelling.
  double intern(std::string_view text) {
    const auto [entry, is_new] = numbers_.try_emplace(key_of(text), texts_.size());
    if (is_new) texts_.emplace_back(text);
    return static_cast<double>(entry->second);
  }

  [[nodiscard]] std::optional<double> find(std::string_view text) const {
    const auto found = numbers_.find(key_of(text));
    return found == numbers_.end() ? std::nullopt
                                   : std::optional(static_cast<double>(found->second));
  }

  [[nodiscard]] const std::string& text(double number) const {
    return texts_[static_cast<std::size_t>(number)];
  }

 private:
  [[nodiscard]] std::string key_of(std::string_view text) const {
    return rule_ == Case::ignored ? base::fold_case(text) : std::string(text);
  }

  Case rule_;
  std::deque<std::string> texts_;
  std::unordered_map<std::string, std::size_t> numbers_;
};

}  // namespace forecastle::engine
