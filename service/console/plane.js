// A program in two variables: its feasible region, and an algorithm's way through it.

import { WIDTH, canvas, dot, extent, figure, frame, polygon, polyline } from "./drawing.js";
import { numeric } from "./words.js";

const HEIGHT = Math.max(300, 0.75 * WIDTH);
const MOST_ROWS = 500;

// Gives a function that draws the state after some steps, or null where the problem is not of this kind.
export function plane(program, solution) {
  const model = halfPlanes(program);
  if (!model) return null;
  const answer = solution && (solution.x ?? model.names.map((name) => solution.values[name]));
  const home = homeView(model.sides, answer);
  return (steps) => draw(model, home, answer, steps);
}

// Each side is a·x ≤ b.
function halfPlanes({ variables, rows, sets, functions }) {
  const hasLogic = sets.length || functions.length || rows.some((row) => row.condition) || variables.some((each) => each.semicontinuous);
  if (variables.length !== 2 || rows.length > MOST_ROWS || hasLogic) return null;
  const names = variables.map(({ name }) => name);
  const ofColumns = variables.map(({ name, lower, upper }, j) => ({ variable: name, a: [1 - j, j], lower, upper }));
  const ofRows = rows.map(({ name, terms, lower, upper }) => {
    const entries = new Map(terms());
    return { row: name, a: names.map((each) => numeric(entries.get(each) ?? 0)), lower, upper };
  });
  const sides = [...ofColumns, ...ofRows].flatMap((each) =>
    [["lower", -1], ["upper", 1]].filter(([side]) => each[side] != null).map(([side, sign]) => ({
      ...each, side, a: each.a.map((entry) => sign * entry), b: sign * numeric(each[side]),
    })));
  return { names, sides, isRelaxed: variables.some(({ integer }) => integer) };
}

const corners = ([[left, right], [low, high]]) => [[left, low], [right, low], [right, high], [left, high]];

const excess = ({ a, b }, [x, y]) => a[0] * x + a[1] * y - b;

// Where a side's line crosses a convex polygon, between its corners that are kept.
function crossings(shape, side, keepInside) {
  return shape.flatMap((from, k) => {
    const to = shape[(k + 1) % shape.length];
    const [here, there] = [excess(side, from), excess(side, to)];
    const crossing = from.map((value, axis) => value + ((to[axis] - value) * here) / (here - there));
    return [...(keepInside && here <= 0 ? [from] : []), ...(here <= 0 !== there <= 0 ? [crossing] : [])];
  });
}

const region = (view, sides) => sides.reduce((shape, side) => crossings(shape, side, true), corners(view));

// Around the region's vertices, or where it has none, around where the rows meet the axes.
function homeView(sides, answer) {
  const intercepts = sides.flatMap(({ a, b }) => [[b / a[0], 0], [0, b / a[1]]]).filter((point) => point.every(Number.isFinite));
  const far = 1e4 * Math.max(1, ...intercepts.flat().map(Math.abs));
  const all = region([[-far, far], [-far, far]], sides);
  const vertices = all.filter((point) => point.every((value) => Math.abs(value) < 0.99 * far));
  const points = [...vertices, ...(vertices.length < 3 ? intercepts : []), ...(answer ? [answer] : [])];
  return [0, 1].map((axis) => extent(points.map((point) => point[axis]), vertices.length < all.length ? 0.6 : 0.18));
}

// A point at M, Seidel's number beyond all others, is shown where its ray leaves the view.
function pointOf(step, names, view) {
  const given = step.vertex ?? step.point ?? step.centre;
  const point = given && (Array.isArray(given) ? given : names.map((name) => given[name])).map(numeric);
  const ray = step.times_m?.map(numeric);
  if (!point || !ray?.some(Boolean)) return point;
  const reach = Math.min(...ray.map((rate, axis) => (rate ? (view[axis][Number(rate > 0)] - point[axis]) / rate : Infinity)));
  return point.map((value, axis) => value + 0.98 * reach * ray[axis]);
}

