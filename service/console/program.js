// A linear or integer program in one shape, whichever of its JSON forms the service sent.

import { numeric, pairs } from "./words.js";

// Terms are pairs of a variable's name and a number. A row's are made when they are asked for.
export function asProgram(problem) {
  const variables = problem.variables
    ? Object.entries(problem.variables).map(([name, fields]) => ({ name, ...fields }))
    : problem.c.map((_, j) => ({
      name: problem.col_names?.[j] ?? `x${j}`,
      lower: problem.col_lower[j], upper: problem.col_upper[j], integer: problem.integer[j], semicontinuous: problem.semicontinuous?.[j],
    }));
  const nameOf = (reference) => (problem.variables ? reference : variables[reference].name);
  const termsOf = (terms) => Object.entries(terms).map(([reference, value]) => [nameOf(reference), value]);
  const withoutZeros = (terms) => terms.filter(([, value]) => value !== 0);
  const inMatrix = (problem.row_lower ?? []).map((lower, i) => {
    const { indptr, indices, data } = problem.A;
    const terms = () => withoutZeros(indices.slice(indptr[i], indptr[i + 1]).map((j, k) => [nameOf(j), data[indptr[i] + k]]));
    return { name: problem.row_names?.[i] ?? `r${i}`, lower, upper: problem.row_upper[i], terms };
  });
  const inList = (problem.constraints ?? []).map((row, k) => ({
    name: row.name ?? `r${inMatrix.length + k}`, lower: row.lower, upper: row.upper, terms: () => withoutZeros(termsOf(row.terms)),
    condition: row.if && `${nameOf(row.if.variable)} = ${row.if.equals}`,
  }));
  const costs = problem.objective ? pairs(problem.objective) : withoutZeros(problem.c.map((cost, j) => [nameOf(j), cost]));
  return {
    sense: problem.sense,
    hasNames: Boolean(problem.variables),
    variables,
    rows: [...inMatrix, ...inList],
    objectives: problem.objectives?.map((each) => ({ ...each, terms: termsOf(each.terms) })) ?? [{ terms: costs, offset: problem.offset }],
    sets: (problem.sos ?? []).map((set) => ({ ...set, members: termsOf(set.weights).sort(([, a], [, b]) => numeric(a) - numeric(b)).map(([name]) => name) })),
    functions: (problem.functions ?? []).map((each) => ({ ...each, variable: nameOf(each.variable), of: each.of.map(nameOf) })),
  };
}
