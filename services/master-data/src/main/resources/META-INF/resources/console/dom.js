// Every element is made here. Strings become text nodes, so no user's text is ever read as markup.
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(Infinity).filter((child) => child !== null && child !== undefined));
  return node;
}

export const title = (text) => element("h1", {}, text);
export const heading = (text) => element("h2", {}, text);
export const code = (text) => element("code", {}, text);
export const quiet = (text) => element("span", { className: "quiet" }, text);
export const badge = (text, tone = "") => element("span", { className: `badge ${tone}` }, text);
export const note = (text) => element("p", { className: "card quiet" }, text);
export const lines = (items) => items.map((item) => element("div", {}, item));
export const address = (page, query = {}) => `#/${page}?${new URLSearchParams(query)}`;
export const link = (text, page, query) => element("a", { href: address(page, query) }, text);

/** Columns map a heading to a function of the row. A heading that starts with # is of numbers. */
export function table(rows, columns, whenEmpty) {
  if (rows.length === 0) {
    return note(whenEmpty);
  }
  const line = (tag, content) =>
    element("tr", {}, Object.entries(columns).map(([name, cell]) =>
      element(tag, { className: name.startsWith("#") ? "number" : "" }, content(name, cell))));
  return element("div", { className: "card" }, element("table", {},
    element("thead", {}, line("th", (name) => name.replace("#", ""))),
    element("tbody", {}, rows.map((row) => line("td", (_, cell) => cell(row))))));
}

export function facts(values) {
  return element("dl", { className: "facts" }, Object.entries(values).map(([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value))));
}

/** A box that reopens the page with what was typed as the parameter. */
export function search(page, parameter, label, current) {
  const input = element("input", { type: "search", placeholder: label, ariaLabel: label, defaultValue: current ?? "" });
  const onsubmit = (event) => {
    event.preventDefault();
    location.hash = address(page, { [parameter]: input.value });
  };
  return element("form", { onsubmit }, input, element("button", {}, "Find"));
}

/** Links between the pages of a list whose cursor is the given parameter. */
export function pager(page, query, parameter, next) {
  return element("p", { className: "pager" },
    query[parameter] ? link("First page", page, { ...query, [parameter]: "" }) : null,
    next ? link("Next page", page, { ...query, [parameter]: next }) : null);
}