function outline({ centre, ellipse: [[p, q], [, r]] }) {
  const [a, b] = [Math.sqrt(p), q / Math.sqrt(p)];
  const c = Math.sqrt(Math.max(0, r - b * b));
  return Array.from({ length: 90 }, (_, k) => {
    const [u, v] = [Math.cos((k * Math.PI) / 45), Math.sin((k * Math.PI) / 45)];
    return [centre[0] + a * u, centre[1] + b * u + c * v];
  });
}

// The place on a segment that is farthest from the others, so that its name is not taken for theirs.
function clearSpot([from, to], segments) {
  const others = segments.filter((ends) => ends.length === 2 && ends[0] !== from);
  const distance = ([x, y], [[a, b], [c, d]]) => Math.abs((c - a) * (y - b) - (d - b) * (x - a)) / (Math.hypot(c - a, d - b) || 1);
  const room = (spot) => Math.min(...others.map((ends) => distance(spot, ends)));
  const spots = [0.12, 0.3, 0.5, 0.7, 0.88].map((share) => from.map((value, axis) => value + share * (to[axis] - value)));
  return spots.reduce((best, spot) => (room(spot) > room(best) ? spot : best));
}

const names = (step, side) => step.side === side.side && step.row === side.row && step.variable === side.variable;

function draw({ names: axes, sides, isRelaxed }, home, answer, steps) {
  const now = steps.at(-1) ?? {};
  const ellipses = steps.filter((step) => step.ellipse).slice(-4).map(outline);
  const path = steps.map((step) => pointOf(step, axes, home)).filter((point) => point?.length === 2 && point.every(Number.isFinite));
  const inSight = ellipses.at(-1) ?? path.slice(-1);
  const view = home.map((range, axis) => extent([...range, ...inSight.map((point) => point[axis])], 0.02));
  // Seidel's and Clarkson's algorithms know only the rows that have been violated so far.
  const violations = steps.filter((step) => step.kind === "violation");
  const arrived = sides.filter((side) => !violations.length || side.variable || violations.some((step) => names(step, side)));
  const { grid, clipped, at, labelInside } = frame(...view, HEIGHT, ...axes);
  const current = sides.filter((side) => names(now, side) || (side.row && [now.entering, now.leaving].includes(side.row)));
  const [shape, hasPath] = [region(view, arrived), path.length > 1 && !ellipses.length && !violations.length];
  const segments = sides.map((side) => crossings(corners(view), side, false).map(at));
  const lines = sides.map((side, k) => [
    polyline(current.includes(side) ? "orange" : arrived.includes(side) ? "plain" : "faint", segments[k]),
    segments[k].length === 2 && side.row && sides.length < 16 && labelInside(clearSpot(segments[k], segments), side.row),
  ]);
  const picture = canvas("The feasible region", HEIGHT, grid, clipped(
    polygon("area region", shape.map(at)),
    !shape.length && arrived.map(({ a, b }) => polygon("area barred", region(view, [{ a: a.map((entry) => -entry), b: -b }]).map(at))),
    ellipses.map((points, k) => polygon(k === ellipses.length - 1 ? "blue" : "faint", points.map(at))),
    lines,
    hasPath && [polyline("blue", path.map(at)), path.slice(-200).map((point) => dot("chosen", at(point), 3))],
    answer && dot("solution", at(answer), 5, "The solution"),
    path.length > 0 && dot("now", at(path.at(-1)), 6)));
  return figure(picture, [
    shape.length > 0 && ["area region", arrived.length < sides.length ? "Allowed by the rows met so far" : `Feasible region${isRelaxed ? ", with fractions allowed" : ""}`],
    !shape.length && ["area barred", "Ruled out by a row or a bound"],
    ["plain", "A row or a bound"],
    arrived.length < sides.length && ["faint", "A row not met yet"],
    current.length > 0 && ["orange", "Used in this step"],
    (hasPath || ellipses.length > 0) && ["blue", hasPath ? "The way so far" : "The ellipse"],
    ellipses.length > 1 && ["faint", "The ellipses before it"],
    path.length > 0 && ["dot now", ellipses.length ? "Its centre" : "The present point"],
    answer && ["dot solution", "The solution"],
  ], !shape.length && "Every point is ruled out.");
}
