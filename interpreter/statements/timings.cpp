#include "statements/timings.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace forecastle::statements {

Timings::Watch::Watch(Timings& timings, base::Span span)
    : timings_(timings), outer_(timings.current_) {
  ++timings.sums_.try_emplace(span.data(), Sum{span}).first->second.runs;
  timings.switch_to(span.data());
}

Timings::Watch::~Watch() { timings_.switch_to(outer_); }

void Timings::switch_to(const char* statement) {
  const Clock::time_point now = Clock::now();
  if (current_ != nullptr) sums_.find(current_)->second.time += now - since_;
  current_ = statement;
  since_ = now;
}

std::string Timings::text(const base::Sources& sources) const {
  constexpr std::ptrdiff_t least_lines = 5;
  constexpr std::size_t most_lines = 20;
  constexpr std::size_t width = 60;
  std::vector<Sum> sums;
  double total = 0;
  for (const auto& [start, sum] : sums_) total += sums.emplace_back(sum).time.count();
  std::ranges::stable_sort(sums, std::greater(), &Sum::time);
  std::string text = "  seconds  share      runs   line  statement\n";
  for (const Sum& sum : std::span(sums).first(std::min(sums.size(), most_lines))) {
    if (&sum - sums.data() >= least_lines && sum.time.count() < total / 200) break;
    const base::Source& source = sources.of(sum.span);
    const base::Span rest =
        source.holds(sum.span) ? base::cover(sum.span, source.text()) : sum.span;
    const std::string_view line = base::trim(rest.substr(0, rest.find('\n')));
    const std::string_view shown = line.substr(0, base::offset_of(line, width));
    text += fmt::format("{:9.3f} {:5.0f}% {:9} {:6}  {}{}\n", sum.time.count(),
                        total > 0 ? 100 * sum.time.count() / total : 0, sum.runs,
                        source.place_of(base::Fault(sum.span, "")).line,
                        base::without_passwords(shown), shown.size() < line.size() ? " ..." : "");
  }
  return text +
         fmt::format("{:9.3f} in {}", total, base::counted(sums.size(), "statement", "statements"));
}

}  // namespace forecastle::statements
