// The gate's form. The drawing follows what is typed, and a field is saved when it is left.
"use strict";

const page = given(), fields = new Map(all(".field[data-key]").map((field) => [field.dataset.key, field]));
const scene = gateScene(one("#scene"), () => () => [176, 192, 208]);
// Fields on which the form's own choices and words depend.
const RESHAPING = ["girders.heights_m", "gate.framing"];
let state = page.state, saves = Promise.resolve(), waiting = 0;
let stale = false; // whether the form should be built anew, once that disturbs nobody
let leaving = false;
const typing = new Map(); // by key, what is typed and not yet sent

function textOf(field) {
  const ticks = all("[type=checkbox]", field);
  if (!ticks.length) return one("input, select, textarea", field).value;
  return ticks.filter((tick) => tick.checked).map((tick) => tick.value).join("; ");
}

const typed = () => [...typing].map(([key, text]) => ({ action: "set", key, text, written: fields.get(key).dataset.written }));

function showSection() {
  const names = all("#sections a").map((link) => link.dataset.section);
  const name = names.includes(location.hash.slice(1)) ? location.hash.slice(1) : names[0];
  for (const section of all("section")) section.hidden = section.dataset.section !== name;
  for (const link of all("#sections a")) link.toggleAttribute("aria-current", link.dataset.section === name);
  one("#language").hash = name;
  const first = one("section:not([hidden]) .field");
  one("#help").classList.toggle("empty", !first);
  showHelp(first);
}

const item = (text) => Object.assign(document.createElement("li"), { textContent: text });

function showWhetherSaved() {
  const faulty = state.faults.length > 0, unsent = typing.size > 0 || waiting > 0;
  one("#saved").hidden = faulty || unsent || !state.saved;
  one("#unsaved").hidden = !faulty;
  one("#unsent").hidden = faulty || !unsent;
}

// The file is no longer as this page knew it. The page that is built anew lists what differs.
function catchUp() {
  sessionStorage.held = JSON.stringify({ file: page.edit, held: state.held });
  location.reload();
}

function showOutsideChanges() {
  const { file, held } = JSON.parse(sessionStorage.held ?? "{}"), banner = one("#outside");
  delete sessionStorage.held;
  if (file !== page.edit) return;
  const changed = Object.keys({ ...held, ...state.held }).filter((key) => held[key]?.text !== state.held[key]?.text);
  const lines = changed.map((key) => {
    const parts = { what: (held[key] ?? state.held[key]).label, was: held[key]?.text, now: state.held[key]?.text };
    return banner.dataset.text.replace(/\{(\w+)\}/g, (_, name) => parts[name] ?? "–");
  });
  one("ul", banner).replaceChildren(...lines.map(item));
  banner.hidden = !lines.length;
}

function showState() {
  const faults = new Map(state.faults.map((fault) => [fault.key, fault.text]));
  for (const place of all("#fields [data-key]")) {
    one(".fault", place).textContent = faults.get(place.dataset.key) || "";
    place.classList.toggle("faulty", faults.has(place.dataset.key));
  }
  for (const [key, field] of fields) {
    const assumed = state.assumed.includes(key), input = one("input:not([type]), select, textarea", field);
    field.classList.toggle("assumed", assumed);
    one(".confirm", field).hidden = !assumed || state.to_be_typed.includes(key);
    if (input?.options) input.options[0].textContent = state.defaults[key] || "–";
    else if (input) input.placeholder = state.defaults[key] || "";
    // A number is shown as it was understood, and never beside another unit than its own.
    if (state.values[key] && state.written[key] !== field.dataset.written && !waiting) location.reload();
    if (input && !typing.has(key) && !waiting && input !== document.activeElement) {
      input.value = state.values[key] ?? "";
    }
  }
  for (const link of all("#sections a")) {
    const name = link.dataset.section;
    one(".count", link).textContent = state.counts[name] || "";
    one(`section[data-section="${name}"] .all`).hidden = !state.counts[name];
    link.classList.toggle("faulty", state.faults.some((fault) => fault.section === name));
  }
  const [first] = state.faults;
  showWhetherSaved();
  one("#discarding ul").replaceChildren(...state.waiting.map(item));
  one("#first-fault").textContent = first?.text ?? "";
  one("#first-fault").hash = first?.section ?? "";
  one("#still").textContent = state.assumed.length ? one("#still").dataset.text.replace("{count}", state.assumed.length) : "";
  one("#discard").hidden = state.saved || Boolean(one("#overtaken"));
  one("#undo").hidden = !state.undo;
}

