// What the pictures share: a canvas, scales, axes and a legend.

import { html, svg } from "./dom.js";
import { text } from "./words.js";

// On a phone a narrower picture keeps its letters legible.
export const WIDTH = innerWidth < 520 ? 330 : 520;
export const LETTER = 7; // about the width of one
const LONGEST_LABEL = 30;

export const canvas = (label, height, ...children) =>
  svg("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": label }, children);

// Each key is the class of a shape, or a shape around (9, 7), and what it means.
export const figure = (picture, keys, caption) => html("figure", {}, picture, html("figcaption", {},
  html("ul", { class: "legend" }, keys.filter(Boolean).map(([shape, meaning]) =>
    html("li", {}, svg("svg", { viewBox: "0 0 18 14", "aria-hidden": "true" }, typeof shape === "string" ? swatch(shape) : shape), meaning))),
  caption));

function swatch(kind) {
  if (kind.startsWith("dot")) return dot(kind.slice(3), [9, 7], 5);
  return kind.startsWith("area") ? svg("rect", { class: kind, x: 1, y: 1, width: 16, height: 12 }) : polyline(kind, [[0, 7], [18, 7]]);
}

export function extent(values, padding = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return [0, 1];
  const spare = (high - low) * padding || (high > low ? 0 : Math.abs(low) / 2 || 1);
  return [low - spare, high + spare];
}

export const scale = ([low, high], [from, to]) => (value) => from + ((value - low) / (high - low)) * (to - from);

export function ticks([low, high]) {
  const rough = (high - low) / (WIDTH < 520 ? 4 : 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
  return [0, 1, 2, 3, 4, 5].map((k) => (Math.ceil(low / step) + k) * step).filter((value) => value <= high);
}

const short = (value) => (Math.abs(value) < 1e6 ? text(value, 7)
  : value.toLocaleString("en", { notation: Math.abs(value) < 1e15 ? "compact" : "scientific", maximumSignificantDigits: 6 }));

// The two scales, the grid with its numbers, and ways to keep shapes and names within the frame.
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
  function labelInside([a, b], name) {
    const reach = LETTER * Math.min(name.length, LONGEST_LABEL) / 2 + 3;
    return label([Math.max(left + reach, Math.min(a, right - reach)), Math.max(top + 14, Math.min(b, bottom - 4))], name);
  }
  return { grid, clipped, labelInside, at: ([a, b]) => [x(a), y(b)] };
}

const listed = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

export const polyline = (kind, points, ...children) => svg("polyline", { class: kind, points: listed(points) }, children);

export const polygon = (kind, points) => svg("polygon", { class: kind, points: listed(points) });

export const dot = (kind, [cx, cy], r, title) =>
  svg("circle", { class: `dot ${kind}`, cx, cy, r }, title != null && svg("title", {}, String(title)));

export const label = ([x, y], name, anchor = "middle") =>
  svg("text", { class: "label", x, y, "text-anchor": anchor }, String(name).slice(0, LONGEST_LABEL));
