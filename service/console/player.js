// Steps through a trace: by its buttons, by its slider, or with the arrow keys on that.

import { classicSentence } from "./classic_steps.js";
import { button, card, html, notice, scrolling, show, terms } from "./dom.js";
import { stepPicture } from "./pictures.js";
import { plane } from "./plane.js";
import { programSentence } from "./program_steps.js";
import { tree } from "./tree.js";
import { numeric, size, text, titled } from "./words.js";

const UNSHOWN = ["seq", "dictionary", "ellipse"];

export function player(steps, { problem, program, job }, truncated, signal) {
  const draw = tree(steps) ?? (program ? plane(program, job.result?.solution) : problem && stepPicture(problem));
  const slider = html("input", { type: "range", class: "grow", min: 1, max: steps.length, value: 1, "aria-label": "Step", oninput: () => go(0) });
  const [position, picture, equations, raw] = [html("span"), html("div", { hidden: !draw }), html("div"), html("div")];
  const sentence = html("p", { class: "step", role: "status" });
  const play = button("Play", toggle, { class: "primary" });
  let timer = null;

  function go(by) {
    slider.valueAsNumber += by;
    const step = steps[slider.valueAsNumber - 1];
    position.textContent = `${slider.value} of ${steps.length}`;
    const soFar = steps.slice(0, slider.valueAsNumber);
    if (draw) show(picture, draw(soFar));
    sentence.textContent = programSentence(soFar, program, job) ?? classicSentence(step, job.type) ?? `${titled(step.kind)}.`;
    const fields = Object.entries(step).filter(([name, value]) => !UNSHOWN.includes(name) && value != null && text(value));
    show(raw, terms("fields", fields.map(([name, value]) => [name, text(value, 6).slice(0, 600)])));
    show(equations, step.dictionary && dictionary(step));
    if (timer && step === steps.at(-1)) toggle();
  }

  function toggle() {
    if (!timer && slider.valueAsNumber === steps.length) go(-steps.length);
    // The whole trace takes at most about half a minute.
    const interval = Math.max(100, Math.min(900, 30_000 / steps.length));
    timer = timer ? clearInterval(timer) : setInterval(() => go(Math.ceil(steps.length / 300)), interval);
    play.textContent = timer ? "Pause" : "Play";
  }

  signal.addEventListener("abort", () => clearInterval(timer));
  go(0);
  return card("Steps", html("div", { class: "stack" },
    html("div", { class: "row" }, play, button("Back", () => go(-1)), button("Next", () => go(1)), slider, position),
    truncated && notice("The trace goes on beyond these steps, but was cut."),
    sentence,
    html("div", { class: steps.some((step) => step.dictionary) ? "columns" : "stack" }, picture, equations),
    html("details", {}, html("summary", {}, "This step as the API gives it"), raw)));
}

function dictionary({ dictionary: { rows, maximize }, entering }) {
  const all = [...rows, { variable: "z", ...maximize }];
  const columns = [...new Set(all.flatMap((row) => Object.keys(row.terms)))];
  function term(row, name) {
    const value = Object.hasOwn(row.terms, name) ? row.terms[name] : 0;
    const factor = size(value, 4);
    return numeric(value) ? `${numeric(value) < 0 ? "−" : "+"} ${factor === "1" ? "" : `${factor} `}${name}` : "";
  }
  const lines = all.map((row) => html("tr", { class: row.variable === entering && "changed" },
    [row.variable, "=", text(row.constant, 6), ...columns.map((name) => term(row, name))].map((cell) => html("td", {}, cell))));
  return [
    scrolling("Equations", html("table", { class: "dictionary", "aria-label": "Dictionary" }, lines)),
    html("p", { class: "note" }, "The variables on the right are 0, which gives those on the left their values. A row's name stands for its slack, and z for what is maximized."),
  ];
}
