// The page that submits a model. It is built once, so that the model is still there on the way back.

import { call, json } from "./api.js";
import { choices } from "./choices.js";
import { button, html, notice, options, show } from "./dom.js";
import { editor } from "./editor.js";

const LARGEST_SHOWN = 1_000_000; // bytes; a larger file is sent as it is
let form = null;

export async function solvePage(page) {
  document.title = "Solve · Farkas";
  form ??= build(...(await Promise.all([json("v1/algorithms"), json("console/examples/")])));
  show(page, html("h1", {}, "Solve a problem"), form);
}

function build(catalogue, exampleNames) {
  let attached = null;
  const menu = choices(catalogue.problem_types);
  const messages = html("div");
  const model = editor(() => {
    attached = null;
    examples.selectedIndex = 0;
    show(messages);
    menu.describe(model.text);
  });
  const examples = html("select", { onchange: loadExample }, html("option", { value: "" }, "Choose…"), options(exampleNames));
  const picker = html("input", { type: "file", hidden: true, onchange: () => open(picker.files[0]) });
  const submit = html("button", { class: "primary", title: "Ctrl+Enter" }, "Solve");

  function use(text, file = null) {
    [model.text, attached] = [text, file];
    show(messages, file && notice(`${file.name} (${file.size.toLocaleString()} bytes) will be sent as it is.`));
    menu.describe(text, true);
  }

  async function loadExample() {
    if (examples.value) use(await (await call(`console/examples/${examples.value}`)).text());
  }

  async function open(file) {
    if (!file) return;
    const text = file.size <= LARGEST_SHOWN ? await file.text() : "\0";
    examples.selectedIndex = 0;
    if (/[\0\ufffd]/.test(text)) use("", file);
    else use(text);
  }

  function explain(error) {
    const faults = error.errors?.length ? error.errors : [{ detail: error.message }];
    const lines = faults.map(model.lineOf);
    show(messages, faults.map((fault, k) => {
      const place = fault.pointer || fault.parameter || (!lines[k] && fault.line && `Line ${fault.line}`);
      const jump = lines[k] && button(`Line ${lines[k]}`, () => model.pointAt(lines[k]));
      return notice([jump, place && `${place}: `, fault.detail], "error");
    }));
    messages.scrollIntoView({ block: "nearest" });
    if (lines[0]) model.pointAt(lines[0]);
  }

  async function send(event) {
    event.preventDefault();
    submit.disabled = true;
    try {
      const job = await json(`v1/jobs?${menu.query()}`, { method: "POST", body: attached ?? model.text });
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      explain(error);
    } finally {
      submit.disabled = false;
    }
  }

  function drag(event) {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    model.element.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") open(event.dataTransfer.files[0]);
  }

  const onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && send(event);
  const sources = html("div", { class: "row ends" },
    html("label", { class: "grow" }, "Example", examples), button("Open a file", () => picker.click()), picker);
  return html("form", { class: "with-side", onsubmit: send, onkeydown, ondragover: drag, ondragleave: drag, ondrop: drag },
    html("div", { class: "card stack" }, sources, model.element, messages),
    html("div", { class: "card stack" }, menu.element, submit));
}
