// A picture of a classic problem: with its solution, or with what an algorithm has done so far.

import { svg } from "./dom.js";
import { WIDTH, canvas, dot, extent, figure, frame, label, scale, ticks } from "./drawing.js";
import { text } from "./words.js";

const HEIGHT = Math.max(300, 0.73 * WIDTH);
const MOST_VERTICES = 200;
const MOST_BARS = 120;
const MOST_LABELS = 30;
const COLOURS = ["#2563c9", "#16806b", "#b95400", "#7c4dbd", "#b5336b", "#52667f"];

// For each kind of bars: its title, what runs along it, what a block is, and what its row is.
const BARS = {
  bin_packing: ["The bins", "Size", "An item", "Bin"],
  makespan: ["The schedule", "Time", "A job", "Machine"],
  knapsack: ["The knapsack", "Weight", "An item that is taken", ""],
};
// What the blue lines or the filled vertices of a solution are.
const CHOSEN = {
  tsp: "The tour", matching: "Matched", shortest_path: "The path", steiner_forest: "The forest", max_flow: "Carries flow",
  congestion_routing: "Used by a path", vertex_cover: "In the cover", independent_set: "In the set", feedback_vertex_set: "Removed",
};

const neighbours = (list) => list.slice(1).map((each, k) => [list[k], each]);

export function solutionPicture(problem, solution) {
  if (solution.values) return null;
  if (solution.bins) return bars(problem, solution.bins.map((items, k) => [k + 1, items]), problem.items);
  if (solution.machines) return bars(problem, Object.entries(solution.machines), problem.jobs);
  if (solution.items) {
    const weights = Object.fromEntries(solution.items.map((name) => [name, problem.items[name].weight]));
    return bars(problem, [["", solution.items]], weights);
  }
  const walks = solution.paths ?? [solution.path ?? (solution.tour ? [...solution.tour, solution.tour[0]] : [])];
  const edges = solution.edges ?? solution.flows ?? walks.flatMap(neighbours);
  return network(problem)?.({ edges, vertices: solution.vertices, marked: solution.cut }, CHOSEN[problem.type], "The least cut");
}

export function stepPicture(problem) {
  if (problem.type === "bin_packing" || problem.type === "makespan") {
    return (steps) => {
      const placed = Map.groupBy(steps.filter(({ kind }) => kind.endsWith("_placed")), (step) => step.machine ?? step.bin + 1);
      const rows = [...placed].map(([name, each]) => [name, each.map((step) => step.job ?? step.item)]);
      return rows.length > 0 && bars(problem, rows, problem.jobs ?? problem.items);
    };
  }
  const draw = network(problem);
  const edgeOf = (step) => step.edge ?? step.tight_edge ?? (step.after != null ? [step.after, step.city] : step.element);
  return draw && ((steps) => {
    const now = steps.at(-1);
    const deleted = new Set(steps.filter(({ kind }) => kind === "edge_deleted").map(({ edge }) => String(edge)));
    const kept = problem.type === "matching" ? [] : steps.map(edgeOf).filter((edge) => edge && !deleted.has(String(edge)));
    const visited = steps.filter(({ kind }) => kind === "city_visited").map(({ city }) => city);
    const walk = now.cycle ? [...now.cycle, now.cycle[0]] : now.path ?? visited;
    const marked = [...neighbours(walk), edgeOf(now), now.matched_edge].filter(Boolean);
    return draw({ edges: kept, vertices: steps.map((step) => step.set ?? step.vertex).filter((name) => name != null), marked }, "Taken so far", "This step");
  });
}

function bars({ type, capacity }, rows, sizes) {
  const [title, along, block, across] = BARS[type];
  const count = rows.reduce((sum, [, items]) => sum + items.length, 0);
  if (!rows.length || rows.length > MOST_BARS || count > 5000) return null;
  const loads = rows.map(([, items]) => items.reduce((sum, name) => sum + sizes[name], 0));
  const [full, pitch] = [capacity ?? Math.max(...loads), Math.min(40, HEIGHT / rows.length)];
  const left = Math.min(110, 12 + 7.5 * Math.max(across.length, ...rows.map(([name]) => String(name).length)));
  const x = scale([0, full || 1], [left, WIDTH - 45]);
  const bottom = 20 + pitch * rows.length;
  const axes = [
    ticks([0, full || 1]).map((value) => svg("text", { x: x(value), y: bottom + 12, "text-anchor": "middle" }, text(value, 6))),
    label([x(full || 1), bottom + 30], along, "end"), label([left - 6, 12], across, "end"), label([WIDTH - 39, 12], "Load", "start"),
  ];
  const picture = canvas(title, bottom + 36, axes, rows.map(([name, items], k) => {
    const [y, height] = [20 + k * pitch, pitch * 0.85];
    const caption = (at, content, anchor, kind) =>
      pitch > 14 && svg("text", { x: at, y: y + height / 2 + 4, "text-anchor": anchor, class: kind }, String(content));
    let used = 0;
    return [
      svg("rect", { class: "faint", x: left, y, width: x(full) - left, height, rx: 3 }),
      items.map((item, position) => {
        const [from, to] = [x(used), x((used += sizes[item]))];
        const shape = { x: from, y, width: Math.max(0.5, to - from - 1), height, rx: 3, fill: COLOURS[(k + position) % COLOURS.length] };
        const fits = to - from > 8 * String(item).length;
        return [svg("rect", shape, svg("title", {}, `${item}: ${sizes[item]}`)), fits && caption((from + to) / 2, item, "middle", "inside")];
      }),
      caption(left - 6, String(name).slice(0, 14), "end"),
      caption(x(full) + 6, text(loads[k], 4), "start"),
    ];
  }));
  const sample = svg("rect", { x: 1, y: 1, width: 16, height: 12, rx: 2, fill: COLOURS[0] });
  return figure(picture, [[sample, block], ["area faint", capacity ? "The capacity" : "Until the last job ends"]]);
}

