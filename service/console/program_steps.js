// A step of an algorithm for linear or integer programs, as a sentence about the user's own variables.

import { assigned, capital, counted, listed, numeric, pairs, sentences, size, text } from "./words.js";

const short = (value) => text(value, 5);

export function branchText({ variable, lower, upper, zero }) {
  if (zero) return `${listed(zero, 3)} = 0`;
  return lower == null ? `${variable} ≤ ${short(upper)}` : `${variable} ≥ ${short(lower)}`;
}

// Of the last of the steps, or null if it is of a classic problem. The program is null where it was not loaded.
export function programSentence(steps, program, job) {
  const step = steps.at(-1);
  const names = program?.variables.map(({ name }) => name);
  const context = {
    steps,
    isMaximum: program?.sense === "max",
    isRow: (label) => Boolean(program?.rows.some(({ name }) => [name, `${name}.lower`, `${name}.upper`].includes(label))),
    isVariable: (label) => Boolean(names?.includes(label)),
    point: (vector) => assigned(Array.isArray(vector) ? vector.map((value, j) => [names?.[j] ?? `x${j}`, value]) : pairs(vector), 5, 4),
    form: job.algorithm.startsWith("simplex_") ? job.algorithm : "simplex",
  };
  return Object.hasOwn(SENTENCES, step.kind) ? SENTENCES[step.kind](step, context) : null;
}

const SENTENCES = {
  restart: () => "Rounding errors spoiled the answer, so the algorithm starts again with more care.",
  phase: (step, { point }) => (step.phase === 1
    ? `The first corner, ${point(step.vertex)}, breaks a row. Phase 1 loosens the rows by an artificial amount, and then shrinks that to 0.`
    : `The method starts from the feasible corner ${point(step.vertex)}, where the objective is ${short(step.objective)}.`),
  pivot: (step, context) => sentences(PIVOTS[context.form](step, context), whereNow(step, context)),
  unbounded: ({ entering, leaving }) => (entering
    ? `${entering} improves the objective, and no row stops it from growing. So the problem is unbounded.`
    : `Leaving ${sideName(leaving)} improves the objective, and nothing stops that move. So the problem is unbounded.`),
  cycle: ({ length }) => `After ${counted(length, "pivots")} the method is back at a basis that it had before, so this rule would go round for ever.`,

  violation: (step, context) => `${step.point ? `The best point so far, ${farPoint(step, context)},` : "The best point so far"} breaks ${halfSpace(step)}. So the new optimum lies on its edge.`,
  elimination: ({ variable }) => `On that edge the other variables determine ${variable}. So it is eliminated, which leaves a problem with one variable fewer.`,
  optimum: (step, context) => `The optimum of the rows seen so far is ${farPoint(step, context)}${step.tight.length ? `, on ${listed(step.tight.map(halfSpace))}` : ""}.`,
  scan: ({ rows, violated }) => `The optimum of a sample of ${counted(rows, "rows")} is tested against all the others. ${
    violated ? `It breaks ${violated.toLocaleString("en")} of them, so the sample grows.` : "It breaks none, so it is the answer."}`,

  ball: () => "The method starts with an ellipsoid so large that it holds an optimum, if there is one.",
  cut: (step, { point }) => sentences(
    step.cut === "objective" ? "The centre is feasible, so the half with a worse objective is cut away." : `The centre breaks ${halfSpace(step)}, so the half on that side is cut away.`,
    `A smaller ellipsoid encloses the rest${step.centre ? `, around ${point(step.centre)}` : ""}.`),
  iterate: (step, { point, steps }) => sentences(
    `${steps.length > 1 ? "A step through the interior leads to" : "The method starts at"} ${step.point ? point(step.point) : "a new point"}, with the objective ${short(step.objective)}.`,
    step.artificial > 1e-6 && "The rows are still loosened by an artificial amount.",
    `The primal and the dual objective are ${size(step.gap, 3)} apart.`),

  presolve: ({ rows, variables }, { steps }) => sentences(
    steps.some(({ kind }) => kind === "node") && "The best solution has ruled out so much that the search begins again.",
    variables ? `Presolve leaves ${counted(variables, "variables")} and ${counted(rows, "rows")}.` : "Presolve shows that no point is left."),
  incumbent: ({ objective }) => `A solution with the objective ${short(objective)} is found. From now on, only a better one matters.`,
  cuts: ({ added, kept }) => `The relaxation gets ${counted(added, "cuts")}, and now has ${kept}. A cut is a row that removes fractional points, but no whole one.`,
  node,
};

