// Puts the page together.

const report = JSON.parse(document.getElementById("data").textContent);
const [plans, results, parameters] = ["plan", "results", "forecasts"].map((part) => report.tables.filter((table) => table.part === part));

function message([severity, text, hint]) {
  return element("p", { class: `message ${severity}` }, text, hint && element("span", {}, hint.replace(/\n +/g, "\n")));
}

function tiles(list) {
  const shown = list.filter(Boolean);
  return shown.length > 0 && element("div", { class: "tiles" }, shown);
}

const errors = report.messages.filter(([severity]) => severity === "error");
const remarks = report.messages.filter(([severity]) => severity !== "error");
const parts = [
  ["Results", [tiles(results.filter((table) => table.keys === 0).flatMap(resultTiles)), ...results.filter((table) => table.keys > 0).map(resultCard)]],
  ["Forecasts", [...report.sections.map(seriesCard), ...parameters.map(resultCard)]],
  ["Optimisation", plans.map(resultCard)],
  ["Notes", [remarks.length > 0 && element("div", { class: "card" }, remarks.map(message),
    report.unshown > 0 && element("p", { class: "about" }, `${formatted(report.unshown)} more are not shown.`))]],
].filter(([, children]) => children.some(Boolean));
const warnings = remarks.filter(([severity]) => severity === "warning").length;

document.title = `${report.title} – Forecastle report`;
document.body.append(
  element("header", {},
    element("div", {}, element("h1", {}, report.title), element("p", { class: "about" }, report.about)),
    parts.length > 2 && element("nav", {}, parts.map(([name]) => element("a", { href: `#${name}` }, name)))),
  element("main", {},
    errors.map(message),
    remarks.filter(([, text]) => text.includes("found no solution")).slice(0, 1).map(message),
    tiles([
      ...(plans[0]?.rows.length ? solveTiles(plans[0]) : []),
      ...(report.sections.length === 1 ? seriesTiles(report.sections[0]) : []),
      warnings > 0 && tile("Warnings", formatted(warnings) + (report.unshown ? "+" : ""), "see the notes below", "warn"),
    ]),
    parts.map(([name, children]) => element("section", { id: name }, (parts.length > 2 || name === "Notes") && element("h2", {}, name), children))),
  element("footer", {}, "Made by Forecastle"));
