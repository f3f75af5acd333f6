// What the Run screen orders.
"use strict";

const values = (selector) => Object.fromEntries(all(selector).map((input) => [input.closest(".field").dataset.key, input.value]));

startOnSubmit(() => ({
  cases: all("[name=case]:checked").map((tick) => tick.value),
  typed: values("[data-typed]"),
  trial: values("[data-trial]"),
  lang: one("#report-language").value,
  mesh_size: one("#mesh-size").value,
  depths: one("#depths").value,
  degree: Number(one("#degree").value),
  collapse: one("#collapse").checked,
  advice: !one("#no-advice").checked,
}));
one("#another").onchange = ({ target }) => {
  const field = all(".tried").find((field) => field.dataset.key === target.value);
  field.hidden = false;
  one("input", field).focus();
  target.value = "";
};
