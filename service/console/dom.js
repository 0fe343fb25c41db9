// Builds elements. A string always becomes a text node, so no name of a user's is ever read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return show(element, children);
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function show(element, ...children) {
  const content = new DocumentFragment();
  for (const child of children.flat(Infinity)) if (child || child === 0) content.append(child);
  element.replaceChildren(content);
  return element;
}

export const card = (title, ...children) =>
  html("section", { class: "card", "aria-label": title }, html("h2", {}, title), children);

export const button = (text, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, text);

export const notice = (text, kind = "") => html("p", { class: `notice ${kind}`, role: kind && "alert" }, text);

export const options = (values) => values.map((value) => html("option", {}, value));

export const terms = (kind, entries) =>
  html("dl", { class: kind }, entries.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));

// It can be reached and moved by keyboard.
export const scrolling = (label, ...children) =>
  html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, children);

export function table(headings, rows, kinds = []) {
  const line = (tag, cells) => html("tr", {}, cells.map((cell, k) => html(tag, { class: kinds[k] }, cell)));
  return html("table", {}, html("thead", {}, line("th", headings)), html("tbody", {}, rows.map((row) => line("td", row))));
}

export const onControlEnter = (act) => (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && act(event);

export function badge(job) {
  const word = job.state === "done" && job.result ? job.result.status : job.state;
  return html("span", { class: `badge ${word}` }, word);
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
