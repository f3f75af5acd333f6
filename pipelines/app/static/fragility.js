// What the Fragility screen orders, and its table of yearly exceedance.
"use strict";

startOnSubmit(() => Object.fromEntries(["heads", "frictions", "years", "hazard"].map((id) => [id, one(`#${id}`).value])));

one("#upload").onchange = async ({ target }) => {
  const [file] = target.files;
  const answer = await ask(`${page.upload}&${new URLSearchParams({ name: file.name })}`, file);
  target.value = "";
  notice(answer.error);
  if (answer.error) return;
  if (!all("#hazard option").some((option) => option.value === answer.name)) one("#hazard").add(new Option(answer.name, answer.name));
  one("#hazard").value = answer.name;
};
