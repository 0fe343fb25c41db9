// The branch-and-bound tree, as far as it has grown.

import { html, text } from "./dom.js";
import { WIDTH, canvas, dot, extent, label, polyline, scale } from "./drawing.js";

const HEIGHT = 360;
const MOST_NODES = 1500;

export function tree(allSteps) {
  const nodes = allSteps.filter(({ kind }) => kind === "node").slice(0, MOST_NODES);
  if (!nodes.length) return null;
  const children = Map.groupBy(nodes, (node) => node.parent);
  const across = new Map();
  let leaves = 0;
  // A leaf takes the next column, and any other node stands over the middle of its children.
  function place(node) {
    const below = (children.get(node.node) ?? []).map(place);
    across.set(node.node, below.length ? (below[0] + below.at(-1)) / 2 : leaves++);
    return across.get(node.node);
  }
  children.get(null).forEach(place);
  const x = scale(extent(across.values()), [45, WIDTH - 45]);
  const y = scale([0, Math.max(3, ...nodes.map(({ depth }) => depth))], [20, HEIGHT - 30]);
  const spots = new Map(nodes.map((node) => [node.node, [x(across.get(node.node) ?? 0), y(node.depth)]]));
  const radius = Math.max(2, Math.min(8, 200 / leaves));

  return (steps) => {
    const shown = nodes.filter(({ seq }) => seq <= steps.at(-1).seq);
    const latest = shown.at(-1);
    const [left, top] = latest ? spots.get(latest.node) : [];
    return [
      canvas("The branch-and-bound tree", HEIGHT,
        shown.map(({ node, parent }) => spots.has(parent) && polyline("plain", [spots.get(parent), spots.get(node)])),
        shown.map((node) => dot(node.outcome, spots.get(node.node), node === latest ? radius + 3 : radius, text(node.branch ?? "root"))),
        latest ? label([left, top + radius + 18], text(latest.bound, 6)) : label([WIDTH / 2, 40], "Still at the root")),
      html("small", {}, ["branched", "solution", "pruned", "infeasible"].map((name) => html("span", { class: `key ${name}` }, name)),
        nodes.length === MOST_NODES && ` The first ${MOST_NODES} nodes are drawn.`),
    ];
  };
}
