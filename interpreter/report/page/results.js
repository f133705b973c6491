// A model's tables, with charts for those over time.

/** A line for each column of numbers and each other key. Lines of a like size share a chart. */
function timeCharts(table) {
  const times = [...new Set(table.rows.map((row) => row[table.time]))];
  const places = new Map(times.map((time, t) => [time, t]));
  const lines = new Map();
  for (const row of table.rows) {
    const others = row.slice(0, table.keys).filter((_, k) => k !== table.time);
    row.slice(table.keys).forEach((value, k) => {
      if (typeof value !== "number") return;
      const isAlone = table.headings.length === table.keys + 1 && others.length > 0;
      const name = [...(isAlone ? [] : [table.headings[table.keys + k]]), ...others].join(", ");
      if (!lines.has(name)) lines.set(name, { name, column: k, size: 0, values: times.map(() => null) });
      const line = lines.get(name);
      line.values[places.get(row[table.time])] = value;
      line.size = Math.max(line.size, Math.abs(value));
    });
  }
  if (times.length < 3) return [];
  const mostLines = 6;
  const groups = [];
  for (const line of [...lines.values()].sort((a, b) => b.size - a.size)) {
    const fits = (group) => (table.keys > 1 ? group[0].column === line.column : line.size * 1.5 > group[0].size && group.length < mostLines);
    if (line.size > 0) (groups.find(fits) ?? groups[groups.push([]) - 1]).push(line);
  }
  groups.sort((a, b) => a[0].column - b[0].column);
  return [
    element("div", { class: groups.length === 4 ? "charts pairs" : "charts" }, groups.map((group) => chart({
      times,
      lines: group.slice(0, mostLines).map((line, k) => ({ ...line, style: `colour${k}` })),
      height: groups.length > 1 ? 190 : 260,
      label: table.title,
    }))),
    groups.some((group) => group.length > mostLines) && element("p", { class: "about" }, `A chart shows the ${mostLines} largest.`),
  ];
}

/** One value under two keys reads best with the second key across, if that is short. */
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
      isNumber: k >= table.keys && values.some((value) => typeof value !== "string"),
      value: (row) => row[k],
      text: (row) => formatted(row[k], decimals),
    };
  }).filter((column) => !column.isEmpty);
  return card(source.title, source.about,
    source.time != null && timeCharts(source),
    table.rows.length > 0 ? dataTable({ columns, rows: table.rows, label: table.title }) : element("p", { class: "about" }, "None."),
    source.total > source.rows.length && element("p", { class: "about" }, `This lists ${formatted(source.rows.length)} of ${counted(source.total, "row")}.`));
}

function resultTiles(table) {
  return table.headings.map((name, k) => {
    const value = table.rows[0]?.[k];
    return tile(name, formatted(value, Number.isInteger(value) ? 0 : table.decimals), table.about);
  });
}

/** The first table of a plan lists its solves. */
function solveTiles({ rows, total }) {
  const [program, , status, objective, rowCount, columnCount] = rows.at(-1);
  const troubled = rows.filter((row) => row[2] !== "Optimal").length;
  if (total > 1) return [tile("Solves", formatted(total), troubled ? `${formatted(troubled)} not optimal` : "all optimal", troubled ? "bad" : "good")];
  return [
    tile(program, status, `${counted(rowCount, "row")}, ${counted(columnCount, "column")}`, troubled ? "bad" : "good"),
    objective != null && tile("Objective", formatted(objective)),
  ];
}
