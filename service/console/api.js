// Calls the public API. When the service wants a key, it asks for one and calls again.

const dialog = document.getElementById("key-dialog");
const forget = document.getElementById("forget-key");
const storedKey = () => sessionStorage.getItem("farkas-key");
let asking = null;

forget.hidden = !storedKey();
forget.addEventListener("click", () => {
  sessionStorage.removeItem("farkas-key");
  location.reload();
});

export class Refusal extends Error {
  constructor(status, problem) {
    super(problem.detail);
    Object.assign(this, { status, errors: problem.errors ?? [] });
  }

  get passes() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

export const hasKey = () => Boolean(storedKey());

function askForKey() {
  asking ??= new Promise((resolve) => {
    const input = document.getElementById("key");
    const note = storedKey() ? "That key was not accepted." : "It is kept until you close this tab.";
    document.getElementById("key-note").textContent = note;
    input.value = dialog.returnValue = "";
    dialog.addEventListener("close", () => {
      if (dialog.returnValue) sessionStorage.setItem("farkas-key", input.value);
      forget.hidden = !storedKey();
      asking = null;
      resolve(Boolean(dialog.returnValue));
    }, { once: true });
    dialog.showModal();
  });
  return asking;
}

// A call that the user did not ask for does not ask them for a key.
export async function call(path, { isUnasked, ...request } = {}) {
  for (;;) {
    const headers = { ...request.headers, ...(storedKey() && { Authorization: `Bearer ${storedKey()}` }) };
    const reply = await fetch(path, { ...request, headers }).catch(() => {
      throw new Refusal(0, { detail: "The service cannot be reached." });
    });
    if (reply.ok) return reply;
    if (reply.status !== 401 || isUnasked || !(await askForKey())) {
      throw new Refusal(reply.status, await reply.json().catch(() => ({ detail: `The service answered ${reply.status}.` })));
    }
  }
}

export const json = async (path, request) => (await call(path, request)).json();

// The text of a job's problem, unless it has more bytes than that.
export async function problemText(id, most, format = "json") {
  const abort = new AbortController();
  const reply = await call(`v1/jobs/${id}/problem?format=${format}`, { signal: abort.signal });
  if (reply.headers.get("Content-Length") <= most) return reply.text();
  abort.abort();
  return null;
}
