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
  html("dl", { class: kind }, entries.map(([name, value]) => {
    const pair = [html("dt", {}, name), html("dd", {}, value)];
    return kind === "figures" ? html("div", {}, pair) : pair;
  }));

export function badge(job) {
  const word = job.state === "done" && job.result ? job.result.status : job.state;
  return html("span", { class: `badge ${word}` }, word);
}

export const words = (name) => name.replaceAll("_", " ");

export const titled = (name) => name[0].toUpperCase() + words(name).slice(1);

export function text(value, digits = 9) {
  if (value == null) return "–";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  const inner = (each) => (each && typeof each === "object" ? `(${text(each, digits)})` : text(each, digits));
  if (Array.isArray(value)) return value.map(inner).join(", ");
  if (typeof value !== "object") return String(value);
  return Object.entries(value).map(([name, each]) => `${name}: ${inner(each)}`).join(", ");
}

// The API gives an exact number as a string, such as "1/3".
export function numeric(value) {
  if (typeof value !== "string") return value;
  const [above, below = 1] = value.split("/").map(Number);
  return above / below;
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
