// A chart over time, which redraws itself at the width that it is given.

const PAPER_WIDTH = 800;

/** About `count` round numbers that enclose the range, as ticks of the value axis. */
function ticksFor(low, high, count) {
  if (!(low < high)) [low, high] = low > high ? [0, 1] : [low - 1 - Math.abs(low) / 10, high + 1 + Math.abs(low) / 10];
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.floor(low / step);
  const length = Math.min(Math.ceil(high / step) - first + 1, 2 * count + 2) || 2;
  return Array.from({ length }, (_, k) => (first + k) * step);
}

/** The periods to label: starts of years or months where there are enough, or else even steps. */
function timeTicks(times, width) {
  const thinned = (ticks) => {
    const room = Math.max(2, Math.floor(width / (ticks[0][1].length * 7 + 28)));
    const step = Math.ceil(ticks.length / room);
    return ticks.filter((_, k) => k % step === 0);
  };
  if (/^\d{4}-/.test(times[0])) {
    for (const length of [4, 7, 10]) {
      const starts = times.map((time, t) => [t, time.slice(0, length)])
        .filter(([t, start]) => (t > 0 ? start !== times[t - 1].slice(0, length) : /^(-01)*(-Q1)?$/.test(times[0].slice(length))));
      if (starts.length >= 3 && !(length === 7 && times[0][5] === "W")) return thinned(starts);
    }
  }
  return thinned(times.map((time, t) => [t, time.slice(0, 16)]));
}

/** The runs of consecutive periods that have a value. */
function runsOf(values) {
  const runs = [];
  values.forEach((value, t) => {
    if (value != null) (values[t - 1] == null ? runs[runs.push([]) - 1] : runs.at(-1)).push(t);
  });
  return runs;
}

/** Gives the largest bars a colour each, and sums the rest into one bar. */
function coloured(bars) {
  const colours = 6;
  const size = ({ values }) => values.reduce((sum, value) => sum + Math.abs(value), 0);
  const kept = bars.length > colours ? [...bars].sort((a, b) => size(b) - size(a)) : [...bars];
  if (kept.length > colours) {
    const rest = kept.splice(colours - 1);
    const values = rest[0].values.map((_, t) => rest.reduce((sum, bar) => sum + bar.values[t], 0));
    kept.push({ name: counted(rest.length, "other"), values });
  }
  return kept.map((bar, k) => ({ ...bar, style: `colour${k}` }));
}

/** Stacks the bars: positive values upwards from 0, and negative values downwards. */
function stacked(bars, length) {
  const [above, below] = [Array(length).fill(0), Array(length).fill(0)];
  const pieces = bars.map(({ values, style }) => ({
    style,
    spans: values.flatMap((value, t) => {
      const ends = value > 0 ? above : below;
      return value ? [[t, ends[t], (ends[t] += value)]] : [];
    }),
  }));
  return { pieces, ends: bars.length > 0 ? [0, ...above, ...below] : [] };
}

/**
 * Draws a chart over `times`.
 * lines and bars: [{name, values, style}]; the bars are stacked.
 * bands: [{name, lower, upper}], widest first.
 * events: [{name, values}], shaded where they have a value.
 * origin: the number of periods of history, if forecasts follow.
 */
