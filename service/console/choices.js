// The type, the algorithm and its options, as the catalogue offers them.

import { html, options, show } from "./dom.js";
import { titled } from "./words.js";

const WITHOUT_STEPS = ["auto", "highs", "scip", "cp_sat", "interior_point", "ilp"];
const IN_VIEW = ["time_limit", "exact", "epsilon", "derandomize", "pivot_rule", "bounding"];
const CAPTIONS = { time_limit: "Time limit, in seconds", exact: "Exact: prove it, in fractions" };
const FILE_PARAMETERS = { shortest_path: ["source", "target"], max_flow: ["source", "sink"], steiner_forest: ["terminals"] };
const FROM_CONTENT = "From the content";

// `onchange` is told of each choice that bears on how the model is read.
export function choices(catalogue, onchange) {
  const type = html("select", {}, options([FROM_CONTENT, ...Object.keys(catalogue)]));
  const algorithm = html("select", { onchange: offerOptions });
  const [about, ofFile, fields] = [html("small"), html("div", { class: "stack", oninput: onchange }), html("div", { class: "stack" })];
  const more = html("div", { class: "stack" });
  const [chosen, asked] = [{}, new Set()];
  let [readAs, offeredFor] = [null, null];

  // A model that has not been read yet may be linear or integer.
  const likelyTypes = () => (type.value !== FROM_CONTENT ? [type.value] : readAs ? [readAs] : ["lp", "milp"]);
  const algorithms = () => likelyTypes().flatMap((each) => catalogue[each].algorithms);
  const entry = () => algorithms().find(({ name }) => name === algorithm.value);

  function offerAlgorithms() {
    if (offeredFor === (offeredFor = String(likelyTypes()))) return;
    const names = [...new Set(algorithms().map(({ name }) => name))];
    const previous = algorithm.value;
    show(algorithm, options(names)).value = names.includes(previous) ? previous : "auto";
    offerOptions();
  }

  function offerOptions() {
    const { name, summary, guarantee, options: schemas } = entry();
    about.textContent = `${summary} Guarantee: ${guarantee}`;
    // Whoever picks an algorithm by name wants to watch it.
    const suggested = { trace: WITHOUT_STEPS.includes(name) ? "progress" : "steps" };
    const all = Object.entries(schemas).map(([option, schema]) => [option, field(option, schema, suggested[option])]);
    const among = (inView) => all.filter(([option]) => IN_VIEW.includes(option) === inView).map(([, each]) => each);
    show(fields, among(true));
    show(more, among(false));
  }

  function askFor(names) {
    for (const name of names.filter((each) => !asked.has(each))) {
      asked.add(name);
      ofFile.append(field(name, {}));
    }
  }

  function forgetFile() {
    for (const name of asked) delete chosen[name];
    asked.clear();
    show(ofFile);
  }

  function field(name, schema, suggested) {
    const isTick = schema.type === "boolean";
    const input = schema.enum
      ? html("select", {}, options(schema.enum))
      : html("input", { type: isTick ? "checkbox" : "text", placeholder: isTick ? null : schema.default });
    const property = isTick ? "checked" : "value";
    input[property] = chosen[name] ?? suggested ?? (schema.enum || isTick ? schema.default : "");
    Object.assign(input, { name, oninput: () => (chosen[name] = input[property]), onchange: name === "exact" ? onchange : null });
    input.dataset.default = schema.default ?? "";
    const caption = CAPTIONS[name] ?? titled(name);
    const attributes = { class: isTick && "tick", title: schema.description };
    return html("label", attributes, isTick ? [input, caption] : [caption, input]);
  }

  // A default is left out, so that the model's own algorithm and options stand.
  function queryOf(inputs) {
    const query = new URLSearchParams(type.value === FROM_CONTENT ? {} : { type: type.value });
    for (const input of inputs) {
      const value = input.type === "checkbox" ? String(input.checked) : input.value.trim();
      if (value && value !== input.dataset.default) query.set(input.name, value);
    }
    return query;
  }

  type.addEventListener("change", () => {
    forgetFile();
    askFor(FILE_PARAMETERS[type.value] ?? []);
    offerAlgorithms();
    onchange();
  });
  offerAlgorithms();
  const element = html("div", { class: "stack" },
    html("label", {}, "Problem type", type), ofFile, html("label", {}, "Algorithm", algorithm), about, fields,
    html("details", {}, html("summary", {}, "More options"), more));
  return {
    element,
    // For another model.
    reset() {
      [type.value, readAs] = [FROM_CONTENT, null];
      forgetFile();
      offerAlgorithms();
    },
    wasReadAs(name) {
      readAs = name;
      offerAlgorithms();
    },
    // A refusal that names a parameter, such as a workbook's sheet, gets a field for it.
    wasRefusedFor: (names) => askFor(names.filter((name) => !["type", "algorithm", "name"].includes(name) && !(name in entry().options))),
    readingQuery: () => queryOf([...ofFile.querySelectorAll("[name]"), ...fields.querySelectorAll("[name=exact]")]),
    query() {
      const query = queryOf(element.querySelectorAll("[name]"));
      if (algorithm.value !== "auto") query.set("algorithm", algorithm.value);
      return query;
    },
  };
}
