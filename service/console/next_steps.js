// What one may want after an answer. Each is one click, and most make a new job.

import { json, problemText } from "./api.js";
import { button, card, html } from "./dom.js";
import { LARGEST_SHOWN, edit, typedAs } from "./solve.js";
import { isProgram } from "./words.js";

const ALTERNATIVES = 5;
const TEXTBOOK_SIZE = 30; // rows or variables, up to which a dictionary is traced

// The problem's text is null where it is too large to have been loaded.
export function nextSteps(job, problem, program, hasSteps, complain) {
  const { type, options, result } = job;
  const isLinear = type === "lp" || options.relax;
  const [isOptimal, isSolvable] = [result?.status === "optimal", isProgram(type) || problem];
  const offer = (isFit, title, about, act) => isFit && html("div", {}, button(title, () => act().catch(complain)), html("small", {}, about));

  // A stored program need not travel again, but it would start from its answer, which leaves nothing to watch.
  async function solve(asked) {
    const kept = { time_limit: options.time_limit, relax: options.relax, exact: options.exact, name: job.name };
    const query = new URLSearchParams(Object.entries({ ...kept, ...asked }).filter(([, value]) => value));
    const body = isProgram(type) && !asked.trace ? JSON.stringify({ from: job.id, changes: {} }) : problem;
    const made = await json(`v1/jobs?${query}`, { method: "POST", body });
    if (typedAs.has(job.id)) typedAs.set(made.id, typedAs.get(job.id));
    location.hash = `#/jobs/${made.id}`;
  }

  const isTextbook = isLinear && program && Math.max(program.rows.length, program.variables.length) <= TEXTBOOK_SIZE;
  const hasOneGoal = !result?.ranks || result.ranks.length < 2;
  const steps = [
    offer(typedAs.has(job.id) || problem?.length <= LARGEST_SHOWN, "Edit and solve again", "Opens the model in the editor.",
      async () => edit(typedAs.get(job.id) ?? (await editable(job, problem)), job.name)),
    offer(isProgram(type) && result?.status === "infeasible" && !(result.explanation && options.repair), "Explain and repair",
      "Finds what conflicts, and the least change that mends it.", () => solve({ explain: true, repair: true })),
    offer(isSolvable && result && !options.exact && (isProgram(type) || !options.relax) && !["unknown", "feasible"].includes(result.status), "Prove it",
      "Solves in fractions, with a certificate to download.", () => solve({ exact: true })),
    offer(isProgram(type) && isLinear && isOptimal && hasOneGoal && !options.sensitivity, "Show ranges",
      "How far each cost and bound can move.", () => solve({ sensitivity: true })),
    offer(isProgram(type) && !isLinear && isOptimal && hasOneGoal && !result.solutions && (program?.variables.some(({ integer }) => integer) ?? true), "List alternatives",
      `The ${ALTERNATIVES} best solutions.`, () => solve({ solutions: ALTERNATIVES })),
    offer(problem && !hasSteps && options.trace !== "steps", "Watch the steps", "Plays an algorithm's work on this problem.",
      () => solve({ trace: "steps", algorithm: isTextbook ? "simplex_tableau" : type === "knapsack" && "dynamic_programming" })),
    offer(problem, "Compare algorithms", "Runs each of them on this problem.", async () => (location.hash = `#/compare/${job.id}`)),
  ];
  return steps.some(Boolean) && card("Next", html("div", { class: "next" }, steps));
}

// Algebra where an LP file holds the model whole, and else JSON.
async function editable(job, problem) {
  const file = isProgram(job.type) && (await problemText(job.id, LARGEST_SHOWN, "lp"));
  return file && !file.includes("\\ Note:") ? file : JSON.stringify(JSON.parse(problem), null, 1);
}
