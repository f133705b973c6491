#include "transfer/export_data.hpp"

#include <algorithm>

#include <map>
#include "engine/evaluate/elements.hpp"
#include "engine/evaluate/evaluate.hpp"
#include "engine/evaluate/iterate.hpp"
#include "transfer/view_rows.hpp"

namespace forecastle::transfer {
namespace {

/// A name that is valid in the other system: x.Lower becomes x_Lower.
std::string foreign_name(const language::View& view) {
  std::string name = view.title.substr(0, view.title.find('('));
  std::ranges::replace_if(
      name, [](char c) { return !base::is_letter(c) && !base::is_digit(c); }, '_');
  return name;
}

void require_one_line(const language::View& view, std::string_view text, std::string_view system) {
  if (std::ranges::any_of(text, [](char c) { return base::is_ascii(c) && c < ' '; }))
    throw base::Fault(view.value.span, "{} holds a line end or a tab, which {} does not allow",
                      base::cite(text), system);
}

std::string ampl_value(engine::Engine& engine, const language::View& view,
                       const language::Type& type, double value) {
  // MathProg's data has no word for infinity, and treats the largest double as infinite.
  if (type.kind == language::ValueKind::number)
    return base::exact_text(std::isinf(value)
                                ? std::copysign(std::numeric_limits<double>::max(), value)
                                : base::plain(value));
  const bool is_string = type.kind == language::ValueKind::string;
  std::string text =
      is_string ? engine.strings.text(value) : engine::label_of(engine, *type.set, value);
  if (!is_string && type.set->universe() == language::Universe::integers && !text.empty())
    return text;
  // AMPL distinguishes 2024 from '2024', and a model usually means the number. A label such as 007
  // stays quoted, because as a number it would lose its zeros.
  if (const std::optional<double> number = base::parse_number(text);
      !is_string && number && std::isfinite(*number) && base::exact_text(*number) == text)
    return text;
  require_one_line(view, text, "AMPL");
  return base::doubly_quoted(text, '\'');
}

/// AMPL needs one statement for each index of an indexed set, even where that set is empty.
void write_indexed_set(engine::Engine& engine, const language::View& view, base::OutputFile& file) {
  const std::size_t rank = view.domain.bindings.size() - view.value.symbol()->table().member_rank;
  const auto words_of = [&](std::span<const double> elements, std::size_t first, std::size_t end) {
    std::vector<std::string> words;
    for (std::size_t d = first; d < end; ++d)
      words.push_back(ampl_value(engine, view, view.domain.bindings[d].set->type, elements[d]));
    return words;
  };
  std::map<std::vector<std::string>, std::string> members;
  for_each_view_row(engine, std::span(&view, 1), Defaults::shown, [&](const ViewRow& row) {
    members[words_of(row.elements, 0, rank)] +=
        "\n  " + base::join(words_of(row.elements, rank, row.elements.size()), " ");
  });
  language::View indices{.domain = view.domain, .value = language::constant(1, view.value.span)};
  indices.domain.bindings.resize(rank);
  for_each_view_row(engine, std::span(&indices, 1), Defaults::shown, [&](const ViewRow& row) {
    const std::vector<std::string> index = words_of(row.elements, 0, rank);
    file.write(fmt::format("\nset {}[{}] :={};\n", foreign_name(view), base::join(index, ","),
                           members[index]));
  });
}

/// Quotes a text for GAMS, or throws a Fault if that is impossible. GAMS has no escape sequences,
/// and substitutes %name% even between quotes.
std::string gams_text(const language::View& view, std::string_view text, std::size_t longest) {
  require_one_line(view, text, "GAMS");
  const auto has = [&](char c) { return text.find(c) != std::string_view::npos; };
  const std::vector<std::string_view> parts = base::split(text, '%');
  const bool has_macro =
      parts.size() > 1 &&
      std::any_of(parts.begin() + 1, parts.end(), [&](const std::string_view& part) {
        return !part.empty() &&
               (base::is_digit(part[0]) || (&part != &parts.back() && base::is_letter(part[0])));
      });
  const std::string fault = has('\'') && has('"') ? "both kinds of quote"
                            : text.size() > longest
                                ? fmt::format("more than {} characters", longest)
                            : has_macro ? "a % that starts a variable"
                                        : "";
  if (!fault.empty())
    throw base::Fault(view.value.span, "{} has {}, which GAMS does not allow", base::cite(text),
                      fault);
  return fmt::format("{0}{1}{0}", has('\'') ? '"' : '\'', text);
}

std::string gams_label(engine::Engine& engine, const language::View& view,
                       const language::Symbol& set, double element) {
  constexpr std::size_t longest = 63;
  return gams_text(view, engine::label_of(engine, set, element), longest);
}

/// Formats one entry. GAMS parameters hold only numbers, so a string becomes the explanatory text
/// of a set's member, and an element becomes an extra dimension of a set.
std::string gams_entry(engine::Engine& engine, const language::View& view, const ViewRow& row) {
  constexpr std::size_t longest_text = 255;
  std::vector<std::string> labels;
  for (std::size_t d = 0; d < row.elements.size(); ++d)
    labels.push_back(gams_label(engine, view, *view.domain.bindings[d].set, row.elements[d]));
  const double value = row.values[0];
  if (view.value.is(language::ValueKind::element))
    labels.push_back(gams_label(engine, view, *view.value.type.set, value));
  if (view.value.is(language::ValueKind::string))
    return (labels.empty() ? "'text'" : base::join(labels, ".")) + " " +
           gams_text(view, engine.strings.text(value), longest_text);
  if (!view.value.is(language::ValueKind::number) || is_relation(view))
    return base::join(labels, ".");
  return base::join(labels, ".") + " " +
         (value != 0 && base::is_zero(value) ? "EPS" : base::exact_text(value));
}

}  // namespace

void write_ampl(engine::Engine& engine, std::span<const language::View> views,
                base::OutputFile& file) {
  // Explicit zeros suit any declaration, whereas `default 0` clashes with a declaration that has
  // its own default. So only very large sparse parameters use `default 0`.
  constexpr double most_tuples_with_zeros = 1e6;
  file.write("data;\n");
  for (const language::View& view : views) {
    const language::Type& type = view.value.type;
    const bool is_set = type.kind == language::ValueKind::set || is_relation(view);
    const language::Symbol* symbol = view.value.symbol();
    if (is_relation(view) && view.domain.bindings.size() > symbol->table().member_rank) {
      write_indexed_set(engine, view, file);
      continue;
    }
    const bool is_sparse = !is_set && symbol != nullptr && !symbol->table().default_value &&
                           type.kind == language::ValueKind::number &&
                           engine::table_of(engine, *symbol).background() == 0 &&
                           engine::table_of(engine, *symbol).sparse() != nullptr &&
                           engine::tuple_count(engine, view.domain) > most_tuples_with_zeros;
    if (!is_set && view.domain.bindings.empty() &&
        base::is_na(engine::evaluate_scalar(engine, view.value)))
      continue;
    file.write(fmt::format("\n{} {}{} :=", is_set ? "set" : "param", foreign_name(view),
                           is_sparse ? " default 0" : ""));
    if (type.kind == language::ValueKind::set) {
      for (const double element : engine::evaluate_set(engine, view.value, {})->list())
        file.write("\n  " +
                   ampl_value(engine, view, {language::ValueKind::element, type.set}, element));
    } else {
      for_each_view_row(
          engine, std::span(&view, 1), is_sparse ? Defaults::left_out : Defaults::shown,
          [&](const ViewRow& row) {
            if (base::is_na(row.values[0]) && is_sparse)
              throw base::Fault(view.value.span,
                                "{} holds NA, which AMPL would take for its default of 0",
                                view.title);
            if (base::is_na(row.values[0])) return;
            std::vector<std::string> words;
            for (std::size_t d = 0; d < row.elements.size(); ++d)
              words.push_back(
                  ampl_value(engine, view, view.domain.bindings[d].set->type, row.elements[d]));
            if (!is_set) words.push_back(ampl_value(engine, view, type, row.values[0]));
            file.write((row.elements.empty() ? " " : "\n  ") + base::join(words, " "));
          });
    }
    file.write(";\n");
  }
  file.write("\nend;\n");
}

// The declarations name no domains, so that they fit whatever the including model has declared.
void write_gams(engine::Engine& engine, std::span<const language::View> views,
                base::OutputFile& file) {
  file.write("$onEmpty\n$offDigit\n");
  for (const language::View& view : views) {
    const bool is_numbers = view.value.is(language::ValueKind::number) && !is_relation(view);
    const bool is_scalar = is_numbers && view.domain.bindings.empty();
    file.write(fmt::format("\n{} {} /\n",
                           is_scalar    ? "Scalar"
                           : is_numbers ? "Parameter"
                                        : "Set",
                           foreign_name(view)));
    if (view.value.is(language::ValueKind::set)) {
      for (const double element : engine::evaluate_set(engine, view.value, {})->list())
        file.write("  " + gams_label(engine, view, *view.value.type.set, element) + "\n");
    } else {
      const language::Symbol* symbol = view.value.symbol();
      const bool has_default = is_scalar || (symbol != nullptr && symbol->table().default_value);
      for_each_view_row(engine, std::span(&view, 1),
                        has_default ? Defaults::shown : Defaults::left_out,
                        [&](const ViewRow& row) {
                          if (is_scalar || row.values[0] != view.value.type.blank())
                            file.write("  " + gams_entry(engine, view, row) + "\n");
                        });
    }
    file.write("/;\n");
  }
}

}  // namespace forecastle::transfer
