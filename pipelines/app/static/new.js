// The start of a new gate.
"use strict";

const form = one("#start");
form.onchange = () => {
  one("#sizes").hidden = !("sized" in one("[name=start]:checked").dataset);
  for (const unit of all(".unit")) unit.textContent = one("#units").value === "us" ? "ft" : "m";
};
form.onsubmit = async (event) => {
  event.preventDefault();
  const entries = [...new FormData(form)], isSize = ([key]) => key.includes(".");
  const typed = Object.fromEntries(entries.filter(isSize));
  const chosen = Object.fromEntries(entries.filter((entry) => !isSize(entry)));
  one("#create").disabled = true;
  const answer = await ask(form.action, { ...chosen, typed });
  one("#create").disabled = Boolean(answer.go);
  follow(answer);
};
one("#bring").onchange = async ({ target }) => {
  const refused = [];
  for (const file of [...target.files]) {
    const { error } = await ask(`${target.dataset.to}&${new URLSearchParams({ name: file.name })}`, file);
    if (error) refused.push(error);
  }
  target.value = "";
  follow(refused.length ? { error: refused.join(" · ") } : { go: target.dataset.then });
};
showHelp(one("[data-help]"));