// The textbook forms call a variable's bound, and one side of a row that has two, NAME.lower or NAME.upper.
const sideName = (label) => label.replace(/^(.*)\.(lower|upper)$/s, "the $2 bound of $1");

function halfSpace({ row, variable, box, side, cut }) {
  if (row != null) return `the row ${row}`;
  if (variable != null) return `the ${side} bound of ${variable}`;
  return cut === "objective" ? "the limit that keeps the objective finite" : `the far wall that keeps ${box ?? "the variables"} finite`;
}

// M is a number beyond all others.
const farPoint = ({ point, times_m }, context) =>
  (times_m?.some(numeric) ? `infinitely far out in the direction (${times_m.map(short).join(", ")})` : context.point(point));

function whereNow({ vertex, objective, phase }, { point }) {
  if (objective == null) return null;
  if (phase === 1) return numeric(objective) ? `The rows are still loosened by ${size(objective, 5)}.` : "The point is now feasible.";
  return `The objective is now ${short(objective)}${vertex ? `, at ${point(vertex)}` : ""}.`;
}

const PIVOTS = {
  simplex_tableau({ entering, leaving, ratios, phase }, { steps, isRow, isVariable, isMaximum }) {
    const called = (label) => (isRow(label) ? `the slack of ${label}` : label);
    const gain = new Map(pairs(steps.at(-2)?.dictionary?.maximize.terms ?? {})).get(entering);
    const stop = isRow(leaving) ? `${sideName(leaving)} ${leaving.endsWith(".lower") || !isMaximum ? "reaches its limit" : "runs out"} first` : `${leaving} falls to 0 first`;
    if (phase === 1 && !Object.keys(ratios).length) return `The artificial variable ${entering} enters, by just enough to mend the row that is broken most, ${leaving}.`;
    const reason = gain == null ? "improves the objective"
      : `${phase === 1 ? "shrinks the loosening by" : isMaximum ? "earns" : "saves"} ${size(gain, 5)} a unit`;
    const subject = isVariable(entering) || !isRow(entering) ? entering : capital(called(entering));
    return `${subject} enters, as it ${reason}; ${stop}${Object.hasOwn(ratios, leaving) ? `, after ${short(ratios[leaving])} units` : ""}.`;
  },

  simplex_inequality({ entering, leaving, multipliers }) {
    if (leaving === "artificial") return `The rows are loosened by just enough to mend the one that is broken most, ${sideName(entering)}.`;
    const reason = multipliers ? `its multiplier, ${short(multipliers[leaving])}, is negative` : "that improves the objective";
    return `The point leaves ${sideName(leaving)}, as ${reason}, and follows an edge until ${
      entering === "artificial" ? "the loosening is used up" : `${sideName(entering)} stops it`}.`;
  },

  simplex({ entering, leaving, phase, flipped }, { isRow }) {
    const called = (label) => (isRow(label) ? `the row ${label}` : label);
    const flips = flipped.length > 0 && `On the way, ${listed(flipped, 4)} ${flipped.length > 1 ? "go to their" : "goes to its"} other bound.`;
    if (phase === "dual 1") return `In a search for prices that no variable can beat, ${called(entering)} enters the basis in place of ${called(leaving)}.`;
    if (phase !== "primal") return sentences(`The point breaks a bound of ${called(leaving)}. Moving ${called(entering)} is the cheapest way to mend that.`, flips);
    return `Moving ${called(entering)} off its bound improves the objective, until ${
      entering === leaving ? "it reaches its other bound" : `${called(leaving)} reaches a bound`}.`;
  },
};

function node({ node: number, branch, bound, outcome, variable, value }, { steps }) {
  const best = steps.findLast(({ kind }) => kind === "incumbent")?.objective;
  const place = branch ? `Node ${number} adds ${branchText(branch)}.` : "The root is the whole problem.";
  if (outcome === "infeasible") return `${place} That leaves no point${best == null ? "" : ` that could beat ${short(best)}`}, so it is closed.`;
  if (outcome === "solution") return `${place} It gives a solution with the objective ${short(best ?? bound)} and can hold no better one, so it is closed.`;
  if (outcome === "pruned") return `${place} Its bound, ${short(bound)}, leaves no room for a solution better than ${best == null ? "the best so far" : short(best)}, so it is closed.`;
  const fault = Math.abs(value - Math.round(value)) > 1e-6 ? `${variable} is ${short(value)} there` : `that point breaks a condition on ${variable}`;
  return `${place} ${bound == null ? "Its relaxation has no bound" : `With fractions allowed, it reaches ${short(bound)}`}, but ${fault}. So it is split in two.`;
}
