// A table that can be searched and sorted. It shows one page of rows at a time, so a large table stays fast.
// A printout has no buttons to turn pages, so it gets more rows.

const collator = new Intl.Collator("en", { numeric: true });

/**
 * columns: [{name, help, isNumber, hasBars, style, value(row), text(row)}]. Rows start in the order given.
 * If `choose` is given, the reader can select a row, which is passed to it.
 */
function dataTable({ columns, rows, label, pageSize = 12, choose = null, chosen = null, mark = () => null }) {
  let shown = rows;
  let page = 0;
  let sorted = null;
  const styleOf = (column) => [column.isNumber && "number", column.style].filter(Boolean).join(" ");
  const largest = columns.map((column) => column.hasBars && rows.reduce((most, row) => Math.max(most, Number(column.value(row)) || 0), 0));
  const body = element("tbody");
  const position = element("span", { role: "status" });
  const turner = (text, step) => element("button", { click: () => { page += step; fill(); } }, text);
  const [back, forth] = [turner("Previous", -1), turner("Next", 1)];
  const search = element("input", { type: "search", placeholder: "Search", "aria-label": `Search ${label}`, input: arrange });
  const heads = columns.map((column) =>
    element("th", { class: styleOf(column), scope: "col", title: column.help },
      element("button", { click: () => sortBy(column) }, column.name)));

  function sortBy(column) {
    sorted = { column, sign: sorted?.column === column ? -sorted.sign : 1 };
    heads.forEach((head, k) => head.setAttribute("aria-sort", columns[k] !== column ? "none" : sorted.sign > 0 ? "ascending" : "descending"));
    arrange();
  }

  function arrange() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const texts = columns.filter((column) => !column.isNumber);
    shown = rows.filter((row) => words.every((word) => texts.some((column) => String(column.value(row)).toLowerCase().includes(word))));
    if (sorted) {
      const { column: { value, isNumber }, sign } = sorted;
      const compare = isNumber ? (a, b) => a - b : collator.compare;
      const isKnown = (row) => (isNumber ? typeof value(row) === "number" : true);
      shown.sort((a, b) => isKnown(b) - isKnown(a) || (isKnown(a) ? sign * compare(value(a), value(b)) : 0));
    }
    page = 0;
    if (choose && shown.length > 0) choose((chosen = shown[0]));
    fill();
  }

  function line(row) {
    const cells = columns.map((column, k) => {
      const share = largest[k] > 0 && column.value(row) > 0 ? `--share: ${(100 * column.value(row)) / largest[k]}%` : null;
      return element("td", { class: styleOf(column) + (share ? " bar" : ""), style: share }, column.text?.(row) ?? formatted(column.value(row)));
    });
    if (!choose) return element("tr", {}, cells);
    const pick = (event) => {
      for (const other of body.children) other.setAttribute("aria-selected", other === event.currentTarget);
      choose((chosen = row), true);
    };
    const keydown = (event) => event.key === "Enter" && pick(event);
    return element("tr", { class: mark(row), tabindex: 0, "aria-selected": row === chosen, click: pick, keydown }, cells);
  }

  function fill(size = pageSize) {
    const first = size === pageSize ? page * pageSize : 0;
    const last = Math.min(first + size, shown.length);
    body.replaceChildren(...shown.slice(first, last).map(line));
    position.textContent = last > 0 ? `${formatted(first + 1)} to ${formatted(last)} of ${formatted(shown.length)}` : "Nothing matches";
    back.disabled = page === 0;
    forth.disabled = last === shown.length;
  }

  fill();
  return element("div", { class: "data reprinted", print: () => fill(choose ? 25 : 120), screen: () => fill() },
    rows.length > pageSize && element("div", { class: "tools" }, search, position, back, forth),
    element("div", { class: "scroll" }, element("table", { "aria-label": label }, element("thead", {}, element("tr", {}, heads)), body)));
}
