// A section of series: an overview, and the chart of the one that is picked.

const measures = [
  ["WAPE", "%", "The absolute errors as a part of the actual values"],
  ["MAD", "", "The mean absolute error"],
  ["MAPE", "%", "The mean of the relative errors, without the periods that are 0"],
  ["RMSE", "", "The root of the mean squared error"],
  ["Bias", "", "The mean of the estimate less the actual value"],
];

/** A row's absolute errors all get the decimals that suit its MAD. */
function measureText(value, unit, mad) {
  if (value == null) return "–";
  if (unit) return formatted(value, value < 100 ? 1 : 0) + unit;
  return formatted(value, mad > 0 ? Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(mad)))) : 0);
}

/** From the period `start` on. */
function seriesCharts(section, name, curve, start) {
  const times = section.axes[curve.axis].slice(start);
  const origin = curve.origin - start;
  const spread = ([first, values]) => times.map((_, t) => values[start + t - first] ?? null);
  const [actual, estimates] = [spread(curve.actual), spread(curve.estimates)];
  const part = (test) => estimates.map((value, t) => (test(t) ? value : null));
  const hasValues = ({ values }) => values.some((value) => value != null);
  const lines = [
    { name: "Fit", style: "fit", values: part((t) => t < origin && !section.backtest) },
    { name: "Actual", style: "actual", values: actual },
    { name: "Cleaned", style: "cleaned", values: spread(curve.cleaned) },
    { name: "Forecast", style: "forecast", values: part((t) => t >= origin || section.backtest) },
  ].filter(hasValues);
  if (lines.length === 0) return [];
  const bands = [...curve.bands].sort((a, b) => b[0] - a[0]).map(([level, lower, upper]) => ({ name: `${level}% interval`, lower: spread(lower), upper: spread(upper) }))
    .filter((band) => hasValues({ values: band.lower }));
  const residuals = {
    name: "Residual: actual less estimate",
    style: "bars",
    values: actual.map((value, t) => (value == null || estimates[t] == null ? null : value - estimates[t])),
  };
  return [
    chart({ times, lines, bands, origin, label: `History and forecast of ${name}` }),
    hasValues(residuals) && chart({ times, lines: [residuals], origin, height: 110, label: `Residuals of ${name}` }),
  ];
}

function seriesDetail(section, row, zoom) {
  const [name, method, ...errors] = row.cells;
  const curve = section.curves[row.rank];
  const recent = curve ? curve.origin - Math.max(48, 3 * (section.axes[curve.axis].length - curve.origin)) : 0;
  const hasFailed = row.rank < section.failed;
  const facts = hasFailed ? [] : curve?.facts ?? [["Method", section.methods[method]]];
  const list = (style, pairs) => element("dl", { class: style }, pairs.map(([term, text, help]) =>
    element("div", { title: help }, element("dt", {}, term), element("dd", {}, text))));
  return [
    element("div", { class: "heading" },
      (section.total > 1 || name !== section.title) && element("h4", {}, name),
      !hasFailed && list("measures", measures.map(([term, unit, help], k) => [term, measureText(errors[k], unit, errors[1]), help]))),
    hasFailed && element("p", { class: "message error" }, `No forecast: ${section.methods[method]}`),
    recent > 0 && element("button", { class: "zoom", click: zoom.toggle }, zoom.isOn ? "All history" : "Zoom in"),
    ...(curve ? seriesCharts(section, name, curve, zoom.isOn && recent > 0 ? recent : 0)
      : [element("p", { class: "absent" }, "This series is not drawn. For its chart, make a report of a file with fewer series.")]),
    list("facts", facts),
  ].filter(Boolean);
}

function seriesCard(section) {
  const rows = section.rows.map((cells, rank) => ({ cells, rank }));
  const detail = element("div", { class: "detail" });
  let isZoomed = false;
  const choose = (row, reveals = false) => {
    const toggle = () => {
      isZoomed = !isZoomed;
      choose(row);
    };
    detail.replaceChildren(...seriesDetail(section, row, { isOn: isZoomed, toggle }));
    if (reveals) detail.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  const first = rows[section.failed < section.curves.length ? section.failed : 0];
  if (first) choose(first);
  const errors = section.backtest ? "Errors are those of forecasts made without the periods that they cover."
    : "Errors are those of the fit to the history.";
  if (section.total === 1) return card(section.title, `${section.about}. ${errors}`, detail);

  const columns = [
    { name: section.keys, style: "name", value: (row) => row.cells[0] },
    ...measures.map(([name, unit, help], k) => ({
      name, help, isNumber: true, value: (row) => row.cells[k + 2], text: (row) => measureText(row.cells[k + 2], unit, row.cells[3]),
    })),
    { name: "Method", style: "method", value: (row) => (row.rank < section.failed ? "Failed: " : "") + section.methods[row.cells[1]] },
  ];
  const remarks = [`Worst first, by WAPE. ${errors} Pick a row to see its chart.`];
  if (section.curves.length < section.total) {
    remarks.push(`To keep this file small, it draws the ${formatted(section.curves.length)} series that most need attention` +
      (rows.length < section.total ? ` and lists ${formatted(rows.length)},` : "") + ` of ${formatted(section.total)}.`);
  }
  const mark = (row) => (row.rank < section.failed ? "failed" : null);
  return card(section.title, section.about, detail,
    element("p", { class: "about apart" }, remarks.join(" ")),
    dataTable({ columns, rows, label: section.title, pageSize: 10, choose, chosen: first, mark }));
}

function seriesTiles(section) {
  const known = section.rows.map((row) => row[2]).filter((value) => value != null);
  const isWhole = section.rows.length === section.total && known.length > 0;
  if (section.total === 1) return [];
  return [
    tile("Series", formatted(section.total), section.title),
    isWhole && tile("Median error", measureText(known[Math.floor(known.length / 2)], "%"), "WAPE"),
    known.length > 0 && tile("Largest error", measureText(known[0], "%"), section.rows.find((row) => row[2] != null)[0]),
    section.failed > 0 && tile("Without a forecast", formatted(section.failed), "listed first", "bad"),
  ];
}