function chart({ times, lines = [], bars = [], bands = [], events = [], origin = null, height = 300, label }) {
  const svg = element("svg:svg", { role: "img", "aria-label": label, height });
  const tip = element("div", { class: "tip", hidden: "" });
  const box = element("div", { class: "chart reprinted" }, svg, tip);
  const stack = stacked(bars, times.length);
  const all = [stack.ends, ...lines.map((line) => line.values), ...bands.flatMap((band) => [band.lower, band.upper])]
    .flat().filter((value) => value != null);
  let low = all.reduce((a, b) => Math.min(a, b), Infinity);
  const high = all.reduce((a, b) => Math.max(a, b), -Infinity);
  if (low > 0 && low < 0.4 * high) low = 0;
  const ticks = ticksFor(low, high, height > 150 ? 5 : 2);
  const largest = Math.max(-ticks[0], ticks.at(-1));
  const notation = largest >= 1e4 && largest < 1e15 ? "compact" : largest >= 1e15 || largest < 1e-3 ? "scientific" : "standard";
  const tickText = (tick) => (tick === 0 ? "0" : formatWith({ notation, maximumSignificantDigits: 13 }, tick));
  const margin = Math.max(56, ...ticks.map((tick) => 12 + 7.5 * tickText(tick).length));

  function draw(width) {
    const [left, right, top, bottom] = [margin, width - 10, 10, height - 24];
    const pitch = (right - left) / times.length;
    const x = (t) => left + (t + 0.5) * pitch;
    const y = (value) => bottom - ((value - ticks[0]) / (ticks.at(-1) - ticks[0] || 1)) * (bottom - top);
    const points = (run, values) => run.map((t) => `${x(t).toFixed(1)},${y(values[t]).toFixed(1)}`);
    const add = (tag, attributes, text) => svg.appendChild(element(`svg:${tag}`, attributes, text));
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    svg.replaceChildren();
    if (origin != null && origin < times.length) {
      add("rect", { class: "future", x: x(origin - 0.5), y: top, width: right - x(origin - 0.5), height: bottom - top });
    }
    for (const run of events.flatMap(({ values }) => runsOf(values))) {
      const length = Math.max(3, run.length * pitch);
      add("rect", { class: "event", x: (x(run[0]) + x(run.at(-1)) - length) / 2, y: top, width: length, height: bottom - top });
    }
    for (const tick of ticks) {
      add("line", { class: tick === 0 ? "zero" : "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) });
      add("text", { x: left - 8, y: y(tick) + 4, "text-anchor": "end" }, tickText(tick));
    }
    for (const [t, text] of timeTicks(times, right - left)) {
      add("line", { class: "zero", x1: x(t), x2: x(t), y1: bottom, y2: bottom + 4 });
      add("text", { x: Math.min(x(t), width - 3.4 * text.length), y: height - 6, "text-anchor": "middle" }, text);
    }
    for (const { lower, upper } of bands) {
      for (const found of runsOf(lower.map((value, t) => (upper[t] == null ? null : value)))) {
        const outline = [...points(found, upper), ...points(found, lower).reverse()];
        add("path", { class: found.length > 1 ? "band" : "band single", d: `M${outline.join("L")}Z` });
      }
    }
    for (const { spans, style } of stack.pieces) {
      const d = spans.map(([t, from, to]) => `M${x(t).toFixed(1)},${y(from).toFixed(1)}V${y(to).toFixed(1)}`).join("");
      add("path", { class: `bars ${style}`, d, "stroke-width": Math.min(44, Math.max(0.8, 0.7 * pitch)) });
    }
    for (const { values, style } of lines) {
      const runs = runsOf(values);
      add("path", { class: `line ${style}`, d: runs.map((run) => `M${points(run, values).join("L")}`).join("") });
      for (const [t] of runs.filter((run) => run.length === 1)) add("circle", { class: style, cx: x(t), cy: y(values[t]), r: style === "cleaned" ? 4 : 2.5 });
    }
    const rule = add("line", { class: "rule", y1: top, y2: bottom, visibility: "hidden" });
    svg.onpointermove = svg.onpointerdown = (event) => {
      const at = event.clientX - svg.getBoundingClientRect().left;
      const t = Math.max(0, Math.min(times.length - 1, Math.floor((at - left) / pitch)));
      for (const [name, value] of Object.entries({ x1: x(t), x2: x(t), visibility: "visible" })) rule.setAttribute(name, value);
      showTip(t);
      tip.style.left = `${Math.max(0, x(t) > width / 2 ? x(t) - tip.offsetWidth - 12 : x(t) + 12)}px`;
    };
    svg.onpointerleave = (event) => {
      if (event.pointerType === "touch") return;
      tip.hidden = true;
      rule.setAttribute("visibility", "hidden");
    };
  }

  function showTip(t) {
    const row = (name, text) => element("div", {}, element("span", {}, name), element("b", {}, text));
    tip.replaceChildren(
      element("strong", {}, times[t]),
      ...events.filter((event) => event.values[t] != null).map((event) => row(event.name, "")),
      ...[...bars, ...lines].filter((line) => line.values[t] != null).map((line) => row(line.name, formatted(line.values[t]))),
      ...bands.filter((band) => band.lower[t] != null)
        .map((band) => row(band.name, `${formatted(band.lower[t])} to ${formatted(band.upper[t])}`)));
    tip.hidden = false;
  }

  new ResizeObserver(([entry]) => entry.contentRect.width > 0 && draw(entry.contentRect.width)).observe(box);
  box.addEventListener("print", () => draw(box.closest(".charts")?.childElementCount > 1 ? PAPER_WIDTH / 2 : PAPER_WIDTH));
  box.addEventListener("screen", () => draw(box.clientWidth));
  const keys = [
    ...bars.map((bar) => [bar.name, `bars ${bar.style}`]),
    ...lines.map((line) => [line.name, line.style]),
    ...bands.map((band, k) => [band.name, k > 0 ? "band inner" : "band"]),
    ...(events.length > 0 ? [[events.length > 3 ? counted(events.length, "event") : events.map((event) => event.name).join(", "), "event"]] : []),
  ];
  const legend = keys.map(([name, style]) => element("span", {}, element("i", { class: style }), name));
  return element("figure", {}, element("figcaption", {}, legend), box);
}
