// Names, numbers and lists as they stand in a sentence.

const SOLVERS = { highs: "HiGHS", scip: "SCIP", cp_sat: "CP-SAT", proof: "our own search", ilp: "the integer program" };
const TYPES = {
  lp: "linear program", ilp: "integer program", milp: "mixed-integer program",
  tsp: "travelling salesman problem", max_sat: "MAX SAT problem", batch: "batch",
};
const SINGULARS = { vertices: "vertex", cities: "city", facilities: "facility" };
const COUNTED = ["variables", "rows", "sets", "elements", "vertices", "edges", "pairs", "items", "jobs", "machines", "cities", "clauses", "facilities", "customers"];

export const isProgram = (type) => ["lp", "ilp", "milp"].includes(type);

export const words = (name) => name.replaceAll("_", " ");

export const capital = (phrase) => phrase[0].toUpperCase() + phrase.slice(1);

export const titled = (name) => capital(words(name));

export const solverName = (name) => (Object.hasOwn(SOLVERS, name) ? SOLVERS[name] : words(name));

export const typeName = (type) => TYPES[type] ?? `${words(type)} problem`;

export const withArticle = (noun) => `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;

export const counted = (count, plural) =>
  `${count.toLocaleString("en")} ${count === 1 ? (SINGULARS[plural] ?? plural.slice(0, -1)) : plural}`;

export function listed(phrases, most = 8) {
  const rest = phrases.length - most;
  return new Intl.ListFormat("en-GB").format([...phrases.slice(0, most).map(String), ...(rest > 0 ? [`${rest.toLocaleString("en")} more`] : [])]);
}

export const sized = (sizes) => listed(COUNTED.filter((name) => name in sizes).map((name) => counted(sizes[name], name)));

export function text(value, digits = 9) {
  if (value == null) return "–";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  const inner = (each) => (each && typeof each === "object" ? `(${text(each, digits)})` : text(each, digits));
  if (Array.isArray(value)) return value.map(inner).join(", ");
  if (typeof value !== "object") return String(value);
  return Object.entries(value).map(([name, each]) => `${name}: ${inner(each)}`).join(", ");
}

// The API gives an exact number as a string, such as "1/3".
export function numeric(value) {
  if (typeof value !== "string") return value;
  const [above, below = 1] = value.split("/").map(Number);
  return above / below;
}

// Without its sign, and still a fraction if it was one.
export const size = (value, digits) => text(value, digits).replace(/^[-+]/, "");

export const duration = (seconds) => (seconds < 1 ? `${text(1000 * seconds, 3)} ms` : `${text(seconds, 3)} s`);

// A vector of the API's, by name or in order, as pairs.
export const pairs = (vector, prefix = "x") =>
  (Array.isArray(vector) ? vector.map((value, k) => [prefix + k, value]) : Object.entries(vector));

export const assigned = (entries, digits = 6, most = 8) => listed(entries.map(([name, value]) => `${name}\u00a0=\u00a0${text(value, digits)}`), most);

export const sentences = (...parts) => parts.flat().filter(Boolean).join(" ");
