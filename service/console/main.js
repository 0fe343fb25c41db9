// Shows the page that the address names. Leaving a page aborts its signal, which ends its polling.

import { html, notice, show } from "./dom.js";
import { jobPage } from "./job.js";
import { listPage } from "./list.js";
import { solvePage } from "./solve.js";

const main = document.querySelector("main");
let leaving = new AbortController();

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [, section, id] = location.hash.split("/");
  const inJobs = section === "jobs";
  document.querySelectorAll("nav a").forEach((link, k) => {
    link.ariaCurrent = k === Number(inJobs) ? "page" : null;
  });
  const page = html("div", { class: "stack" });
  show(main, page).focus();
  try {
    await (inJobs ? (id ? jobPage(page, encodeURIComponent(id), signal) : listPage(page, signal)) : solvePage(page));
  } catch (error) {
    page.prepend(notice(error.message, "error"));
    if (error.status === undefined) throw error;
  }
}

addEventListener("hashchange", route);
route();
