#include "engine/evaluate/options.hpp"

#include "engine/evaluate/evaluate.hpp"

namespace forecastle::engine {

void Options::set(Engine& engine, std::span<const language::Option> options) {
  for (const language::Option& option : options) {
    Value value{.span = option.value.span};
    if (option.value.is(language::ValueKind::string)) {
      value.text = evaluate_string(engine, option.value);
    } else {
      value.number = evaluate_scalar(engine, option.value);
    }
    values_[base::fold_case(option.name)] = std::move(value);
  }
}

Options Options::with(Engine& engine, std::span<const language::Option> options) const {
  Options result = *this;
  result.set(engine, options);
  return result;
}

std::optional<std::string> Options::text(std::string_view name) const {
  const auto found = values_.find(base::fold_case(name));
  if (found == values_.end()) return std::nullopt;
  if (!found->second.text)
    throw base::Fault(found->second.span, "the option {} takes text in quotes", name);
  return found->second.text;
}

std::optional<std::string> Options::word(std::string_view name) const {
  const auto found = values_.find(base::fold_case(name));
  if (found == values_.end()) return std::nullopt;
  return found->second.text.value_or(base::exact_text(found->second.number));
}

std::optional<double> Options::number(std::string_view name, double least, double most) const {
  const auto found = values_.find(base::fold_case(name));
  if (found == values_.end()) return std::nullopt;
  const Value& value = found->second;
  if (value.text)
    throw base::Fault(value.span, "the option {} takes a number, but has {}", name,
                      base::cite(*value.text));
  const bool is_limited = least > -base::infinity || most < base::infinity;
  if (is_limited ? !(value.number >= least && value.number <= most)
                 : base::is_undefined(value.number)) {
    throw base::Fault(value.span, "the option {} is {}, but it must lie in [{}, {}]", name,
                      base::exact_text(value.number), base::exact_text(least),
                      base::exact_text(most));
  }
  return value.number;
}

base::Span Options::span(std::string_view name) const {
  const auto found = values_.find(base::fold_case(name));
  return found == values_.end() ? base::Span() : found->second.span;
}

void warn_of_unknown_options(Engine& engine, std::span<const language::Option> options,
                             std::string_view known) {
  for (const language::Option& option : options) {
    if (base::is_one_of(option.name, known)) continue;
    base::NearestName nearest(option.name);
    for (const std::string_view name : base::split(known, ' ')) nearest.consider(name);
    engine.warn_once(base::Fault(option.span,
                                 "the option {} is not supported here, and has no effect",
                                 base::cite(option.name))
                         .with_hint(nearest.hint()));
  }
}

}  // namespace forecastle::engine
