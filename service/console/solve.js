// The page that submits a model. It is built once, so that the model is still there on the way back.

import { call, json } from "./api.js";
import { choices } from "./choices.js";
import { button, html, notice, onControlEnter, options, show } from "./dom.js";
import { editor } from "./editor.js";
import { capital, sized, typeName, withArticle } from "./words.js";

export const LARGEST_SHOWN = 1_000_000; // bytes; a larger file is sent as it is
const LARGEST_VALIDATED = 20_000_000;
const TYPING_PAUSE = 350; // milliseconds
const GALLERY = [
  ["Brewery", "brewery.txt", "A textbook linear program in two variables"],
  ["Diet", "diet.txt", "The cheapest food that meets a day's needs"],
  ["Overbooked", "overbooked.lp", "A plan that cannot be met, and what to change"],
  ["Crates", "crates.lp", "Yes-or-no choices, which need a search"],
  ["Knapsack", "knapsack.json", "The most valuable items that fit"],
  ["Tour", "tsp.json", "The shortest round trip through ten places"],
];

// By id, the text that each job of this tab was typed as.
export const typedAs = new Map();
let building = null;

async function form() {
  building ??= Promise.all([json("v1/algorithms"), json("console/examples/")]).then((found) => build(...found));
  return building.catch((error) => {
    building = null;
    throw error;
  });
}

export async function solvePage(page) {
  document.title = "Solve · Farkas";
  show(page, html("h1", {}, "Solve a problem"), (await form()).element);
}

// A text that is there already keeps its choices.
export async function edit(text, name) {
  const { use, holds } = await form();
  if (!holds(text)) use(text, name);
  location.hash = "#/";
}

async function build(catalogue, exampleNames) {
  let [attached, loaded, timer, validating] = [null, null, null, new AbortController()];
  const menu = choices(catalogue.problem_types, () => validateSoon());
  const messages = html("div", { id: "reading", class: "messages", "aria-live": "polite" });
  const model = editor(() => {
    // The name of an example or a file does not pass to a text that has replaced it.
    if (name.value === loaded.title && (attached || !model.text.startsWith(loaded.text.slice(0, 30)))) name.value = "";
    attached = null;
    choose(null);
    validateSoon();
  });
  const name = html("input", { type: "text", maxlength: 200, placeholder: "Optional" });
  const gallery = GALLERY.map(([title, file, about]) =>
    button([html("strong", {}, title), html("small", {}, about)], () => loadExample(file, title), { value: file, "aria-pressed": "false" }));
  const others = exampleNames.filter((file) => !GALLERY.some((each) => each[1] === file));
  const examples = html("select", { "aria-label": "More examples", class: "more", onchange: () => examples.value && loadExample(examples.value, examples.value) },
    html("option", { value: "" }, "More examples…"), options(others));
  const picker = html("input", { type: "file", hidden: true, onchange: () => open(picker.files[0]) });
  const submit = html("button", { class: "primary", "aria-keyshortcuts": "Control+Enter" }, "Solve");

  function choose(file) {
    for (const each of gallery) each.ariaPressed = each.value === file;
    examples.value = others.includes(file) ? file : "";
  }

  function use(text, title, file = null) {
    [model.text, name.value, attached] = [text, (title ?? "").slice(0, 200), file];
    loaded = { text, title: name.value };
    choose(null);
    menu.reset();
    validateSoon(0);
  }

  async function loadExample(file, title) {
    use(await (await call(`console/examples/${file}`)).text(), title);
    choose(file);
  }

  async function open(file) {
    if (!file) return;
    const text = file.size <= LARGEST_SHOWN ? await file.text() : "\0";
    if (/[\0\ufffd]/.test(text)) use("", file.name, file);
    else use(text, file.name);
    picker.value = "";
  }

  function validateSoon(pause = TYPING_PAUSE) {
    clearTimeout(timer);
    validating.abort();
    timer = setTimeout(validate, pause);
  }

  async function validate() {
    const { signal } = (validating = new AbortController());
    const aboutFile = attached && html("p", { class: "dim" }, `${attached.name} (${attached.size.toLocaleString("en")} bytes) will be sent as it is.`);
    if (attached ? attached.size > LARGEST_VALIDATED : !model.text.trim()) return show(messages, aboutFile);
    try {
      const read = await json(`v1/validate?${menu.readingQuery()}`, { method: "POST", body: attached ?? model.text, signal, isUnasked: true });
      if (signal.aborted) return;
      menu.wasReadAs(read.type);
      model.mark(null);
      const summary = html("p", { class: "good" }, `Read as ${withArticle(typeName(read.type))} with ${sized(read.sizes)}.`);
      show(messages, aboutFile, summary, read.warnings.map((each) => notice(capital(each))));
    } catch (error) {
      if (!signal.aborted) show(messages, aboutFile, [413, 422].includes(error.status) && faultsOf(error, false));
    }
  }

  // While the user types, the caret stays where it is.
  function faultsOf(error, isUrgent) {
    const faults = error.errors?.length ? error.errors : [{ detail: error.message }];
    const places = faults.map(model.placeOf);
    menu.wasRefusedFor(faults.map((fault) => fault.parameter).filter(Boolean));
    if (places[0]) (isUrgent ? model.goTo : model.mark)(places[0]);
    return faults.map((fault, k) => {
      const where = fault.pointer || fault.parameter || (!places[k] && fault.line && `Line ${fault.line}`);
      const jump = places[k] && button(`Line ${places[k].line}${places[k].column ? `, column ${places[k].column}` : ""}`, () => model.goTo(places[k]));
      return html("p", { class: "notice error", role: isUrgent && "alert" }, jump, where && `${where}: `, fault.detail);
    });
  }

  async function send(event) {
    event.preventDefault();
    if (submit.ariaDisabled) return;
    submit.ariaDisabled = true;
    const query = menu.query();
    if (name.value.trim()) query.set("name", name.value.trim());
    try {
      const job = await json(`v1/jobs?${query}`, { method: "POST", body: attached ?? model.text });
      if (!attached) typedAs.set(job.id, model.text);
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      clearTimeout(timer);
      validating.abort();
      show(messages, faultsOf(error, true)).scrollIntoView({ block: "nearest" });
    } finally {
      submit.ariaDisabled = null;
    }
  }

  function drag(event) {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    model.element.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") open(event.dataTransfer.files[0]);
  }

  await loadExample(GALLERY[0][1], GALLERY[0][0]);
  const sources = html("div", { class: "row" },
    submit, html("small", { class: "grow wide-only" }, "or press Ctrl+Enter"), examples, button("Open a file", () => picker.click()), picker);
  const element = html("form", { class: "stack", onsubmit: send, onkeydown: onControlEnter(send), ondragover: drag, ondragleave: drag, ondrop: drag },
    html("div", { class: "gallery", role: "group", "aria-label": "Gallery" }, gallery),
    html("div", { class: "with-side" },
      html("div", { class: "card stack" }, model.element, messages, sources),
      html("div", { class: "card stack" }, html("label", {}, "Name", name), menu.element)));
  return { element, use, holds: (text) => text === model.text };
}
