// Shows the page that the address names. Leaving a page aborts its signal, which ends its polling.

import { comparePage } from "./compare.js";
import { html, notice, show } from "./dom.js";
import { jobPage } from "./job.js";
import { listPage } from "./list.js";
import { solvePage } from "./solve.js";

const main = document.querySelector("main");
let leaving = new AbortController();

function pageOf(section, id) {
  if (id && section === "compare") return comparePage;
  if (section === "jobs") return id ? jobPage : listPage;
  return solvePage;
}

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [, section, id] = location.hash.split("/");
  const fill = pageOf(section, id);
  document.querySelectorAll("nav a").forEach((link, k) => {
    link.ariaCurrent = k === Number(fill !== solvePage) ? "page" : null;
  });
  const page = html("div", { class: "stack" });
  show(main, page).focus({ preventScroll: true });
  scrollTo(0, 0);
  try {
    await fill(page, signal, encodeURIComponent(id));
  } catch (error) {
    page.prepend(notice(error.message, "error"));
    if (error.status === undefined) throw error;
  }
}

addEventListener("hashchange", route);
route();
