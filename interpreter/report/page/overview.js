// The cards of a section of series: their total, the largest series, and the exceptions.

/** A row as an object, from the array that row_json in report.cpp writes. */
function rowOf(section, [name, level, method, finding, volume, before, wape, bias, stake], curve, hasFailed) {
  const percent = (permille) => (permille == null ? null : permille / 10);
  const change = volume != null && before > 0 ? 100 * (volume / before - 1) : null;
  return {
    name, level, volume, before, change, stake, curve, hasFailed,
    method: section.texts[method], finding: section.texts[finding], wape: percent(wape), bias: percent(bias),
  };
}

function prepared(section) {
  const rows = section.rows.map((cells, k) => rowOf(section, cells, section.curves[k], section.texts[cells[3]] === "No forecast"));
  const total = section.total && { ...rowOf(section, section.total.row, section.total.curve, false), usualWape: section.total.wape, ended: section.total.ended, filled: section.total.filled };
  return { ...section, rows, total };
}

function descending(measure) {
  return (a, b) => (measure(b) ?? -Infinity) - (measure(a) ?? -Infinity) || 0;
}

/** The periods of the horizon moved back by `lag`, as in "2015-08 to 2016-07". */
function periodsText(section, lag) {
  const { axis, origin } = section.total.curve;
  const areMonths = section.axes[axis].every((time) => /^\d{4}-\d\d-01$/.test(time));
  const [first, last] = [0, section.horizon - 1].map((h) => section.axes[axis][origin - lag + h]?.slice(0, areMonths ? 7 : undefined));
  return first == null || last == null ? "" : first === last ? first : `${first} to ${last}`;
}

/** A heading with the name of the values, unless that is a frame's default y, which tells a reader nothing. */
function about(heading, section) {
  return section.title === "y" ? heading : `${heading} of ${section.title}`;
}

function errorsRemark(section) {
  return section.backtest ? "Errors are out of sample: each forecast was made from earlier periods only."
    : "Errors are one step ahead, within the history. Errors further ahead are larger.";
}

function totalTiles(section) {
  const { total, horizon, backtest, seriesCount } = section;
  if (!total?.curve) return [];
  const before = periodsText(section, section.lag);
  return [
    horizon > 0 ? tile(about("Forecast", section), volumeText(total.volume), periodsText(section, 0))
      : tile(about("Total", section), volumeText(total.volume), backtest ? "in the backtest's windows" : "in the periods with a fitted value"),
    total.change != null && before && tile("Change", percentText(total.change, true), `from ${volumeText(total.before)} in ${before}`),
    backtest && tile("Bias", percentText(total.bias, true), "above 0, forecasts were too high"),
    total.wape != null && tile(backtest ? "Error" : "Error, one step ahead", percentText(total.wape),
      seriesCount > 1 ? `of the total; ${percentText(total.usualWape)} series by series` : "WAPE"),
  ];
}

function totalCard(section) {
  const { total, seriesCount, failed, rowCount } = section;
  if (rowCount === 1) return card(section.title, `${section.about}. ${errorsRemark(section)}`, element("div", { class: "detail" }, seriesDetail(section, section.rows[0], section.rows[0].name !== section.title)));
  if (!total?.curve) return null;
  const remarks = [
    `The sum of ${counted(Math.max(seriesCount - failed, 1), "series", "series")}. ${section.about}.`,
    total.filled > 0 && `${counted(total.filled, "missing value counts at its", "missing values count at their")} fit.`,
    total.ended > 0 && `${counted(total.ended, "series ends", "series end")} earlier, and ${total.ended === 1 ? "is" : "are"} not in this forecast.`,
    failed > 0 && `${formatted(failed)} more ${failed === 1 ? "has" : "have"} no forecast, and ${failed === 1 ? "is" : "are"} not in the sum.`,
  ];
  return card(about("Total", section), remarks.filter(Boolean).join(" "), zoomable(section, "the total", total.curve, true));
}

