// A step of an algorithm for a classic problem, as a sentence in the user's own names.

import { counted, listed, numeric, size, text } from "./words.js";

const short = (value) => text(value, 5);
const edge = ([from, to]) => `${from}–${to}`;
const element = (name) => (Array.isArray(name) ? `the edge ${edge(name)}` : name);
const walk = (names) => `${names.slice(0, 12).join(" → ")}${names.length > 12 ? " → …" : ""}`;

export const classicSentence = (step, type) => (Object.hasOwn(SENTENCES, step.kind) ? SENTENCES[step.kind](step, type) : null);

function setTaken({ set, cost, cost_per_new_element, x, round }) {
  if (cost_per_new_element != null) return `${set} is taken, as it is the cheapest for what it newly covers: ${short(cost_per_new_element)} apiece, and ${short(cost)} in all.`;
  if (round != null) return `In round ${round}, a coin that falls right with the probability ${short(x)} takes ${set}, for ${short(cost)}.`;
  if (x != null) return `${set} is taken, for ${short(cost)}, as the relaxation uses enough of it: ${short(x)}.`;
  return `${set} is taken, as the prices of what it covers now add up to its cost, ${short(cost)}.`;
}

const SENTENCES = {
  relaxation: ({ value }) => `With fractions allowed, the optimum is ${short(value)}. No solution can be better than that.`,
  improved: ({ objective }) => `A search finds a better solution, with the objective ${short(objective)}.`,
  formulation: ({ variables, rows }) => `The problem is stated as an integer program, with ${counted(variables, "variables")} and ${counted(rows, "rows")}.`,
  rows_added: ({ count, relaxation }) => `The program's optimum${relaxation == null ? "" : `, ${short(relaxation)},`} breaks rules that it does not hold yet, so it gets ${counted(count, "rows")} more.`,

  dual_raised: ({ element: name, cycle, to }) => `The price of ${cycle ? `the cycle through ${listed(cycle)}` : element(name)} rises to ${short(to)}.`,
  set_taken: setTaken,
  attempt_failed: ({ attempt, uncovered }) => `Attempt ${attempt} leaves ${counted(uncovered, "elements")} uncovered, so the coins are thrown again.`,
  vertex_taken: ({ vertex, weight }) => `${vertex} is removed, as the prices of its cycles now add up to its weight, ${short(weight)}.`,

  tree_grown: ({ edge: tight, matched_edge }) => `The edge ${edge(tight)} becomes tight. It joins the search tree, together with the matched edge ${edge(matched_edge)}.`,
  blossom_shrunk: ({ edge: tight, vertices }) => `The edge ${edge(tight)} closes an odd cycle, so its ${vertices} vertices are shrunk into one blossom.`,
  blossom_expanded: ({ vertices }) => `The price of a blossom of ${vertices} vertices has fallen to 0, so it is opened again.`,
  augmented: ({ root, end }) => `An alternating path leads from ${root} to ${end}. Swapping its edges matches them both.`,
  vertex_released: ({ root, end }) => (root === end
    ? `The price of ${end} has fallen to 0, so it may stay unmatched.`
    : `The price of ${end} has fallen to 0. Swapping along the path to it matches ${root}, and leaves ${end} unmatched.`),

  profits_scaled: ({ unit, largest }) => `The profits are rounded down to multiples of ${short(unit)}, so that the largest is only ${largest} such units.`,
  item_added: ({ item, count }) => `With ${item} considered too, ${counted(count, "choices")} ${count === 1 ? "remains" : "remain"} that no other beats in both weight and profit.`,

  job_placed: ({ job, machine, start }) => `${job} goes to ${machine}, which is the first to be free, at ${short(start)}.`,
  job_moved: ({ job, machine, end }) => `${job} ends last, so it moves to ${machine}, where it ends sooner, at ${short(end)}.`,
  long_jobs: ({ jobs }) => (jobs.length ? `The long jobs, ${listed(jobs)}, are scheduled as well as can be. The short ones follow.` : "No job is long enough to need care."),
  makespan_tried: ({ makespan, fits, unit }) => `${unit == null ? "The long jobs" : `Rounded to multiples of ${short(unit)}, the long jobs`} ${fits ? "fit" : "do not fit"} within ${short(makespan)}.`,

  item_placed: ({ item, size: room, bin }) => `${item}, of size ${short(room)}, goes into bin ${bin + 1}, the first with room for it.`,
  items_set_aside: ({ items }) => (items.length ? `The largest items, ${listed(items)}, are set aside, and packed by themselves.` : "No item has to be set aside."),
  items_grouped: ({ items, size: room }) => `${listed(items)} ${items.length > 1 ? "form a group, and count" : "forms a group, and counts"} as having the size ${short(room)}.`,
  rounded_items_packed: ({ bins }) => `With so few sizes, the best packing can be found. It takes ${counted(bins, "bins")}.`,
  lp_solved: ({ value, items_left }) => `With fractions of bins allowed, ${short(value)} bins are needed.${
    items_left == null ? "" : ` The whole ones among them are filled, which leaves ${counted(items_left, "items")}.`}`,

  variable_set: ({ variable, value, probability, true_gains }) => (true_gains == null
    ? `A coin that says true with the probability ${short(probability)} sets ${variable} to ${value}.`
    : `${variable} is set to ${value}, as that ${numeric(true_gains) ? `satisfies a weight of ${size(true_gains, 5)} more` : "is no worse"} on average than the other choice.`),
  cluster_opened: ({ centre, facility, customers }) => `Of the facilities that the relaxation gives to ${centre}, ${facility} opens. It serves ${listed(customers)}.`,
  path_drawn: ({ path, probability, among }) => (among > 1
    ? `Among ${among} paths, ${walk(path)} is drawn, with the probability ${short(probability)}.`
    : `The relaxation sends all of this pair along ${walk(path)}, so that path is taken.`),

  moat_grown: ({ radius, tight_edge }) => `The moat around the source grows to the radius ${short(radius)}, and reaches ${tight_edge[1]} through ${tight_edge[0]}.`,
  moats_met: ({ time, edge: tight, still_active }) => `At the time ${short(time)}, the moats have paid for the edge ${edge(tight)}, so it is taken. Its component ${
    still_active ? "still has a pair to join, and grows on" : "has no pair left to join, and stops"}.`,
  edge_deleted: ({ edge: spare }) => `No pair needs the edge ${edge(spare)}, so it is dropped.`,
  potential: ({ vertex, value }) => `The dual gives ${vertex} the potential ${short(value)}${value > 0.5 ? ", which puts it on the source's side of the cut" : ""}.`,
  flow_saturated: ({ value }) => `A flow of ${short(value)} leaves no path with room from the source to the sink.`,

  tree_edge: ({ edge: taken, length }) => `The shortest spanning tree takes the edge ${edge(taken)}, of length ${short(length)}.`,
  matching_edge: ({ edge: [a, b], length }) => `${a} and ${b} each have an odd number of tree edges, so they are paired, at a distance of ${short(length)}.`,
  city_visited: ({ city }) => `The walk along the edges comes to ${city} for the first time, so the tour goes there.`,
  city_skipped: ({ city }) => `The walk comes back to ${city}, so the tour takes a short cut past it.`,
  city_added: ({ city, after, distance }) => `${city} is the nearest to the tour so far, ${short(distance)} from ${after}, so it is put in after that.`,
};
