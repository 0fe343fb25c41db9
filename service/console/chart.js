// The objective and the bound over time.

import { html } from "./dom.js";
import { canvas, extent, frame, polyline } from "./drawing.js";

const HEIGHT = 260;

export function chart(events, now) {
  const end = Math.max(now, events.at(-1).seconds);
  const series = ["objective", "bound"].map((name) =>
    events.filter((event) => event[name] != null).map((event) => [event.seconds, event[name]]));
  // The first values are often far off, and would flatten all that follows.
  const settled = series.flatMap((points) => points.slice(points.length > 2 ? 1 : 0).map(([, value]) => value));
  const { grid, clipped, at } = frame([0, end * 1.02], extent(settled, 0.1), HEIGHT, "seconds");
  const stairs = (points) =>
    points.flatMap(([time, value], k) => [[time, value], [points[k + 1]?.[0] ?? end, value]]).map(at);
  return [
    canvas("Objective and bound over time", HEIGHT, grid,
      clipped(polyline("orange", stairs(series[1])), polyline("blue", stairs(series[0])))),
    html("small", {}, ["objective", "bound"].map((name) => html("span", { class: `key ${name}` }, name))),
  ];
}
