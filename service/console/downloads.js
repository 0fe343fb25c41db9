// A job's files. They are fetched by script, as a plain link could not carry the key.

import { call, hasKey } from "./api.js";
import { button, html } from "./dom.js";
import { tablesOf } from "./tables.js";
import { isProgram, text } from "./words.js";

export function downloads(job, path, complain) {
  const offer = (title, suffix, content) => button(title, async () => {
    try {
      const href = URL.createObjectURL(new Blob([await content()]));
      html("a", { href, download: `farkas-${job.id.slice(0, 8)}${suffix}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      complain(error);
    }
  });
  const fetched = async (route) => (await call(`${path}/${route}`)).text();
  const tables = tablesOf(job);
  return [
    tables.length > 0 && offer(`${job.results ? "Results" : "Solution"} as CSV`, ".csv", () => asCsv(tables[0])),
    hasCertificate(job) && offer("Certificate", "-certificate.json", () => fetched("certificate")),
    job.type !== "batch" && offer("Request as curl", ".sh", async () => asCurl(job, await fetched("problem"))),
  ];
}

function hasCertificate({ type, options, result }) {
  if (isProgram(type)) return ["exact", "tolerance"].includes(result?.checked);
  return type !== "batch" && !options.relax && Boolean(result) && result.checked !== "none";
}

function asCsv([, headings, rows]) {
  function cell(value) {
    if (typeof value === "number" || value == null) return value ?? "";
    // A spreadsheet would run a name such as =1+1 as a formula.
    const guard = /^[=+\-@\t\r]/.test(text(value)) && !/^-\d+(\/\d+)?$/.test(value) ? "'" : "";
    return `"${guard}${text(value).replaceAll('"', '""')}"`;
  }
  return `\ufeff${[headings, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}

// The problem is one line of JSON, so nothing in it can end the here-document.
function asCurl(job, problem) {
  const asked = Object.entries({ wait: 60, algorithm: job.algorithm, ...job.options }).filter(([, value]) => value != null);
  const url = new URL(`v1/jobs?${new URLSearchParams(asked)}`, document.baseURI).href.replaceAll("'", "%27");
  const key = hasKey() ? ' -H "Authorization: Bearer $FARKAS_API_KEY"' : "";
  return `curl${key} '${url}' --data-binary @- <<'END'\n{"problem": ${problem}}\nEND\n`;
}
