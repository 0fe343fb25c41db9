// The caller's jobs, newest first.

import { json } from "./api.js";
import { badge, button, html, options, pause, show, table } from "./dom.js";
import { text, typeName } from "./words.js";

const STATES = ["all", "queued", "running", "done", "cancelled", "failed"];

export async function listPage(page, signal) {
  document.title = "Jobs · Farkas";
  const cursors = [];
  const filter = html("select", { "aria-label": "State", onchange: () => turn(() => (cursors.length = 0)) }, options(STATES));
  const newer = button("Newer", () => turn(() => cursors.pop()));
  const older = button("Older", () => turn(() => cursors.push(shown.next)));
  const content = html("div", { class: "card" });
  let shown = null;

  function turn(change) {
    change();
    return refresh();
  }

  async function refresh() {
    const query = new URLSearchParams({ limit: 25 });
    if (filter.value !== "all") query.set("state", filter.value);
    if (cursors.length) query.set("cursor", cursors.at(-1));
    const listing = await json(`v1/jobs?${query}`);
    [newer.disabled, older.disabled] = [!cursors.length, !listing.next];
    if (JSON.stringify(listing) === JSON.stringify(shown)) return;
    shown = listing;
    const focused = content.contains(document.activeElement) && document.activeElement.hash;
    show(content, listing.jobs.length ? jobTable(listing.jobs) : ["No jobs here. ", html("a", { href: "#/" }, "Solve a problem.")]);
    [...content.querySelectorAll("a")].find((link) => link.hash === focused)?.focus();
  }

  show(page, html("div", { class: "row" }, html("h1", { class: "grow" }, "Jobs"), filter), content, html("div", { class: "row" }, newer, older));
  while (!signal.aborted) {
    await refresh().catch((error) => {
      if (!shown || !error.passes) throw error;
    });
    await pause(2000);
  }
}

const jobTable = (jobs) => table(
  ["Job", "Type", "Algorithm", "Status", "Objective", "Submitted"],
  jobs.map((job) => [
    html("a", { href: `#/jobs/${job.id}` }, job.name ?? html("code", {}, job.id.slice(0, 8))),
    typeName(job.type), job.algorithm, badge(job), text(job.result?.objective), new Date(job.created_at).toLocaleString(),
  ]),
  ["wrap", "wide-only", "wide-only", "", "number", "wide-only"]);