/** A table of series, with the charts of the selected row below it. */
function picker(section, rows, columns, label) {
  const detail = element("div", { class: "detail apart" });
  const choose = (row, reveals = false) => {
    detail.replaceChildren(...seriesDetail(section, row));
    if (reveals) detail.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  const chosen = rows.find((row) => !row.hasFailed) ?? rows[0];
  choose(chosen);
  return [dataTable({ columns, rows, label, pageSize: 10, choose, chosen, mark: (row) => (row.hasFailed ? "failed" : null) }), detail];
}

function columnsOf(section, level) {
  const number = (name, key, text, help, more) => ({ name, help, isNumber: true, value: (row) => row[key], text: (row) => text(row[key]), ...more });
  const signed = (value) => percentText(value, true);
  const whole = section.total?.volume;
  return {
    name: { name: section.levels[level], style: "name", value: (row) => row.name },
    volume: number(section.horizon > 0 ? "Forecast" : "Actual", "volume", volumeText, "The sum over the periods", { hasBars: true }),
    share: whole > 0 && number("Share", "volume", (value) => (value > 0 && value < whole / 2000 ? "< 0.1%" : percentText(value == null ? null : (100 * value) / whole)), "The series' share of the total", { style: "minor" }),
    before: section.horizon > 0 && number("Before", "before", volumeText, `The actual sum over the same number of periods, ${counted(section.lag, "period")} earlier`, { style: "minor" }),
    change: section.horizon > 0 && number("Change", "change", signed, "The change from Before to Forecast"),
    wape: number("Error", "wape", percentText, `WAPE. ${measures[0][2]}`),
    bias: number("Bias", "bias", signed, "The sum of the errors divided by the sum of the actual values. Above 0, the estimates were too high", { style: "minor" }),
    stake: number("At stake", "stake", volumeText, "The likely error of the volume, in the data's units", { hasBars: true }),
  };
}

function seriesCard(section) {
  if (section.rowCount < 2) return null;
  const body = element("div");
  const show = (level) => {
    tabs.forEach((tab) => tab.setAttribute("aria-pressed", Number(tab.value) === level));
    const { name, volume, share, before, change, wape, bias } = columnsOf(section, level);
    const rows = section.rows.filter((row) => row.level === level).sort(descending((row) => row.volume));
    body.replaceChildren(...picker(section, rows, [name, volume, share, before, change, wape, bias].filter(Boolean), section.title));
  };
  const listed = new Set(section.rows.map((row) => row.level));
  const levels = [...section.levels.keys()].filter((level) => listed.has(level) && (level > 0 || listed.size === 1));
  const tabs = levels.map((level) => element("button", { value: level, click: () => show(level) }, section.levels[level]));
  show(levels[0]);
  const remarks = [errorsRemark(section)];
  const before = section.horizon > 0 && section.total?.curve && periodsText(section, section.lag);
  if (before) remarks.unshift(`Before is ${before}.`);
  if (section.curves.length < section.rowCount) {
    remarks.push(`To keep this file small, it draws the ${formatted(section.curves.length)} series that matter most`
      + (section.rows.length < section.rowCount ? ` and lists ${formatted(section.rows.length)},` : "") + ` of ${formatted(section.rowCount)}.`);
  }
  return card(about(tabs.length > 1 ? "The levels" : "The largest series", section), remarks.join(" "),
    tabs.length > 1 && element("div", { class: "tabs" }, tabs), body);
}

/** The reason why a series is an exception, or "" if it is none. docs/reports.md lists these rules. */
function reasonFor(section, row, usual) {
  if (row.finding) return row.finding;
  if (row.wape == null) return row.volume ? "Too little history to judge" : "";
  if (usual > 0 && row.wape > 1.5 * usual) return `Errors ${formatted(row.wape / usual, 1)} times the usual for its size`;
  if (Math.abs(row.bias) > Math.max(5, row.wape / 2)) return `Estimates run too ${row.bias > 0 ? "high" : "low"}`;
  const beyond = Math.abs(row.change - (section.total?.change ?? 0));
  return row.change != null && beyond > Math.max(25, row.wape) ? `A large ${row.change > 0 ? "rise" : "fall"} is forecast` : "";
}

/** The usual WAPE for each row's size: the median among the rows nearest in volume, because small series are noisier. */
function usualErrors(rows) {
  const neighbours = 15;
  const known = rows.filter((row) => row.wape != null).sort(descending((row) => row.volume));
  return new Map(known.map((row, k) => {
    const first = Math.max(0, Math.min(k - (neighbours >> 1), known.length - neighbours));
    const errors = known.slice(first, first + neighbours).map((one) => one.wape).sort((a, b) => a - b);
    return [row, errors[(errors.length - 1) >> 1]];
  }));
}

function exceptionsOf(section) {
  if (section.rowCount < 2) return [];
  const rows = section.rows.filter((row) => row.level === section.levels.length - 1 || row.hasFailed);
  const usual = usualErrors(rows);
  return rows.map((row) => ({ ...row, reason: reasonFor(section, row, usual.get(row)) })).filter((row) => row.reason)
    .sort((a, b) => b.hasFailed - a.hasFailed || descending((row) => row.stake)(a, b));
}

function exceptionsCard(section, rows) {
  if (rows.length === 0) return null;
  const { name, volume, change, wape, stake } = columnsOf(section, section.levels.length - 1);
  const minor = (column) => column && { ...column, style: "minor", hasBars: false };
  const columns = [name, stake, { name: "Why", style: "reason", value: (row) => row.reason }, ...[volume, change, wape].map(minor)];
  return card(`${about(counted(rows.length, "series", "series"), section)} to look at`,
    "Series without a forecast come first, then those with the most at stake. At stake is a series' error (WAPE) times its volume, in its own units.",
    ...picker(section, rows, columns.filter(Boolean), `Exceptions of ${section.title}`));
}