// Gives a function that draws the graph or the cities with some parts chosen, or null where there is no such picture.
function network(problem) {
  const names = problem.edges && (Array.isArray(problem.vertices) ? problem.vertices.map(String) : Object.keys(problem.vertices));
  if (!problem.metric && !(names?.length <= MOST_VERTICES && problem.edges.length <= 10 * MOST_VERTICES)) return null;
  const onGlobe = ["great_circle", "geo"].includes(problem.metric);
  const points = problem.metric
    ? Object.entries(problem.cities).map(([name, [a, b]]) => [name, onGlobe ? [b, a] : [a, b]])
    : springLayout(names, problem.edges);
  if (points.length > 20_000) return null;
  const axes = onGlobe ? ["Longitude", "Latitude"] : ["x", "y"];
  const { spots, grid } = fitted(points, problem.metric && axes);
  const ends = [problem.source, problem.target, problem.sink, ...(problem.pairs ?? []).flat()].filter((name) => name != null);
  const radius = spots.size > 300 ? 0 : spots.size > MOST_LABELS ? 3 : 7;

  return ({ edges, vertices = [], marked = [] }, taken, special) => {
    const [chosen, terminals] = [vertices, ends].map((names) => new Set(names.map(String)));
    const lines = (kind, listed) => svg("path", {
      class: kind,
      style: radius ? null : "stroke-width: 1",
      d: listed.map(([a, b]) => `M${spots.get(String(a))}L${spots.get(String(b))}`).join(""),
    });
    const picture = canvas(problem.metric ? "The tour" : "The graph", HEIGHT, grid,
      lines("plain", problem.edges ?? []), lines("blue", edges), lines("orange", marked),
      radius > 0 && [...spots].map(([name, spot]) => [
        dot(terminals.has(name) ? "solution" : chosen.has(name) ? "chosen" : "", spot, radius, name),
        spots.size <= MOST_LABELS && label([spot[0], spot[1] - 12], name),
      ]));
    return figure(picture, [
      radius > 0 && ["dot", problem.metric ? "A city" : "A vertex"],
      problem.edges && ["plain", "An edge"],
      ends.length > 0 && ["dot solution", "To be joined"],
      vertices.length > 0 && ["dot chosen", taken],
      edges.length > 0 && ["blue", taken],
      marked.length > 0 && ["orange", special],
    ], !problem.metric && "The places of the vertices have no meaning.");
  };
}

// At one scale for both axes, which are drawn if they have names.
function fitted(points, axes) {
  const [xs, ys] = [0, 1].map((axis) => extent(points.map(([, point]) => point[axis]), 0.12));
  const room = axes ? [WIDTH - 78, HEIGHT - 60] : [WIDTH - 20, HEIGHT - 10];
  const zoom = Math.min(room[0] / (xs[1] - xs[0]), room[1] / (ys[1] - ys[0]));
  const view = [xs, ys].map(([low, high], axis) => [-1, 1].map((way) => (low + high + (way * room[axis]) / zoom) / 2));
  const [x, y] = [scale(view[0], [10, WIDTH - 10]), scale(view[1], [HEIGHT - 5, 5])];
  const { grid, at } = axes ? frame(...view, HEIGHT, ...axes) : { at: ([a, b]) => [x(a), y(b)] };
  return { grid, spots: new Map(points.map(([name, point]) => [name, at(point)])) };
}

// Fruchterman and Reingold's: vertices repel, edges pull, and the steps shrink.
function springLayout(names, edges) {
  const spots = new Map(names.map((name, k) => [name, [Math.cos(2.4 * k), Math.sin(2.4 * k)].map((unit) => unit * Math.sqrt(k + 1))]));
  for (let stride = 1.5; stride > 0.01; stride *= 0.97) {
    const forces = new Map([...spots.values()].map((spot) => [spot, spot.map((value) => -0.1 * value)]));
    function push(from, to, strength) {
      const [dx, dy] = [from[0] - to[0], from[1] - to[1]];
      const size = strength(Math.hypot(dx, dy) + 1e-3);
      forces.get(from)[0] += dx * size;
      forces.get(from)[1] += dy * size;
    }
    for (const from of forces.keys()) for (const to of forces.keys()) push(from, to, (distance) => distance ** -2);
    for (const edge of edges) {
      const [a, b] = edge.slice(0, 2).map((name) => spots.get(String(name)));
      push(a, b, (distance) => -distance);
      push(b, a, (distance) => -distance);
    }
    for (const [spot, force] of forces) {
      force.forEach((value, axis) => (spot[axis] += value * Math.min(0.2, stride / Math.hypot(...force))));
    }
  }
  return [...spots];
}
