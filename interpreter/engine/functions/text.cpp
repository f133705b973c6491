// The functions of strings. Positions count characters, from 1.

#include "base/limits.hpp"
#include "engine/functions/builtins.hpp"

namespace forecastle::engine {
namespace {

using base::Fault;

/// What follows a % in a format: flags, a width, a precision and a letter.
struct Conversion {
  std::string_view flags;
  std::size_t width = 0;
  std::optional<int> precision;
  char letter = ' ';

  [[nodiscard]] bool has(char flag) const { return flags.find(flag) != std::string_view::npos; }
};

int take_count(std::string_view& format) {
  constexpr int largest = 1000;
  int count = 0;
  for (; !format.empty() && base::is_digit(format.front()); format.remove_prefix(1)) {
    count = (10 * count) + (format.front() - '0');
    if (count > largest)
      throw Fault({}, "a width or a precision in a format can be {} at most", largest);
  }
  return count;
}

Conversion take_conversion(std::string_view& format) {
  Conversion conversion{.flags = format.substr(0, format.find_first_not_of("<>+-0, "))};
  format.remove_prefix(conversion.flags.size());
  conversion.width = static_cast<std::size_t>(take_count(format));
  if (format.starts_with('.')) {
    format.remove_prefix(1);
    conversion.precision = take_count(format);
  }
  if (format.empty())
    throw Fault({}, "this format ends in the middle of a %")
        .with_hint("write %% for a percent sign");
  conversion.letter = format.front();
  format.remove_prefix(1);
  return conversion;
}

std::string number_text(double value, const Conversion& conversion) {
  constexpr int usual_precision = 6;
  if (!std::isfinite(value)) return base::exact_text(value);
  const int precision = conversion.precision.value_or(usual_precision);
  std::string text;
  if (conversion.letter == 'i') {
    text = fmt::format("{:.0f}", std::round(base::plain(value)) + 0.0);
  } else if (conversion.letter == 'g') {
    text = fmt::format("{:.{}g}", base::plain(value), precision);
  } else if (conversion.letter == 'f' || conversion.precision) {
    text = fmt::format("{:.{}f}", base::plain(value) + 0.0, precision);
  } else {
    text = base::rounded_text(value, base::usual_decimals);
  }
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(text.find_first_of(".e"), text.size());
       conversion.has(',') && at > sign + 3;)
    text.insert(at -= 3, ",");
  return conversion.has('+') && sign == 0 ? "+" + text : text;
}

std::string padded(std::string text, const Conversion& conversion) {
  const std::size_t spare = conversion.width - std::min(conversion.width, base::width_of(text));
  if (conversion.has('0'))
    return text.insert(text.starts_with('-') || text.starts_with('+') ? 1 : 0, spare, '0');
  std::size_t before = conversion.has('<') || conversion.has('-') ? 0 : spare;
  if (conversion.has('<') && conversion.has('>')) before = spare / 2;
  return std::string(before, ' ') + text + std::string(spare - before, ' ');
}

std::string converted(FunctionCall& call, std::size_t k, const Conversion& conversion) {
  const language::Type& type = call.type(k);
  if (conversion.letter == 's' || conversion.letter == 'e') {
    const std::string text = call.text(k);
    return conversion.precision
               ? text.substr(0,
                             base::offset_of(text, static_cast<std::size_t>(*conversion.precision)))
               : text;
  }
  const bool is_number = type.kind == language::ValueKind::number ||
                         (type.kind == language::ValueKind::element &&
                          type.set->universe() == language::Universe::integers);
  if (is_number) return number_text(call.value(k), conversion);
  throw Fault(call.expr.operands[k].span, "%{} takes a number, but this value is not one",
              conversion.letter)
      .with_hint("use %s for a string and %e for an element");
}

std::string format_string(FunctionCall& call) {
  const std::string whole = call.text(0);
  std::string result;
  std::size_t next = 1;
  for (std::string_view format = whole; !format.empty();) {
    const std::size_t length = std::min(format.find('%'), format.size());
    result += format.substr(0, length);
    if (length == format.size()) break;
    format.remove_prefix(length + 1);
    const Conversion conversion = take_conversion(format);
    if (conversion.letter == '%') {
      result += '%';
      continue;
    }
    if (std::string_view("seifgn").find(conversion.letter) == std::string_view::npos) {
      throw Fault({}, "this format has a % other than %s, %e, %i, %f, %g or %n")
          .with_hint("write %% for a percent sign");
    }
    if (next == call.count())
      throw Fault({}, "this format asks for more values than the {} given", call.count() - 1);
    result += padded(converted(call, next++, conversion), conversion);
  }
  if (next < call.count())
    throw Fault(call.expr.operands[next].span, "the format has no place for this value");
  return result;
}

/// A negative position counts from the end.
std::string sub_string(FunctionCall& call) {
  const std::string text = call.text(0);
  const auto length = static_cast<std::int64_t>(base::width_of(text));
  const auto position = [&](std::size_t k) {
    return call.whole(k) < 0 ? length + 1 + call.whole(k) : call.whole(k);
  };
  const std::int64_t first = std::max<std::int64_t>(position(1), 1);
  if (position(2) < first) return "";
  const std::size_t start = base::offset_of(text, static_cast<std::size_t>(first - 1));
  return text.substr(start, base::offset_of(text, static_cast<std::size_t>(position(2))) - start);
}

/// The offsets at which argument 1 occurs in argument 0. Argument `flags` says whether case
/// matters, and the next whether only whole words count.
std::vector<std::size_t> occurrences(FunctionCall& call, std::size_t flags) {
  const bool has_case = call.number(flags, 1) != 0;
  const std::string text = has_case ? call.text(0) : base::fold_case(call.text(0));
  const std::string key = has_case ? call.text(1) : base::fold_case(call.text(1));
  if (call.number(flags + 2) != 0)
    throw Fault(call.expr.operands[flags + 2].span, "IgnoreWhite is not supported");
  const auto is_in_word = [&](std::size_t at) {
    return at < text.size() && (base::is_letter(text[at]) || base::is_digit(text[at]) ||
                                text[at] == '_' || !base::is_ascii(text[at]));
  };
  std::vector<std::size_t> found;
  for (std::size_t at = text.find(key); at != std::string::npos;) {
    const bool counts =
        call.number(flags + 1) == 0 || !(is_in_word(at - 1) || is_in_word(at + key.size()));
    if (counts) found.push_back(at);
    at = key.empty() ? std::string::npos : text.find(key, at + (counts ? key.size() : 1));
  }
  return found;
}

/// A negative n counts from the end.
double nth_position(FunctionCall& call, std::int64_t n, std::size_t flags) {
  const std::vector<std::size_t> found = occurrences(call, flags);
  const std::int64_t k = n < 0 ? std::ssize(found) + n : n - 1;
  if (k < 0 || k >= std::ssize(found)) return 0;
  return static_cast<double>(
      base::width_of(call.text(0).substr(0, found[static_cast<std::size_t>(k)])) + 1);
}

std::string replace_all(FunctionCall& call) {
  const std::string text = call.text(0);
  std::string result;
  std::size_t done = 0;
  for (const std::size_t at : occurrences(call, 3)) {
    result += text.substr(done, at - done) + call.text(2);
    done = at + call.text(1).size();
  }
  return result + text.substr(done);
}

std::string capitalised(FunctionCall& call) {
  const std::string text = call.text(0);
  return base::upper_case(text.substr(0, base::offset_of(text, 1))) +
         base::fold_case(text.substr(base::offset_of(text, 1)));
}

double value_of_text(FunctionCall& call) {
  if (call.type(0).kind == language::ValueKind::number) return call.value(0);
  const std::string text = call.text(0);
  if (const std::optional<double> number = base::parse_number(base::trim(text))) return *number;
  if (text.empty()) return 0;
  throw Fault({}, "Val needs a label or a string that spells a number, but has {}",
              base::cite(text));
}

std::string concatenate(FunctionCall& call) {
  std::string text;
  for (std::size_t k = 0; k < call.count(); ++k) text += call.text(k);
  return text;
}

std::string without_ending(FunctionCall& call) {
  const std::string text = call.text(0);
  return text.substr(0, text.size() - (text.ends_with(call.text(1)) ? call.text(1).size() : 0));
}

std::string repeated(FunctionCall& call) {
  const std::string once = call.text(0);
  const auto count = static_cast<std::size_t>(std::max<std::int64_t>(call.whole(1), 0));
  if (static_cast<double>(count) * static_cast<double>(once.size()) > limits::row_bytes)
    throw Fault({}, "this string would be longer than {} MB", limits::row_bytes >> 20U);
  std::string text;
  while (text.size() < count * once.size()) text += once;
  return text;
}

double string_order(FunctionCall& call) {
  const int order = call.text(0).compare(call.text(1));
  return static_cast<double>(order > 0) - static_cast<double>(order < 0);
}

}  // namespace

