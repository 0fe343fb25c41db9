// A result as tables that can be searched.

import { card, html, scrolling, show, table } from "./dom.js";
import { pairs, text, titled } from "./words.js";

const MOST_SHOWN = 200;
const FEW_ROWS = 8; // which need no search
const OF_VARIABLES = { values: "Value", x: "Value", reduced_costs: "Reduced cost", point: "From", ray: "Ray", costs: "Cost range" };
const OF_ROWS = { activities: "Activity", slacks: "Slack", duals: "Dual", farkas: "Farkas multiplier", rhs: "Bound range" };
const MEANINGS = {
  "Reduced cost": "A reduced cost is how much the objective changes for each unit by which the variable's bound is raised.",
  "Cost range": "Within its range, one cost can change without changing the solution.",
  Slack: "The activity is the row's left side, and the slack is its distance from the nearer bound.",
  Dual: "A dual is the row's price: how much the objective changes for each unit by which its bound is raised.",
  "Bound range": "Within its range, one bound can change without changing the duals.",
  "Farkas multiplier": "Multiplied by these numbers, the rows add up to one that no point within the bounds can meet.",
  Ray: "From this point, any multiple of the ray stays feasible and improves the objective.",
};
const THIRD_COLUMNS = { edges: "Weight", flows: "Flow", cut: "Capacity", loads: "Load" };

// Each is a title, the columns' headings, and the rows.
export function tablesOf({ result, results }) {
  if (results) return [batchTable(results)];
  if (!result) return [];
  if (result.bound_evidence) return classicTables(result.solution ?? {});
  const vectors = { ...result.solution, ...result.evidence, ...result.exact, ...result.sensitivity };
  const { rows = [], bounds = [], integers = [], logic = [] } = result.explanation ?? {};
  const conflict = [...rows, ...bounds].map(({ name, side }) => [name, side])
    .concat(integers.map((name) => [name, "integer"]), logic.map(({ name, kind }) => [name, kind]));
  return [
    ["These cannot all hold", ["Name", "Side"], conflict],
    ...repairTables(result),
    joined("Variables", "x", vectors, OF_VARIABLES),
    ["Objectives", ["No.", "Value"], (result.exact?.objectives ?? result.objectives ?? []).map((value, k) => [k + 1, value])],
    ["Ranks", ["Priority", "Status", "Best at its turn", "Bound"], (result.ranks ?? []).map((each) => [each.priority, each.status, each.objective, each.bound])],
    alternatives(result),
    joined("Rows", "r", vectors, OF_ROWS),
  ].filter(([, , found]) => found.length);
}

function batchTable(results) {
  const headings = ["Problem", "Status", "Objective", ...(results.some((each) => each.error) ? ["Cause"] : [])];
  const rows = results.map((each, k) => [k, each.status ?? "no result", each.objective, each.error?.detail].slice(0, headings.length));
  return ["Results", headings, rows];
}

function repairTables({ repair, exact }) {
  if (!repair) return [];
  const changes = repair.changes.map(({ kind, name, side, by }, k) =>
    [name, kind, side === "lower" ? "lower bound falls" : "upper bound rises", exact?.repair?.by[k] ?? by]);
  return [
    ["What to loosen", ["Name", "Kind", "Change", "By"], changes],
    joined("Solution after the repair", "x", exact?.repair ?? repair.solution, OF_VARIABLES),
  ];
}

function alternatives({ solutions = [], exact }) {
  const listed = exact?.solutions ?? solutions;
  const named = ({ values, x }) => Object.fromEntries(pairs(values ?? x));
  const best = listed.length > 0 && named(listed[0]);
  const differences = (each) => Object.entries(named(each)).filter(([name, value]) => value !== best[name])
    .slice(0, MOST_SHOWN).map(([name, value]) => `${name} = ${text(value)}`).join(", ");
  return ["Alternatives", ["No.", "Objective", "Unlike the best"], listed.map((each, k) => [k + 1, each.objective, differences(each) || null])];
}

const cell = (name, value) =>
  (name === "costs" || name === "rhs" ? `${text(value.lower ?? "−∞", 6)} to ${text(value.upper ?? "∞", 6)}` : value);

function joined(title, prefix, vectors, headings) {
  const present = Object.keys(headings).filter((name) => vectors[name]);
  const first = vectors[present[0]] ?? {};
  const rows = Object.keys(first).map((key) => [Array.isArray(first) ? prefix + key : key, ...present.map((name) => cell(name, vectors[name][key]))]);
  return [title, ["Name", ...present.map((name) => headings[name])], rows];
}

function classicTables({ loads, ...solution }) {
  const groups = solution.bins ?? solution.machines;
  if (groups) {
    const rows = Object.entries(groups).map(([key, members]) => [solution.bins ? Number(key) + 1 : key, members, loads[key]]);
    return [[solution.bins ? "Bins" : "Machines", ["Name", "Holds", "Load"], rows]];
  }
  return Object.entries({ ...solution, loads }).filter(([, content]) => typeof content === "object").map(([name, content]) => {
    if (name in THIRD_COLUMNS) return [titled(name), ["From", "To", THIRD_COLUMNS[name]], content];
    if (Array.isArray(content)) return [titled(name), ["No.", "Name"], content.map((each, k) => [k + 1, each])];
    return [titled(name), ["Name", "Value"], Object.entries(content)];
  }).filter(([, , rows]) => rows.length);
}

export const solutionTables = (job) => html("div", { class: "columns" }, tablesOf(job).map((each) => searchable(...each)));

function searchable(title, headings, rows) {
  const isNumber = (k) => typeof rows.find((row) => row[k] != null)?.[k] === "number";
  const kinds = headings.map((heading, k) => (k > 0 && heading !== "Name" && heading !== "To" && isNumber(k) ? "number" : null));
  const [body, count] = [scrolling(`Table of ${title}`), html("small", { role: "status" })];
  const search = html("input", { type: "search", class: "grow", placeholder: "Search", "aria-label": `Search ${title}`, oninput: filter });
  const meanings = headings.map((heading) => MEANINGS[heading]).filter(Boolean).join(" ");

  function filter() {
    const wanted = search.value.toLowerCase();
    const found = wanted ? rows.filter((row) => row.some((each) => text(each).toLowerCase().includes(wanted))) : rows;
    show(body, table(headings, found.slice(0, MOST_SHOWN).map((row) => row.map((each) => text(each))), kinds));
    count.textContent = `${Math.min(found.length, MOST_SHOWN)} of ${rows.length.toLocaleString("en")}`;
  }

  filter();
  return card(title, rows.length > FEW_ROWS && html("div", { class: "row" }, search, count), body, meanings && html("p", { class: "note" }, meanings));
}
