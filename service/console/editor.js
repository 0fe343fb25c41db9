// A text area with line numbers, which can mark the place of a fault.

import { html, show } from "./dom.js";

const LINE_HEIGHT = 20;

export function editor(onchange) {
  let frame = null; // in which the numbers are drawn again, once for any number of keystrokes
  const area = html("textarea", {
    "aria-label": "Model",
    "aria-describedby": "reading",
    placeholder: "Type algebra, paste JSON, MPS, LP, TSPLIB, DIMACS or CSV here, or drop a file.",
    spellcheck: "false",
    autocapitalize: "off",
    wrap: "off",
    oninput: () => {
      frame ??= requestAnimationFrame(() => mark(null));
      onchange();
    },
    onscroll: follow,
  });
  const gutter = html("div", { class: "gutter", "aria-hidden": "true" });
  // An unseen copy of the text lies under it, so that a mark in the copy stands just at its character.
  const copy = html("div", { class: "underlay", "aria-hidden": "true" });

  function follow() {
    gutter.scrollTop = area.scrollTop;
    copy.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
  }

  function mark(place) {
    const { value } = area;
    frame = cancelAnimationFrame(frame);
    const [all, marked] = [value.split("\n").map((_, k) => `${k + 1}\n`), place?.line ?? Infinity];
    show(gutter, all.slice(0, marked - 1).join(""), place && [html("mark", {}, marked), "\n"], all.slice(marked).join(""));
    const before = place && "\n".repeat(marked - 1) + value.slice(0, place.start).split("\n").at(-1);
    show(copy, before, place && html("mark", {}, value.slice(place.start, place.end) || " "));
    area.ariaInvalid = Boolean(place);
    follow();
  }

  mark(null);
  return {
    element: html("div", { class: "editor" }, gutter, html("div", { class: "sheet" }, copy, area)),
    get text() {
      return area.value;
    },
    set text(content) {
      area.value = content;
      area.setSelectionRange(0, 0);
      area.scrollTo(0, 0);
      mark(null);
    },
    placeOf: (fault) => (area.value ? placeOf(area.value, fault) : null),
    mark,
    goTo(place) {
      mark(place);
      area.focus();
      area.setSelectionRange(place.start, place.end);
      area.scrollTop = (place.line - 4) * LINE_HEIGHT;
    },
  };
}

// The service counts a line's characters in code points. With no column, the whole line is meant.
function placeOf(content, { line, column, pointer }) {
  const span = !line && pointer && spanOfPointer(content, pointer);
  if (span) return { line: content.slice(0, span[0]).split("\n").length, start: span[0], end: span[1] };
  const lines = content.split("\n");
  if (!(line <= lines.length)) return null;
  const [own, first] = [lines[line - 1], lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0)];
  if (!column) return { line, start: first, end: first + own.length };
  const before = [...own].slice(0, column - 1).join("").length;
  const [word] = /^(?:[\p{L}\p{N}_.]+|[<>=]+|.|)/u.exec(own.slice(before));
  return { line, column, start: first + before, end: first + before + word.length };
}

// The span of the deepest value on the way to the pointer.
function spanOfPointer(json, pointer) {
  const wanted = pointer.split("/").slice(1).map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  const path = [];
  let found = { depth: 0, span: null };
  let isKey = false;
  for (const { 0: token, index } of json.matchAll(/"(?:[^"\\]|\\.)*"|[{}[\],]|[^\s{}[\],:"]+/g)) {
    if (token === "}" || token === "]") path.pop();
    else if (token === ",") {
      isKey = typeof path.at(-1) === "string";
      if (!isKey) path[path.length - 1] += 1;
    } else if (isKey && token[0] === '"') {
      path[path.length - 1] = JSON.parse(token);
      isKey = false;
    } else {
      if (path.length > found.depth && path.every((step, k) => String(step) === wanted[k])) {
        found = { depth: path.length, span: [index, index + token.length] };
      }
      isKey = token === "{";
      if (isKey || token === "[") path.push(isKey ? "" : 0);
    }
  }
  return found.span;
}
