// Makes a new job from this one, with some changes, or a batch from a list of them.

import { json } from "./api.js";
import { card, html, notice, onControlEnter, show } from "./dom.js";

const NOT_CARRIED_OVER = ["start", "webhook"];

// In the model's own names, where it has been loaded and has them.
function example({ variables: [variable], rows: [row] }) {
  const side = row?.upper == null ? "lower" : "upper";
  const constraints = typeof row?.[side] === "number" ? { [row.name]: { [side]: row[side] + 1 } } : undefined;
  return JSON.stringify({ objective: { [variable.name]: 10 }, constraints }, null, 1).replace(/\n */g, " ");
}

export function whatIf(job, program) {
  const placeholder = program?.hasNames && program.variables.length > 0 ? example(program) : '{"objective": {"0": 10}}';
  const area = html("textarea", { class: "changes", rows: 3, "aria-label": "Changes", placeholder, spellcheck: "false" });
  const messages = html("div");

  // The text goes as it was typed, so that no number is rounded on the way.
  async function send(event) {
    event.preventDefault();
    const changes = area.value.trim() || "{}";
    const [route, field] = changes.startsWith("[") ? ["batches", "scenarios"] : ["jobs", "changes"];
    const kept = Object.entries(job.options).filter(([name, value]) =>
      value != null && !NOT_CARRIED_OVER.includes(name) && !(route === "batches" && name === "trace"));
    try {
      const query = new URLSearchParams([["algorithm", job.algorithm], ...(job.name ? [["name", job.name]] : []), ...kept]);
      const made = await json(`v1/${route}?${query}`, { method: "POST", body: `{"from": "${job.id}", "${field}": ${changes}}` });
      location.hash = `#/jobs/${made.id}`;
    } catch (error) {
      show(messages, notice(error.message, "error"));
    }
  }

  return card("What if", html("form", { class: "stack", onsubmit: send, onkeydown: onControlEnter(send) },
    html("small", {}, "Send only what changes, in JSON. A new name adds one, and null removes one. A list of such changes compares scenarios."),
    area, messages, html("div", { class: "row" }, html("button", {}, "Solve with these changes"))));
}
