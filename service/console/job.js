// One job: followed while it runs, and shown in full when it has ended.

import { answer } from "./answer.js";
import { json, problemText } from "./api.js";
import { chart } from "./chart.js";
import { badge, button, card, html, notice, pause, show } from "./dom.js";
import { downloads } from "./downloads.js";
import { modelCard } from "./model.js";
import { nextSteps } from "./next_steps.js";
import { solutionPicture } from "./pictures.js";
import { plane } from "./plane.js";
import { player } from "./player.js";
import { asProgram } from "./program.js";
import { solutionTables } from "./tables.js";
import { whatIf } from "./what_if.js";
import { capital, isProgram, typeName } from "./words.js";

const MOST_EVENTS = 50_000;
export const LARGEST_LOADED = 5_000_000; // bytes of a problem's JSON
const LARGEST_ON_REQUEST = 100_000_000;
const ROUTINE = ["algorithm", "method", "progress", "end", "attempt", "compiling", "rank", "alternative", "repair"];

export async function jobPage(page, signal, id) {
  const path = `v1/jobs/${id}`;
  const [title, state, about, trouble, overview, rest] = ["h1", "span", "small", "div", "div", "div"].map((tag) => html(tag));
  const complain = (error) => show(trouble, notice(error.message, "error")).scrollIntoView({ block: "nearest" });
  const cancel = button("Cancel", () => json(`${path}/cancel?wait=0`, { method: "POST" }).catch(complain), { hidden: true, class: "last" });
  const trace = { events: [], truncated: false };
  [title.textContent, state.role, overview.className, rest.className] = ["Job", "status", "stack", "stack"];
  show(page, html("div", {}, html("div", { class: "row" }, title, state, cancel), about), trouble, overview, rest);

  let [job, text, problem, program, model] = [null, null, null, null, null];
  const progress = html("div");
  while (!job?.ended_at && !signal.aborted) {
    try {
      job = await json(`${path}?wait=${job ? 0.5 : 0.1}`);
      await readTrace(path, trace);
      if (!model && job.type !== "batch") {
        text = await problemText(id, LARGEST_LOADED).catch((error) => (error.status === 413 ? null : Promise.reject(error)));
        problem = text && JSON.parse(text);
        program = problem && isProgram(job.type) ? asProgram(problem) : null;
        model = problem ? modelCard(problem, program) : largeModel(job, complain);
        show(rest, progress, model);
      }
      show(trouble);
    } catch (error) {
      if (!error.passes) throw error;
      complain(error);
      job = job && { ...job, ended_at: null };
      await pause(1000);
      continue;
    }
    if (signal.aborted) return;
    title.textContent = job.name ?? capital(typeName(job.type));
    document.title = `${title.textContent} · Farkas`;
    about.textContent = `${job.name ? capital(typeName(job.type)) : "Unnamed"} · algorithm ${job.algorithm} · job ${job.id.slice(0, 8)}`;
    if (state.textContent !== badge(job).textContent) show(state, badge(job));
    cancel.hidden = Boolean(job.ended_at);
    show(overview, warnings(job), answer(job, program, secondsOf(job)));
    show(progress, progressCard(trace.events, job));
  }
  if (signal.aborted) return;

  const steps = trace.events.filter(({ kind }) => !ROUTINE.includes(kind));
  const solution = job.result?.solution;
  const playerDrawsIt = steps.length > 0 && job.type === "lp";
  const picture = !playerDrawsIt && (program ? plane(program, solution)?.([]) : problem && solution && solutionPicture(problem, solution));
  const files = downloads(job, path, complain).filter(Boolean);
  show(rest,
    nextSteps(job, text, program, steps.length > 0, complain),
    steps.length > 0 && player(steps, { problem, program, job }, trace.truncated, signal),
    html("div", { class: "columns" }, model, picture && card("Picture", picture), progress.firstChild),
    solutionTables(job),
    html("div", { class: "columns" },
      isProgram(job.type) && whatIf(job, program),
      files.length > 0 && card("Downloads", html("div", { class: "row" }, files))));
}

async function readTrace(path, trace) {
  while (!trace.truncated) {
    const page = await json(`${path}/trace?after=${trace.events.length}&limit=5000`);
    trace.events.push(...page.events);
    trace.truncated = trace.events.length >= MOST_EVENTS || (page.truncated && !page.events.length);
    if (!page.events.length || (page.next === null && !page.truncated)) return;
  }
}

function largeModel(job, complain) {
  async function load() {
    const text = await problemText(job.id, LARGEST_ON_REQUEST);
    if (!text) throw new Error("This problem is too large for a browser. The API gives it as a file.");
    const problem = JSON.parse(text);
    placeholder.replaceWith(modelCard(problem, isProgram(job.type) ? asProgram(problem) : null));
  }
  const placeholder = card("The problem, as it was read",
    html("p", { class: "note" }, "It is large, so it has not been loaded."), button("Show the problem", () => load().catch(complain)));
  return placeholder;
}

function warnings({ result }) {
  const all = result?.warnings ?? [];
  return all.length > 0 && html("section", { "aria-label": "Warnings" }, all.map((each) => notice(`Warning: ${each}.`)));
}

function progressCard(events, job) {
  const count = events.filter(({ kind }) => kind === "progress").length;
  return count > (job.ended_at ? 2 : 0) && card("Objective and bound over time", chart(events, job, job.ended_at ? 0 : secondsOf(job)));
}

function secondsOf(job) {
  if (job.ended_at) return job.result?.stats.solve_seconds ?? (new Date(job.ended_at) - new Date(job.started_at ?? job.ended_at)) / 1000;
  return job.started_at ? Math.max(0, (Date.now() - new Date(job.started_at)) / 1000) : 0;
}
