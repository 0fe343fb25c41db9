// A result in sentences: what was found, what was proved, and who confirmed it.

import { html, notice, terms } from "./dom.js";
import { boundText } from "./model.js";
import { assigned, capital, counted, duration, listed, numeric, pairs, sentences, solverName, text } from "./words.js";

const LONGEST_FRACTION = 30; // characters
const CHECKED = {
  exact: "Proved: an independent checker confirmed this in exact rational arithmetic.",
  tolerance: "An independent checker confirmed this, in floating point.",
  solution: "An independent checker confirmed the solution. Any bound is the solver's word.",
  none: "Nothing has been confirmed by the checker.",
};
const VERDICTS = { optimal: "no better solution exists", infeasible: "no solution exists" };
const STOPS = {
  time_limit: "The time limit ended the work.",
  iteration_limit: "The limit on iterations ended the work.",
  node_limit: "The limit on nodes ended the search.",
  gap: "The search stopped once it was within the gap that you allowed.",
  cancelled: "The job was cancelled.",
  numerics: "Rounding errors stopped the algorithm.",
};
// For each classic problem, what a solution is called, and what its objective says of it.
const CLASSIC = {
  set_cover: ["cover", "costs"], vertex_cover: ["cover", "costs"], independent_set: ["independent set", "weighs"],
  matching: ["matching", "weighs"], knapsack: ["choice of items", "is worth"], makespan: ["schedule", "ends at"],
  tsp: ["tour", "has the length"], bin_packing: ["packing", "uses"], max_sat: ["assignment", "satisfies a weight of"],
  facility_location: ["choice of facilities", "costs"], congestion_routing: ["routing", "has a highest load of"],
  feedback_vertex_set: ["set of vertices", "weighs"], shortest_path: ["path", "has the length"],
  steiner_forest: ["forest", "costs"], max_flow: ["flow", "carries"],
};
const GUARANTEES = { worst_case: "guarantees", expected: "guarantees on average", high_probability: "guarantees with high probability" };

const exactly = (fraction, rounded) => (fraction?.length < LONGEST_FRACTION ? fraction : text(rounded));

// The program is null until it has been loaded, and for a classic problem.
export function answer(job, program, seconds) {
  const { result, results } = job;
  const [headline, ...details] = (results ? ofBatch(results) : result ? ofResult(job, program) : ofState(job)).filter(Boolean);
  const figures = [
    result?.objective != null && ["Objective", exactly(result.exact?.objective, result.objective)],
    result?.bound != null && ["Bound", exactly(result.exact?.bound, result.bound)],
    result?.gap != null && ["Gap", `${text(100 * result.gap, 3)}%`],
    result && ["Algorithm", solverName(result.algorithm)],
    ["Time", duration(seconds)],
  ];
  return html("section", { class: "card", "aria-label": "Summary" },
    html("p", { class: "headline" }, headline), details.map((each) => html("p", {}, each)),
    job.error && notice(capital(job.error), "error"),
    terms("figures", figures.filter(Boolean)));
}

function ofState({ state }) {
  const phrases = { queued: "The job is waiting for a worker.", running: "The job is running, and has no answer yet.", failed: "The service could not run this job." };
  return [phrases[state] ?? "The job ended before it had an answer."];
}

function ofBatch(results) {
  const counts = [...Map.groupBy(results, (each) => each.status ?? "without a result")].map(([status, each]) => `${each.length.toLocaleString("en")} ${status}`);
  return [`This batch has ${counted(results.length, "problems")}: ${listed(counts)}.`];
}

function ofResult(job, program) {
  const { result } = job;
  const { status, stopped_by, guarantee, solutions, solutions_complete, violations } = result;
  const worst = Math.max(0, ...Object.values(violations));
  return [
    { infeasible: noSolution, unbounded: noLimit, unknown: nothingYet }[status]?.(result, job) ?? found(job, program),
    sentences(status !== "optimal" && range(result), STOPS[stopped_by]),
    sentences(assurance(result), worst > 0 && `The largest violation that the checker measured is ${text(worst, 2)}.`),
    result.explanation && conflict(result.explanation, program),
    result.repair && repair(result),
    result.sensitivity && "The tables below show how far each cost and each bound can move.",
    solutions?.length && `${counted(solutions.length, "solutions")} ${solutions.length > 1 ? "are" : "is"} listed below, and ${
      solutions_complete ? "no other is better than one of these" : "others may be better than some of these"}.`,
    status === "feasible" && guarantee?.holds && `The algorithm ${GUARANTEES[guarantee.kind] ?? "guarantees"} a solution no worse than ${
      text(guarantee.ratio, 4)} times the optimum${guarantee.additive ? `, plus ${text(guarantee.additive, 4)}` : ""}.`,
  ];
}