std::vector<language::Function> text_functions() {
  return {
      {"FormatString", "s|x*", 's', by_row<format_string>},
      {"SubString", "snn", 's', by_row<sub_string>, "str,from,to"},
      {"FindString", "ss|nnn", 'n',
       by_row<[](FunctionCall& call) { return nth_position(call, 1, 2); }>,
       "SearchString,Key,CaseSensitive,WordOnly,IgnoreWhite"},
      {"FindNthString", "ssn|nnn", 'n',
       by_row<[](FunctionCall& call) { return nth_position(call, call.whole(2), 3); }>,
       "SearchString,Key,Nth,CaseSensitive,WordOnly,IgnoreWhite"},
      {"StringOccurrences", "ss|nnn", 'n',
       by_row<[](FunctionCall& call) { return occurrences(call, 2).size(); }>,
       "SearchString,Key,CaseSensitive,WordOnly,IgnoreWhite"},
      {"FindReplaceStrings", "sss|nn", 's', by_row<replace_all>,
       "SearchString,Key,Replacement,CaseSensitive,WordOnly"},
      {"StringToUpper", "s", 's',
       by_row<[](FunctionCall& call) { return base::upper_case(call.text(0)); }>, "text"},
      {"StringCapitalize", "s", 's', by_row<capitalised>, "text"},
      {"StringLength", "s", 'n',
       by_row<[](FunctionCall& call) { return base::width_of(call.text(0)); }>, "text"},
      {"StringToLower", "s", 's',
       by_row<[](FunctionCall& call) { return base::fold_case(call.text(0)); }>, "text"},
      {"Val", "x", 'n', by_row<value_of_text>, "str"},
      {"+", "s*", 's', by_row<concatenate>},
      {"string less", "ss", 's', by_row<without_ending>},
      {"string times", "sn", 's', by_row<repeated>},
      {"string order", "ss", 'n', by_row<string_order>},
  };
}

}  // namespace forecastle::engine
