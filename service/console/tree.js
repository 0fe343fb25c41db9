// The branch-and-bound tree, as far as it has grown: each branch, each node's bound, and why each leaf closed.

import { scrolling, svg } from "./dom.js";
import { dot, figure, label, polyline } from "./drawing.js";
import { branchText } from "./program_steps.js";
import { text } from "./words.js";

const [COLUMN, ROW, MARGIN] = [84, 70, 62];
const MOST_NODES = 1500;
const OUTCOMES = {
  branched: ["Split in two"],
  solution: ["Closed: gave a solution", "solution"],
  pruned: ["Closed: its bound is no better", "no better"],
  infeasible: ["Closed: no point is left", "no point"],
};

export function tree(allSteps) {
  const nodes = allSteps.filter(({ kind }) => kind === "node").slice(0, MOST_NODES);
  if (!nodes.length) return null;
  const children = Map.groupBy(nodes, (node) => node.parent);
  const spots = new Map();
  let leaves = 0;
  // A leaf takes the next column, and any other node stands over the middle of its children.
  function place(node) {
    const below = (children.get(node.node) ?? []).toSorted((a, b) => a.node - b.node).map(place);
    const x = below.length ? (below[0] + below.at(-1)) / 2 : MARGIN + COLUMN * (leaves++ + 0.5);
    spots.set(node.node, [x, 24 + ROW * node.depth]);
    return x;
  }
  children.get(null).forEach(place);
  const depths = Math.max(...nodes.map(({ depth }) => depth)) + 1;
  const [width, height] = [MARGIN + COLUMN * leaves + 20, ROW * depths + 6];
  const levels = () => Array.from({ length: depths }, (_, depth) => svg("text", { x: 2, y: 28 + ROW * depth }, `Depth ${depth}`));

  function drawn(node, isLatest) {
    const [[x, y], above] = [spots.get(node.node), spots.get(node.parent)];
    const middle = above && [(x + above[0]) / 2, (y + above[1]) / 2];
    const branch = above && branchText(node.branch);
    return {
      edge: above && polyline("plain", [above, [x, y]]),
      rest: [
        above && label([middle[0] + Math.sign(x - above[0]) * 10, middle[1] + 4], branch.length > 16 ? `…${branch.slice(-15)}` : branch),
        dot(node.outcome, [x, y], isLatest ? 10 : 7, branch || "The whole problem"),
        node.bound != null && svg("text", { x: x + 13, y: y + 4 }, text(node.bound, 5)),
        OUTCOMES[node.outcome][1] && svg("text", { x, y: y + 24, "text-anchor": "middle", class: node.outcome }, OUTCOMES[node.outcome][1]),
      ],
    };
  }

  return (steps) => {
    const shown = nodes.filter(({ seq }) => seq <= steps.at(-1).seq);
    const parts = shown.map((node) => drawn(node, node === shown.at(-1)));
    const [x, y] = spots.get((shown.at(-1) ?? nodes[0]).node);
    const picture = svg("svg", { class: "tree", width, height, role: "img", "aria-label": "The branch-and-bound tree" },
      levels(), parts.map(({ edge }) => edge), parts.map(({ rest }) => rest), !shown.length && label([x, y + 4], "Still at the root"));
    const view = scrolling("The tree", picture);
    // It has a size only once it is on the page.
    requestAnimationFrame(() => view.scrollTo(x - view.clientWidth / 2, y - view.clientHeight / 2));
    return figure(view, Object.entries(OUTCOMES).map(([outcome, [meaning]]) => [`dot ${outcome}`, meaning]),
      `The number beside a node is its bound, and a line shows what its branch demands.${nodes.length === MOST_NODES ? ` The first ${MOST_NODES} nodes are drawn.` : ""}`);
  };
}
