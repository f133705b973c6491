// Builds the page from the report's JSON.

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
const sections = report.sections.map(prepared);
const exceptions = sections.map(exceptionsOf);
const parts = [
  ["Total", sections.map(totalCard)],
  [plans.length > 0 ? "Plan" : "Results", [tiles(results.filter((table) => table.keys === 0).flatMap(resultTiles)),
    ...results.filter((table) => table.keys > 0).map(resultCard)]],
  ["Series", sections.map(seriesCard)],
  ["Exceptions", sections.map((section, k) => exceptionsCard(section, exceptions[k]))],
  ["Workings", [...plans, ...parameters].map(resultCard)],
  ["Notes", [remarks.length > 0 && element("div", { class: "card" }, remarks.map(message),
    report.unshown > 0 && element("p", { class: "about" }, `${formatted(report.unshown)} more are not shown.`))]],
].filter(([, children]) => children.some(Boolean));
const failed = sections.reduce((sum, section) => sum + section.failed, 0);
// No script runs while a page is laid out for paper, so charts and tables are redrawn just before.
for (const [moment, medium] of [["beforeprint", "print"], ["afterprint", "screen"]]) {
  addEventListener(moment, () => document.querySelectorAll(".reprinted").forEach((box) => box.dispatchEvent(new Event(medium))));
}
const warnings = remarks.filter(([severity]) => severity === "warning").length;

document.title = `${report.title} – Forecastle report`;
document.body.append(
  element("header", {},
    element("div", {}, element("h1", {}, report.title),
      element("p", { class: "about" }, element("time", { datetime: report.date }, new Date(report.date).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" })),
        report.about && ` · ${report.about}`)),
    parts.length > 2 && element("nav", {}, parts.map(([name]) => element("a", { href: `#${name}` }, name)))),
  element("main", {},
    errors.map(message),
    remarks.filter(([, text]) => text.includes("found no solution")).slice(0, 1).map(message),
    tiles([
      ...sections.filter((section) => section.total).slice(0, 1).flatMap(totalTiles),
      ...(plans[0]?.rows.length ? solveTiles(plans[0]) : []),
      exceptions.flat().length > 0 && tile("Exceptions", formatted(exceptions.flat().length),
        failed > 0 ? `${formatted(failed)} without a forecast` : "series to look at", failed > 0 ? "bad" : ""),
      warnings > 0 && tile("Warnings", formatted(warnings) + (report.unshown ? "+" : ""), "see the notes below", "warn"),
    ]),
    parts.map(([name, children]) => element("section", { id: name }, name !== "Total" && element("h2", {}, name), children))),
  element("footer", {}, "Made by Forecastle"));
