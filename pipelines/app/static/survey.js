// The survey's screen: files are dropped on it, and each choice is saved at once.
"use strict";

const page = given(), about = { revision: page.revision, survey: page.survey, digest: page.digest };

async function send(address, body) {
  document.body.setAttribute("aria-busy", "true");
  const answer = await ask(address, body);
  document.body.removeAttribute("aria-busy");
  one("dialog[open]")?.close();
  if (answer.changed) sessionStorage.refused = answer.error;
  follow({ ...answer, reload: answer.reload || answer.changed });
}

async function upload(files) {
  const refused = [];
  let last = { revision: page.revision };
  document.body.setAttribute("aria-busy", "true");
  for (const file of [...files]) {
    const query = new URLSearchParams({ name: file.name, revision: last.revision });
    const answer = file.size > page.limit ? { error: `${file.name}: ${page.tooLarge}` } : await ask(`${page.upload}&${query}`, file);
    if (answer.error) refused.push(answer.error);
    else last = answer;
  }
  document.body.removeAttribute("aria-busy");
  one("#upload").value = "";
  if (last.go) sessionStorage.refused = refused.join(" · ");
  follow({ ...last, error: refused.join(" · ") });
}

function choose(control) {
  const { hint, key = "", more = "[]" } = control.dataset, { value } = control;
  send(page.choose, { ...about, hint, key, more_keys: JSON.parse(more), value, shared: "shared" in control.dataset });
}

function pick({ pick: hint, key }) {
  const dialog = one(`#pick-${hint}`), shown = hint === "names" ? key : key.split(":").at(-1);
  one("h2", dialog).textContent = dialog.dataset.title.replace("{key}", () => shown);
  for (const button of all("[data-hint]", dialog)) button.dataset.key = key;
  dialog.showModal();
}

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  upload(event.dataTransfer.files);
});
document.addEventListener("change", ({ target }) => {
  if (target.id === "upload") upload(target.files);
  else if (target.id === "in-folder" && target.value) send(page.add, { ...about, survey: target.value });
  else if (target.dataset.hint) choose(target);
});
document.addEventListener("click", ({ target }) => {
  if (target.id === "take-off") send(page.remove, about);
  else if (target.id === "one-for-each") send(page.each, about);
  else if (target.id === "keep") send(page.keep, about);
  else if (target.id === "read-sheets") send(page.choose, { ...about, hint: "sheets", sheets: all("#pick-sheets :checked").map((tick) => tick.value) });
  else if (target.dataset.pick === "sheets") one("#pick-sheets").showModal();
  else if (target.dataset.pick) pick(target.dataset);
  else if (target.matches("button[data-hint]")) choose(target);
});
notice(sessionStorage.refused);
delete sessionStorage.refused;