function found({ type, result, ended_at, options }, program) {
  const [isBest, value] = [result.status === "optimal", exactly(result.exact?.objective, result.objective)];
  const point = result.solution.values ?? result.solution.x;
  const best = isBest ? "best" : ended_at ? "best found" : "best so far";
  if (!point) return `The ${best.replace("best", `best ${CLASSIC[type][0]}`)} ${CLASSIC[type][1]} ${type === "bin_packing" ? counted(result.objective, "bins") : value}.`;
  const fractions = new Map(pairs(result.exact?.values ?? result.exact?.x ?? {}));
  const all = pairs(point).map(([name, each]) => [name, exactly(fractions.get(name), Number(each.toPrecision(7)))]);
  const shown = all.length > 6 ? all.filter(([, each]) => numeric(each)) : all;
  const goal = !isBest ? `objective of the ${best.replace("best", "best solution")}` : { max: "maximum", min: "minimum" }[program?.sense] ?? "optimum";
  const rest = shown.length < all.length ? `, with ${shown.length ? "the other variables" : "every variable"} at 0` : "";
  const where = shown.length > 6 ? "" : `${shown.length ? `, at ${assigned(shown)}` : ""}${rest}`;
  if (result.ranks?.length > 1) return `The objectives of the ${best.replace("best", "best solution")} are ${listed(result.objectives.map((each) => text(each)))}${where}.`;
  return `The ${goal}${options.relax ? " of the relaxation" : ""} is ${value}${where}.`;
}

function noSolution({ evidence }) {
  const cause = evidence?.culprit?.detail ?? evidence?.crossed_bounds;
  return `There is no solution: ${cause ?? "the constraints cannot all hold"}.`;
}

function noLimit({ evidence }) {
  const moving = pairs(evidence?.ray ?? []).filter(([, rate]) => rate).map(([name, rate]) => `${name} ${rate > 0 ? "rises" : "falls"}`);
  return `There is no best solution: the objective improves without limit${moving.length ? ` as ${listed(moving, 5)}` : ""}.`;
}

const nothingYet = (_, { ended_at }) => (ended_at ? "No solution was found, and none was ruled out." : "No solution has been found yet.");

function range({ bound, gap, objective, exact }) {
  if (bound == null) return objective != null && "How much better a solution could be is not known.";
  return `No solution is better than ${exactly(exact?.bound, bound)}${gap == null ? "" : `, which leaves a gap of ${text(100 * gap, 3)}%`}.`;
}

function conflict({ rows, bounds, integers, logic = [], irreducible }, program) {
  const members = [
    ...rows.slice(0, 9).map(({ name, side }) => boundText(program, name, side, true)), ...rows.slice(9),
    ...bounds.slice(0, 9).map(({ name, side }) => boundText(program, name, side, false)), ...bounds.slice(9),
    ...integers.map((name) => `${name} being whole`), ...logic.map(({ kind, name }) => `the ${kind} ${name}`),
  ];
  return `The conflict is between ${listed(members)}.${irreducible ? " Without any one of these, the others could all hold." : ""}`;
}

function repair({ repair: { changes, objective, least, best }, exact }) {
  const steps = changes.map(({ name, side, by }, k) =>
    `${side === "lower" ? "reduce" : "raise"} the ${side} bound of ${name} by ${exactly(exact?.repair?.by[k], by)}`);
  return `${least ? "The least change" : "One change"} that allows a solution is to ${listed(steps, 5)}. ${
    best ? "The best solution" : "A solution"} then has the objective ${text(objective)}.`;
}

function assurance({ checked, confirmed_by, status, solution }) {
  if (!confirmed_by?.length || checked === "exact") return CHECKED[checked];
  const verdict = VERDICTS[status] ?? "no solution is better than the bound";
  return sentences(solution && "An independent checker confirmed the solution.", confirmation(confirmed_by, verdict));
}

function confirmation(witnesses, verdict) {
  if (witnesses.includes("proof")) return `It is proved that ${verdict}, with every rounding error allowed for.`;
  const names = listed(witnesses.map(solverName));
  return witnesses.length > 1
    ? `The solvers ${names} each found that ${verdict}. That is strong evidence, but not a proof.`
    : `Only the solver ${names} found that ${verdict}. There is no proof of that, and no second opinion.`;
}
