// The objective and the bound over time, with who found each.

import { svg } from "./dom.js";
import { canvas, extent, figure, frame, polyline } from "./drawing.js";
import { duration, solverName, text } from "./words.js";

const HEIGHT = 260;
// Outlines around (0, 0), one for each solver.
const MARKS = ["M-4-4H4V4H-4Z", "M0-6L5 4H-5Z", "M0-6L6 0L0 6L-6 0Z", "M-4 0A4 4 0 0 0 4 0A4 4 0 0 0-4 0", "M0 6L5-4H-5Z", "M-2-6H2V-2H6V2H2V6H-2V2H-6V-2H-2Z"];
const SERIES = [["objective", "found_by", "blue", "Best solution so far"], ["bound", "bound_by", "orange", "Bound: nothing is better"]];

// Each change of one of the two, as a time, a value and a solver. An event that names none is of the algorithm at work.
function changes(events, field, credit, algorithm) {
  const points = [];
  for (const event of events) {
    if (event.kind === "algorithm") algorithm = event.name;
    if (!["progress", "end"].includes(event.kind) || event[field] == null || event[field] === points.at(-1)?.[1]) continue;
    points.push([event.seconds, event[field], solverName((event[credit] ?? algorithm).replace(/^proof$/, "branch_and_bound"))]);
  }
  return points;
}

export function chart(events, job, now) {
  const series = SERIES.map(([field, credit]) => changes(events, field, credit, job.algorithm));
  const end = Math.max(now, events.findLast((event) => event.seconds).seconds);
  const solvers = [...new Set(series.flat().map(([, , solver]) => solver))];
  // The first values are often far off, and would flatten all that follows.
  const settled = series.flatMap((points) => points.slice(points.length > 4 ? 1 : 0).map(([, value]) => value));
  const { grid, clipped, at } = frame([0, end * 1.04], extent(settled, 0.1), HEIGHT, "Seconds", "Objective");
  const stairs = (points) => points.flatMap(([time, value], k) => [[time, value], [points[k + 1]?.[0] ?? end, value]]).map(at);
  const mark = (solver, colour, spot, title) =>
    svg("path", { class: `mark ${colour}`, d: MARKS[solvers.indexOf(solver) % MARKS.length], transform: `translate(${spot})` }, title && svg("title", {}, title));
  const lines = series.map((points, k) => [
    polyline(SERIES[k][2], stairs(points)),
    points.filter((point, position) => points.length < 40 || point[2] !== points[position - 1]?.[2] || position === points.length - 1)
      .map(([time, value, solver]) => mark(solver, SERIES[k][2], at([time, value]), `${solver}: ${text(value, 7)} after ${duration(time)}`)),
  ]);
  return figure(canvas("Objective and bound over time", HEIGHT, grid, clipped(lines.toReversed())), [
    ...SERIES.map(([, , colour, meaning], k) => series[k].length > 0 && [colour, meaning]),
    ...solvers.map((solver) => [mark(solver, "plain", [9, 7]), `By ${solver}`]),
  ]);
}
