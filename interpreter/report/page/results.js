// A model's tables, with charts for those over time.

/** The values over time of each column of numbers and each other key. */
function coursesOf(table, times) {
  const places = new Map(times.map((time, t) => [time, t]));
  const courses = new Map();
  for (const row of table.rows) {
    const others = row.slice(0, table.keys).filter((_, k) => k !== table.time);
    row.slice(table.keys).forEach((value, k) => {
      if (typeof value !== "number") return;
      const isAlone = table.headings.length === table.keys + 1 && others.length > 0;
      const name = [...(isAlone ? [] : [table.headings[table.keys + k]]), ...others].join(", ");
      if (!courses.has(name)) courses.set(name, { name, column: k, size: 0, values: times.map(() => null) });
      const course = courses.get(name);
      course.values[places.get(row[table.time])] = value;
      course.size = Math.max(course.size, Math.abs(value));
    });
  }
  return [...courses.values()].filter((course) => course.size > 0);
}

/** A plan's quantities are bars, and those that add up share a chart. Other values are lines, beside any of a like size. */
function timeCharts(table) {
  const times = [...new Set(table.rows.map((row) => row[table.time]))];
  if (times.length < 3) return [];
  const mostLines = 6;
  const courses = coursesOf(table, times);
  const groups = [];
  const groupFor = (fits, start) => groups.find(fits) ?? groups[groups.push({ bars: [], lines: [], ...start }) - 1];
  for (const course of courses.filter(({ column }) => table.stacks[column])) {
    const stack = table.keys > 1 ? `column ${course.column}` : table.stacks[course.column];
    groupFor((group) => group.stack === stack, { stack, column: course.column }).bars.push(course);
  }
  for (const group of groups) group.size = stacked(group.bars, times.length).ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
  for (const line of courses.filter(({ column }) => !table.stacks[column]).sort((a, b) => b.size - a.size)) {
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

/** The first table of a plan lists its solves. */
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
