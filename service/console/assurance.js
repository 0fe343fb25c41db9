// Why a result can be believed, in words.

import { words } from "./dom.js";

const CHECKED = {
  exact: "Proved: an independent checker confirmed the status and the bound in exact rational arithmetic.",
  tolerance: "An independent checker confirmed the status and the bound, in floating point.",
  solution: "An independent checker confirmed the solution. The bound is the solver's word.",
  none: "Nothing has been confirmed by the checker.",
};
const SOLVERS = { highs: "HiGHS", scip: "SCIP", cp_sat: "CP-SAT" };
const VERDICTS = { optimal: "no better solution exists", infeasible: "no solution exists" };

export function assurance({ checked, confirmed_by, status, solution }) {
  if (!confirmed_by?.length || checked === "exact") return CHECKED[checked];
  const verdict = VERDICTS[status] ?? "no solution is better than the bound";
  return `${solution ? "An independent checker confirmed the solution. " : ""}${confirmation(confirmed_by, verdict)}`;
}

function confirmation(witnesses, verdict) {
  if (witnesses.includes("proof")) return `It is proved that ${verdict}, with every rounding error allowed for.`;
  const names = new Intl.ListFormat("en").format(witnesses.map((name) => SOLVERS[name] ?? words(name)));
  return witnesses.length > 1
    ? `The solvers ${names} each found that ${verdict}. That is strong evidence, but not a proof.`
    : `Only the solver ${names} found that ${verdict}. There is no proof of that, and no second opinion.`;
}
