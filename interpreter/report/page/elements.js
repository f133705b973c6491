// Helpers that create elements and format numbers. Text enters the page only through text nodes, so it is never parsed as markup.

function element(tag, attributes = {}, ...children) {
  const node = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

const formats = new Map();

function formatWith(options, value) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", options));
  return formats.get(key).format(value).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/** A number with the given decimals, or by default with about four significant digits. */
function formatted(value, decimals = null) {
  if (value == null) return "–";
  if (typeof value === "string") return value;
  if (Math.abs(value) >= 1e15) return value.toExponential(3);
  if (decimals != null) {
    return formatWith({ minimumFractionDigits: decimals, maximumFractionDigits: decimals }, value);
  }
  const isLarge = Math.abs(value) >= 1000;
  return formatWith(isLarge ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }, value);
}

function counted(count, one, many = one + "s") {
  return `${formatted(count)} ${count === 1 ? one : many}`;
}

/** Wraps each word in a span, so that a line breaks between words and not at the hyphens of a date. */
function unbroken(text) {
  return text.split(/( )/).map((word) => (word === " " ? word : element("span", {}, word)));
}

function tile(label, value, remark = "", tone = "") {
  return element("div", { class: `tile ${tone}` },
    element("div", { class: "label" }, label),
    element("div", { class: "value" }, value),
    remark && element("div", { class: "remark" }, unbroken(remark)));
}

function card(title, about, ...children) {
  return element("article", { class: "card" },
    element("h3", {}, title),
    about && element("p", { class: "about" }, about),
    ...children);
}