let drawing = false, again = false, timer;

async function preview() {
  again = drawing;
  if (drawing) return;
  drawing = true;
  one("#preview").setAttribute("aria-busy", "true");
  await saves;
  const answer = await ask(page.preview, { edits: typed() });
  one("#preview").classList.toggle("behind", !answer.facts);
  one("#cautions").replaceChildren(...(answer.cautions ?? []).map(item));
  if (answer.drawing) {
    one("#drawing").src = answer.drawing;
    scene?.show(answer.scene);
  }
  for (const fact of all("#facts dd")) fact.textContent = answer.facts?.[fact.id.slice("fact-".length)] ?? "–";
  drawing = false;
  if (again) preview();
  else one("#preview").removeAttribute("aria-busy");
}

// One at a time, since each needs the revision that the one before it left.
function queued(step) {
  waiting++;
  showWhetherSaved();
  saves = saves.then(step).then((answer) => {
    waiting--;
    notice(answer.error);
    if (answer.changed) catchUp();
    else if (answer.reload) location.reload();
    else if (!waiting) one("#fields").inert = false;
    if (answer.revision) state = answer;
    showState();
  });
}

function save(more = []) {
  const edits = [...typed(), ...more], last = edits.at(-1);
  if (!last) return;
  if (typing.size) later(0);
  typing.clear();
  queued(async () => {
    const answer = await ask(page.edit, { revision: state.revision, edits }, { keepalive: true });
    // What could not be sent is sent with the next change, and holds the page's links until then.
    for (const { action, key, text } of answer.error && !answer.changed ? edits : []) {
      if (action === "set" && !typing.has(key)) typing.set(key, text);
    }
    if (answer.error) return answer;
    stale ||= edits.some(({ key }) => RESHAPING.includes(key));
    if (last.action === "add") sessionStorage.added = last.key;
    return { ...answer, reload: last.action === "add" || last.action === "remove" };
  });
}

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(preview, delay);
}

one("#fields").addEventListener("input", (event) => {
  const field = event.target.closest(".field");
  typing.set(field.dataset.key, textOf(field));
  showWhetherSaved();
  later(200);
});
one("#fields").addEventListener("change", () => save());
one("#fields").addEventListener("focusout", () => save());
document.addEventListener("visibilitychange", () => save());
addEventListener("pagehide", () => save());
addEventListener("beforeunload", (event) => {
  if (waiting > 1 || (waiting && typing.size)) event.preventDefault();
  else leaving = true;
});
document.addEventListener("click", async (event) => {
  const { action, for: key, settle } = event.target.closest("button")?.dataset ?? {};
  if ((action || settle) && event.detail > 1) return; // a double click is one click
  if (action) save([{ action, key }]);
  // Entries get new numbers, so nothing more is taken until the form is built anew.
  if (action === "add" || action === "remove") one("#fields").inert = true;
  if (settle) queued(() => ask(page[settle], { revision: state.revision }));
  const link = event.target.closest("header a, #next");
  if (link && (waiting || typing.size)) {
    event.preventDefault();
    save();
    await saves;
    if (!typing.size) location.href = link.href;
  }
});
addEventListener("hashchange", () => {
  showSection();
  if (stale) saves.then(() => location.reload());
});
one("#discard").onclick = () => one("#discarding").showModal();

// A text editor may change the file. So may the save that this page's predecessor sent as it was reloaded.
async function lookAtFile() {
  const seen = state.revision, idle = () => !waiting && !typing.size && !leaving;
  if (!idle() || document.hidden) return;
  const { revision } = await ask(page.revision);
  if (revision && idle() && seen === state.revision && revision !== seen) catchUp();
}
addEventListener("focus", lookAtFile);
setInterval(lookAtFile, 700);

showOutsideChanges();
showSection();
showState();
if (sessionStorage.added) {
  all("fieldset").findLast((box) => box.id.startsWith(`table-${sessionStorage.added}`))?.querySelector("input, select")?.focus();
  delete sessionStorage.added;
}
preview();
