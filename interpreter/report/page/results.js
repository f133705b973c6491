// A model's tables, with charts for the tables that run over time.

/** A line of values over time for each numeric column and each combination of the other keys. */
function linesOverTime(table, times) {
  const places = new Map(times.map((time, t) => [time, t]));
  const candidates = new Map();
  for (const row of table.rows) {
    const others = row.slice(0, table.keys).filter((_, k) => k !== table.time);
    row.slice(table.keys).forEach((value, k) => {
      if (typeof value !== "number") return;
      const isAlone = table.headings.length === table.keys + 1 && others.length > 0;
      const name = [...(isAlone ? [] : [table.headings[table.keys + k]]), ...others].join(", ");
      if (!candidates.has(name)) candidates.set(name, { name, column: k, size: 0, values: times.map(() => null) });
      const candidate = candidates.get(name);
      candidate.values[places.get(row[table.time])] = value;
      candidate.size = Math.max(candidate.size, Math.abs(value));
    });
  }
  return [...candidates.values()].filter((candidate) => candidate.size > 0);
}

/** Decision variables are bars, stacked if they add up. Other values are lines, which share a chart with values of a similar size. */
function timeCharts(table) {
  const times = [...new Set(table.rows.map((row) => row[table.time]))];
  if (times.length < 3) return [];
  const mostLines = 6;
  const candidates = linesOverTime(table, times);
  const groups = [];
  const groupFor = (fits, start) => groups.find(fits) ?? groups[groups.push({ bars: [], lines: [], ...start }) - 1];
  for (const candidate of candidates.filter(({ column }) => table.stacks[column])) {
    const stack = table.keys > 1 ? `column ${candidate.column}` : table.stacks[candidate.column];
    groupFor((group) => group.stack === stack, { stack, column: candidate.column }).bars.push(candidate);
  }
  for (const group of groups) group.size = stacked(group.bars, times.length).ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
  for (const line of candidates.filter(({ column }) => !table.stacks[column]).sort((a, b) => b.size - a.size)) {
    const isAlike = (group) => line.size * 1.5 > group.size && group.size * 1.5 > line.size && group.lines.length < mostLines;
    groupFor((group) => (table.keys > 1 ? group.column === line.column : isAlike(group)), { column: line.column, size: line.size }).lines.push(line);
  }
  groups.sort((a, b) => a.column - b.column);
  const styled = ({ bars, lines }) => ({
    bars: coloured(bars),
    lines: lines.slice(0, mostLines).map((line, k) => ({ ...line, style: bars.length > 0 && k === 0 ? "actual" : `colour${(bars.length + k) % mostLines}` })),
  });
  return [
    element("div", { class: groups.length === 4 ? "charts pairs" : "charts" },
      groups.map((group) => chart({ times, ...styled(group), height: groups.length > 1 ? 200 : 260, label: table.title }))),
    groups.some((group) => group.lines.length > mostLines) && element("p", { class: "about" }, `A chart shows the ${mostLines} largest.`),
  ];
}

/** Pivots a table of two keys and one value, so that a key with few labels runs across the columns. */
function pivoted(table) {
  if (table.keys !== 2 || table.headings.length !== 3 || table.total > table.rows.length) return table;
  const across = table.time === 1 ? 0 : 1;
  const names = [...new Set(table.rows.map((row) => row[across]))];
  if (names.length > 8) return table;
  const rows = new Map();
  for (const row of table.rows) {
    const key = row[1 - across];
    if (!rows.has(key)) rows.set(key, [key, ...names.map(() => "")]);
    rows.get(key)[1 + names.indexOf(row[across])] = row[2];
  }
  return { ...table, keys: 1, headings: [table.headings[1 - across], ...names], rows: [...rows.values()] };
}

function resultCard(source) {
  const table = pivoted(source);
  const columns = table.headings.map((name, k) => {
    const values = table.rows.map((row) => row[k]);
    const decimals = values.every((value) => typeof value !== "number" || Number.isInteger(value)) ? 0 : table.decimals;
    return {
      name,
      isEmpty: values.every((value) => value === ""),
      isNumber: k >= table.keys && values.some((value) => typeof value !== "string" || /^[\d.e-]+%$/.test(value)),
      hasBars: source.time == null && table === source && table.stacks[k - table.keys] > 0,
      value: (row) => row[k],
      text: (row) => formatted(row[k], decimals),
    };
  }).filter((column) => !column.isEmpty);
  return card(source.title, source.about,
    ...(source.time != null ? timeCharts(source) : []),
    table.rows.length > 0 ? dataTable({ columns, rows: table.rows, label: table.title }) : element("p", { class: "about" }, "None."),
    source.total > source.rows.length && element("p", { class: "about" }, `This lists ${formatted(source.rows.length)} of ${counted(source.total, "row")}.`));
}

function resultTiles(table) {
  return table.headings.map((name, k) => {
    const value = table.rows[0]?.[k];
    return tile(name, formatted(value, Number.isInteger(value) ? 0 : table.decimals), table.about);
  });
}

/** The tiles that sum up the solves, from the plan's first table, which lists them. */
function solveTiles({ rows, total }) {
  const [program, , status, objective, gap] = rows.at(-1);
  const troubled = rows.filter((row) => row[2] !== "Optimal").length;
  const words = status.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const remarks = [objective != null && `objective ${formatted(objective)}`, gap && `gap\u00a0${gap}`];
  return [
    tile(total > 1 ? `${program}, as last solved` : program, words, remarks.filter(Boolean).join(", "),
      status === "Optimal" ? "good" : objective != null ? "warn" : "bad"),
    total > 1 && troubled > 0 && tile("Solves", formatted(total), `${formatted(troubled)} not optimal`, "bad"),
  ];
}
