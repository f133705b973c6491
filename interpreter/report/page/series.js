// One series: its charts, its errors and its method.

const measures = [
  ["WAPE", "%", "The sum of the absolute errors divided by the sum of the actual values"],
  ["MAD", "", "The mean absolute error"],
  ["MAPE", "%", "The mean absolute percentage error, without the periods whose actual value is 0"],
  ["RMSE", "", "The root mean squared error"],
  ["Bias", "", "The mean of the estimate minus the actual value"],
];

/** An error measure as text. Measures in the data's units get enough decimals to show three digits of the MAD. */
function measureText(value, unit, mad) {
  if (value == null) return "–";
  if (unit) return formatted(value, value < 100 ? 1 : 0) + unit;
  return formatted(value, mad > 0 ? Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(mad)))) : 0);
}

function percentText(value, signed = false) {
  if (value == null || !Number.isFinite(value)) return "–";
  const text = measureText(Math.abs(value), "%");
  return (/^[0.]*%/.test(text) ? "" : value < 0 ? "−" : signed ? "+" : "") + text;
}

function volumeText(value) {
  return formatted(value, Math.abs(value) >= 100 || Number.isInteger(value) ? 0 : Math.abs(value) >= 1 ? 1 : null);
}

/** A series' charts from the period `start` on. `isBrief`, for the top of the page, leaves out the fit, drivers and residuals. */
function seriesCharts(section, name, curve, start, isBrief) {
  const times = section.axes[curve.axis].slice(start);
  const origin = curve.origin - start;
  const spread = ([first, values]) => times.map((_, t) => values[start + t - first] ?? null);
  const hasValues = ({ values }) => values.some((value) => value != null);
  const named = (all) => all.map(([title, entries]) => {
    const values = new Map(entries);
    return { name: title, values: times.map((_, t) => values.get(start + t) ?? null) };
  }).filter(hasValues);
  const [actual, estimates] = [spread(curve.actual), spread(curve.estimates)];
  const part = (test) => estimates.map((value, t) => (test(t) ? value : null));
  const lines = [
    { name: "Fit", style: "fit", values: part((t) => t < origin && !section.backtest && !isBrief) },
    { name: "Actual", style: "actual", values: actual },
    { name: "Cleaned", style: "cleaned", values: spread(curve.cleaned) },
    { name: "Forecast", style: "forecast", values: part((t) => t >= origin || section.backtest) },
  ].filter(hasValues);
  if (lines.length === 0) return [];
  const bands = [...curve.bands].sort((a, b) => b[0] - a[0]).map(([level, lower, upper]) =>
    ({ name: `${level}% interval`, lower: spread(lower), upper: spread(upper) }))
    .filter((band) => hasValues({ values: band.lower }));
  const parts = coloured(named(curve.parts).map((one) => ({ ...one, name: `Part of ${one.name}` })));
  const residuals = {
    name: "Residual: actual minus estimate",
    style: "residual",
    values: actual.map((value, t) => (value == null || estimates[t] == null ? null : value - estimates[t])),
  };
  return [
    chart({ times, lines, bands, events: named(curve.events), origin, label: `History and forecast of ${name}` }),
    !isBrief && parts.length > 0 && chart({ times, bars: parts, origin, height: 130, label: `Drivers of ${name}` }),
    !isBrief && hasValues(residuals) && chart({ times, bars: [residuals], origin, height: 100, label: `Residuals of ${name}` }),
  ].filter(Boolean);
}

/** Charts with a zoom button. A long history would squeeze the forecast, so it starts zoomed in on the recent periods. */
function zoomable(section, name, curve, isBrief = false) {
  const recent = curve.origin - Math.max(48, 3 * section.horizon, Math.round(1.25 * section.lag));
  const box = element("div", { class: "zoomable" });
  const show = (isZoomed) => box.replaceChildren(
    recent > 0 ? element("button", { class: "zoom", click: () => show(!isZoomed) }, isZoomed ? "All history" : "Zoom in") : "",
    ...seriesCharts(section, name, curve, isZoomed ? recent : 0, isBrief));
  show(recent > 120);
  return box;
}

function seriesDetail(section, row, hasHeading = true) {
  const { name, curve, method, hasFailed } = row;
  const list = (style, pairs) => element("dl", { class: style }, pairs.map(([term, text, help]) =>
    element("div", { title: help }, element("dt", {}, term), element("dd", {}, text))));
  const errors = curve?.measures;
  return [
    element("div", { class: "heading" }, hasHeading && element("h4", {}, name),
      errors && !hasFailed && list("measures", measures.map(([term, unit, help], k) => [term, measureText(errors[k], unit, errors[1]), help]))),
    hasFailed && element("p", { class: "message error" }, `No forecast: ${method}`),
    curve ? zoomable(section, name, curve)
      : element("p", { class: "absent" }, "This series is not drawn. For its chart, make a report of a file with fewer series."),
    !hasFailed && list("facts", curve?.facts ?? [["Method", method]]),
  ].filter(Boolean);
}
