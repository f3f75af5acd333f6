// What every screen shares. Text from the server is only ever set as text.
"use strict";

const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const given = () => JSON.parse(one("#data").textContent);

function notice(text) {
  one("#notice").textContent = text || "";
  one("#notice").hidden = !text;
}

// With a `body` it is a POST. Whatever goes wrong, the answer is an object with an `error`.
async function ask(address, body, options = {}) {
  const sent = body === undefined ? {} : { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  try {
    const response = await fetch(address, { ...sent, ...options });
    if (response.headers.get("Content-Type") === "application/json") return await response.json();
    return { error: response.status === 403 ? await response.text() : document.body.dataset.failed };
  } catch {
    return { error: document.body.dataset.noServer };
  }
}

// Each fault stands at its field, if the screen shows that.
function showFaults(answer) {
  let placed = false;
  for (const field of all(".field[data-key]")) {
    const text = (!field.hidden && answer.faults?.[field.dataset.key]) || "";
    one(".fault", field).textContent = text;
    field.classList.toggle("faulty", Boolean(text));
    placed ||= Boolean(text && field.offsetParent);
  }
  notice(placed ? "" : answer.error);
}

function follow(answer) {
  showFaults(answer);
  if (answer.go) location.href = answer.go;
  else if (answer.reload) location.reload();
}

function showHelp(field) {
  if (!field?.dataset.sketch) return;
  const help = one("#help"), [sketch, mark] = field.dataset.sketch.split(".");
  for (const svg of all("[data-sketch]", help)) svg.classList.toggle("on", svg.dataset.sketch === sketch);
  for (const group of all("[data-mark]", help)) group.classList.toggle("on", group.dataset.mark === mark);
  one("b", help).textContent = one("label", field).textContent;
  one("p", help).textContent = field.dataset.help || "";
  one("small", help).textContent = field.dataset.more || "";
}

// Calls `see` with the jobs of all gates, for as long as it says to go on.
async function watchJobs(address, see) {
  const jobs = await ask(address);
  if (typeof jobs.error === "string") notice(jobs.error);
  else if (see(jobs)) setTimeout(watchJobs, 400, address, see);
}

document.addEventListener("focusin", (event) => showHelp(event.target.closest(".field")));
for (const button of all("[data-post]")) button.onclick = async () => follow(await ask(button.dataset.post, {}));
for (const select of all("[data-go]")) select.onchange = () => (location.href = select.value);
// The Back button must not bring up a gate or a verdict as it once was.
addEventListener("pageshow", (event) => event.persisted && location.reload());
