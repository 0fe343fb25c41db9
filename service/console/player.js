// Steps through a trace: by its buttons, by its slider, or with the arrow keys on that.

import { button, card, html, notice, numeric, show, terms, text, titled } from "./dom.js";
import { stepPicture } from "./pictures.js";
import { plane } from "./plane.js";
import { tree } from "./tree.js";

const UNSHOWN = ["seq", "kind", "dictionary", "ellipse"];

export function player(steps, problem, job, truncated, signal) {
  const draw = tree(steps) ?? (problem && (plane(problem, job.result?.solution) ?? stepPicture(problem)));
  const slider = html("input", { type: "range", class: "grow", min: 1, max: steps.length, value: 1, "aria-label": "Step", oninput: () => go(0) });
  const [position, picture, detail] = [html("output"), html("div", { hidden: !draw }), html("div", { class: "stack" })];
  const play = button("Play", toggle, { class: "primary" });
  let timer = null;

  function go(by) {
    slider.valueAsNumber += by;
    const step = steps[slider.valueAsNumber - 1];
    position.textContent = `${slider.value} of ${steps.length}`;
    if (draw) show(picture, draw(steps.slice(0, slider.valueAsNumber)));
    const fields = Object.entries(step).filter(([name, value]) => !UNSHOWN.includes(name) && value != null && text(value));
    show(detail, html("strong", {}, titled(step.kind)),
      terms("fields", fields.map(([name, value]) => [titled(name), text(value, 6).slice(0, 600)])),
      step.dictionary && dictionary(step));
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
    html("div", { class: "columns" }, picture, detail)));
}

function dictionary({ dictionary: { rows, maximize }, entering }) {
  const all = [...rows, { variable: "z", ...maximize }];
  const columns = [...new Set(all.flatMap((row) => Object.keys(row.terms)))];
  function term(row, name) {
    const value = Object.hasOwn(row.terms, name) ? row.terms[name] : 0;
    const size = text(value, 4).replace("-", "");
    return numeric(value) ? `${numeric(value) < 0 ? "−" : "+"} ${size === "1" ? "" : `${size} `}${name}` : "";
  }
  return html("div", { class: "scroll", tabindex: 0 }, html("table", { class: "dictionary", "aria-label": "Dictionary" },
    all.map((row) => html("tr", { class: row.variable === entering && "changed" },
      [row.variable, "=", text(row.constant, 6), ...columns.map((name) => term(row, name))].map((cell) => html("td", {}, cell))))));
}
