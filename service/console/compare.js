// Each algorithm on one job's problem, one after another so that none takes another's core.

import { json, problemText } from "./api.js";
import { badge, card, html, show, table } from "./dom.js";
import { LETTER, WIDTH, canvas, dot, figure, label, polyline, scale } from "./drawing.js";
import { LARGEST_LOADED } from "./job.js";
import { counted, duration, isProgram, text, typeName } from "./words.js";

const MOST_SECONDS = 10;
const PITCH = 26;
const KINDS = [["solution", "Reached a verdict"], ["chosen", "Found a solution, not shown best"], ["", "Found nothing"]];

export async function comparePage(page, signal, id) {
  document.title = "Comparison · Farkas";
  const [job, catalogue, problem] = await Promise.all([json(`v1/jobs/${id}`), json("v1/algorithms"), problemText(id, LARGEST_LOADED)]);
  const { relax } = job.options;
  const seconds = Math.min(job.options.time_limit, MOST_SECONDS);
  const runs = catalogue.problem_types[relax && isProgram(job.type) ? "lp" : job.type].algorithms.map((entry) => ({ entry }));
  const [state, listing, picture, refusals] = [html("span", { role: "status" }), html("div"), html("div"), html("div")];
  show(page, html("h1", {}, "Algorithms compared"),
    html("p", {}, "Each algorithm gets one core and ", counted(seconds, "seconds"), " for ",
      html("a", { href: `#/jobs/${id}` }, job.name ?? `this ${typeName(job.type)}`), ". ", state),
    card("Results", listing, refusals), card("Time taken", picture));

  function draw(now) {
    const accepted = runs.filter((run) => run.job);
    state.textContent = now ? `Now running: ${now}.` : "All have finished.";
    show(listing, table(["Algorithm", "Status", "Objective", "Bound", "Time", "Work"], accepted.map(row), ["", "", "number", "number wide-only", "number wide-only", "wide-only"]));
    show(refusals, runs.filter((run) => run.refusal).map(({ entry, refusal }) => html("p", { class: "note" }, `${entry.name} cannot take this problem: ${refusal}.`)));
    show(picture, timeChart(accepted.filter((run) => run.job.result)));
  }

  for (const run of runs) {
    const { name, options } = run.entry;
    const asked = { wait: 1, algorithm: name, time_limit: seconds, relax, threads: "threads" in options && 1, name: job.name };
    const query = new URLSearchParams(Object.entries(asked).filter(([, value]) => value));
    if (signal.aborted) return;
    draw(name);
    try {
      // With this key, a second visit finds the same jobs.
      run.job = await json(`v1/jobs?${query}`, { method: "POST", body: problem, headers: { "Idempotency-Key": `compare-${job.id}-${name}` } });
    } catch (error) {
      if (![413, 422].includes(error.status)) throw error;
      run.refusal = error.errors[0]?.detail ?? error.message;
    }
    while (run.job && !run.job.ended_at && !signal.aborted) run.job = await json(`v1/jobs/${run.job.id}?wait=1`);
  }
  draw(null);
}

function row({ entry, job }) {
  const { objective, bound, stats = {} } = job.result ?? {};
  const work = ["nodes", "iterations"].filter((name) => stats[name]).map((name) => counted(stats[name], name)).join(", ");
  const link = html("a", { href: `#/jobs/${job.id}`, title: entry.summary }, entry.name.split(/(?<=_)/).map((part) => [part, html("wbr")]));
  return [link, badge(job), text(objective, 7), text(bound, 7), stats.solve_seconds == null ? "–" : duration(stats.solve_seconds), work || "–"];
}

// On a scale of powers of ten, as the times may be far apart.
function timeChart(runs) {
  if (!runs.length) return null;
  const powers = runs.map(({ job }) => Math.log10(Math.max(job.result.stats.solve_seconds, 1e-5)));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
  const [left, bottom] = [14 + LETTER * Math.max(...runs.map(({ entry }) => entry.name.length)), PITCH * runs.length + 6];
  const x = scale([low, high], [left, WIDTH - 28]);
  const marks = Array.from({ length: high - low + 1 }, (_, k) => low + k).map((power, k, all) => [
    polyline("faint", [[x(power), 0], [x(power), bottom]]),
    (all.length < WIDTH / 90 || k % 2 === 0) && label([x(power), bottom + 16], duration(10 ** power)),
  ]);
  const kindOf = ({ status }) => KINDS[{ feasible: 1, unknown: 2 }[status] ?? 0][0];
  const rows = runs.map(({ entry, job: { result } }, k) => {
    const spot = [x(powers[k]), PITCH * (k + 0.6)];
    return [label([left - 8, spot[1] + 4], entry.name, "end"), polyline("plain", [[left, spot[1]], spot]), dot(kindOf(result), spot, 6, duration(result.stats.solve_seconds))];
  });
  return figure(
    canvas("The time that each algorithm took", bottom + 40, marks, rows, label([WIDTH - 14, bottom + 36], "Time, in powers of ten", "end")),
    KINDS.filter(([kind]) => runs.some(({ job }) => kindOf(job.result) === kind)).map(([kind, meaning]) => [`dot ${kind}`, meaning]));
}
