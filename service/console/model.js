// The problem as the service understood it: a program in algebra, and a classic problem as a list of its data.

import { button, card, html, scrolling, show } from "./dom.js";
import { counted, listed, numeric, sentences, text, titled } from "./words.js";

const LINES_PER_PAGE = 25;
const TERMS_PER_LINE = 12;
const ALL_DIGITS = 17;

const number = (value) => text(value, ALL_DIGITS).replace(/^-/, "−");

function sum(terms, isFirst) {
  return terms.map(([name, value], k) => {
    const [isNegative, factor] = [numeric(value) < 0, number(value).replace(/^[−+]/, "")];
    const term = name === null ? factor : factor === "1" ? name : `${factor}\u00a0${name}`;
    return k === 0 && isFirst ? `${isNegative ? "−" : ""}${term}` : `${isNegative ? "−" : "+"}\u00a0${term}`;
  }).join(" ");
}

// What stands before and after a term that has these bounds.
function around({ lower, upper }) {
  const side = (relation, value) => ` ${relation}\u00a0${number(value)}`;
  if (lower != null && upper != null) return lower === upper ? ["", side("=", lower)] : [`${number(lower)}\u00a0≤ `, side("≤", upper)];
  return ["", lower != null ? side("≥", lower) : upper != null ? side("≤", upper) : " is free"];
}

// A line is a label and a function that gives its text. A long sum takes several.
function linesOfSum(label, terms, [before, after]) {
  const count = Math.max(1, Math.ceil(terms.length / TERMS_PER_LINE));
  return Array.from({ length: count }, (_, k) => [k ? "" : label, () =>
    `${k ? "" : before}${sum(terms.slice(k * TERMS_PER_LINE, (k + 1) * TERMS_PER_LINE), k === 0) || "0"}${k === count - 1 ? after : ""}`]);
}

function domain({ lower, upper, integer, semicontinuous }) {
  if (integer && lower === 0 && upper === 1) return ["", " ∈ {0, 1}"];
  const [before, after] = around({ lower, upper });
  return [before, `${after}${semicontinuous ? ", or else 0" : ""}${integer ? ", integer" : ""}`];
}

// Neighbours with one domain share a line.
function linesOfVariables(variables) {
  const groups = [];
  for (const variable of variables) {
    const [ends, last] = [domain(variable), groups.at(-1)];
    if (last && String(last.ends) === String(ends) && last.names.length < TERMS_PER_LINE) last.names.push(variable.name);
    else groups.push({ ends, names: [variable.name] });
  }
  return groups.map(({ ends, names }, k) => [k ? "" : "where", () => `${ends[0]}${names.join(", ")}${ends[1]}`]);
}

function linesOfFunction({ name, variable, kind, of, constant, points, slopes }) {
  const shape = points && ` through ${points.map((point) => `(${point.map(number).join(", ")})`).join(" ")}${slopes ? `, with the outer slopes ${text(slopes)}` : ""}`;
  return [name ?? "", () => `${variable} = ${kind}(${[...of, ...(constant == null ? [] : [number(constant)])].join(", ")})${shape ?? ""}`];
}

function linesOfProgram({ sense, objectives, rows, sets, functions, variables }) {
  const goals = objectives.flatMap(({ name, terms, offset, priority, weight }) => {
    const rank = priority === undefined ? "" : `   (${name ? `${name}, ` : ""}priority ${priority}, weight ${number(weight)})`;
    return linesOfSum(sense === "max" ? "maximize" : "minimize", numeric(offset) ? [...terms, [null, offset]] : terms, ["", rank]);
  });
  const ofRows = rows.flatMap((row) => {
    const [before, after] = around(row);
    return linesOfSum(row.name, row.terms(), [row.condition ? `if ${row.condition}: ${before}` : before, after]);
  });
  const ofSets = sets.map(({ name, type, members }) =>
    [name ?? "", () => `at most ${type === 1 ? "one" : "two neighbours"} of ${members.join(", ")} ${type === 1 ? "is" : "are"} not 0`]);
  return [...goals, ...ofRows, ...ofSets, ...functions.map(linesOfFunction), ...linesOfVariables(variables)];
}

function linesOfData({ type, ...fields }) {
  return Object.entries(fields).flatMap(([field, content]) => {
    if (content === null || typeof content !== "object") return [[titled(field), () => text(content, ALL_DIGITS)]];
    const entries = Object.entries(content).map(([name, each]) => () => `${Array.isArray(content) ? "" : `${name}: `}${text(each, ALL_DIGITS)}`);
    const perLine = Object.values(content).some((each) => typeof each === "object") ? 1 : TERMS_PER_LINE;
    return Array.from({ length: Math.ceil(entries.length / perLine) }, (_, k) =>
      [k ? "" : titled(field), () => entries.slice(k * perLine, (k + 1) * perLine).map((entry) => entry()).join(", ")]);
  });
}

export function modelCard(problem, program) {
  const lines = program ? linesOfProgram(program) : linesOfData(problem);
  const [body, place] = [scrolling("Lines of the problem"), html("small", { role: "status", class: "grow" })];
  const [earlier, later] = [button("Previous page", () => turn(-1)), button("Next page", () => turn(1))];
  let first = 0;

  function turn(by) {
    if (lines[first + by * LINES_PER_PAGE]) first += by * LINES_PER_PAGE;
    const page = lines.slice(first, first + LINES_PER_PAGE);
    show(body, html("div", { class: "algebra" }, page.map(([label, content]) => [html("span", {}, label), html("code", {}, content())])));
    place.textContent = `Lines ${first + 1} to ${first + page.length} of ${lines.length.toLocaleString("en")}`;
    [earlier.ariaDisabled, later.ariaDisabled] = [!first, first + page.length === lines.length];
  }

  turn(0);
  const whole = program?.variables.filter(({ integer }) => integer).length;
  const about = program && sentences(
    `It has ${listed([counted(program.variables.length, "variables"), counted(program.rows.length, "rows")])}.`,
    whole > 0 && `${whole === program.variables.length ? "All" : whole.toLocaleString("en")} of the variables must be whole.`);
  return card("The problem, as it was read", about && html("p", { class: "note" }, about), body,
    lines.length > LINES_PER_PAGE && html("div", { class: "row" }, place, html("div", { class: "row" }, earlier, later)));
}

// One side of a row or of a variable's range, such as "hours ≤ 450".
export function boundText(program, name, side, isRow) {
  const owner = (isRow ? program?.rows : program?.variables)?.find((each) => each.name === name);
  return owner ? `${name} ${side === "lower" ? "≥" : "≤"} ${number(owner[side])}` : `the ${side} bound of ${name}`;
}
