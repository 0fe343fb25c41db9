// What the pictures share: a canvas, scales and axes.

import { svg, text } from "./dom.js";

export const WIDTH = 520;

export const canvas = (label, height, ...children) =>
  svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label }, children);

export function extent(values, padding = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return [0, 1];
  const spare = (high - low) * padding || (high > low ? 0 : Math.abs(low) / 2 || 1);
  return [low - spare, high + spare];
}

export const scale = ([low, high], [from, to]) => (value) => from + ((value - low) / (high - low)) * (to - from);

export function ticks([low, high]) {
  const rough = (high - low) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
  return [0, 1, 2, 3, 4, 5].map((k) => (Math.ceil(low / step) + k) * step).filter((value) => value <= high);
}

const short = (value) => (Math.abs(value) >= 1e7 ? Number(value.toPrecision(4)).toExponential() : text(value, 7));

// The two scales, the grid with its numbers, and a way to cut shapes off at the frame.
export function frame(xs, ys, height, xLabel, yLabel = "") {
  const [left, right, top, bottom] = [64, WIDTH - 14, 22, height - 38];
  const [x, y] = [scale(xs, [left, right]), scale(ys, [bottom, top])];
  const grid = [
    ticks(xs).map((value) => svg("text", { x: x(value), y: bottom + 16, "text-anchor": "middle" }, short(value))),
    ticks(ys).map((value) => svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, short(value))),
    svg("rect", { class: "faint", x: left, y: top, width: right - left, height: bottom - top }),
    svg("text", { class: "label", x: right, y: height - 3, "text-anchor": "end" }, xLabel),
    svg("text", { class: "label", x: left, y: 13 }, yLabel),
  ];
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  const clipped = (...shapes) => svg("svg", { ...box, viewBox: Object.values(box).join(" ") }, shapes);
  return { grid, clipped, at: ([a, b]) => [x(a), y(b)] };
}

const listed = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

export const polyline = (kind, points, ...children) => svg("polyline", { class: kind, points: listed(points) }, children);

export const polygon = (kind, points) => svg("polygon", { class: kind, points: listed(points) });

export const dot = (kind, [cx, cy], r, title) =>
  svg("circle", { class: `dot ${kind}`, cx, cy, r }, title != null && svg("title", {}, String(title)));

export const label = ([x, y], name, anchor = "middle") =>
  svg("text", { class: "label", x, y, "text-anchor": anchor }, String(name).slice(0, 24));
