// Start a run, and follow it to its report.
"use strict";

const page = given();
let seenActive = false;

function watch() {
  watchJobs(page.jobs, (jobs) => {
    const job = jobs[page.file], active = Boolean(job?.active);
    one("#run").disabled = active;
    one("#cancel").hidden = one("#progress").hidden = !active;
    if (job?.done) one("#progress").value = job.done;
    else one("#progress").removeAttribute("value");
    one("#job").textContent = job && job.state !== "done" ? job.text : "";
    one("#job").dataset.state = job?.state ?? "";
    if (seenActive && job.state === "done") location.href = job.results;
    seenActive = active;
    return active;
  });
}

const values = (selector) => Object.fromEntries(all(selector).map((input) => [input.closest(".field").dataset.key, input.value]));

one("#order").onsubmit = async (event) => {
  event.preventDefault();
  one("#run").disabled = true;
  const answer = await ask(page.start, {
    revision: page.revision,
    cases: all("[name=case]:checked").map((tick) => tick.value),
    typed: values("[data-typed]"),
    trial: values("[data-trial]"),
    lang: one("#report-language").value,
    mesh_size: one("#mesh-size").value,
    depths: one("#depths").value,
    degree: Number(one("#degree").value),
    collapse: one("#collapse").checked,
    advice: !one("#no-advice").checked,
  });
  follow(answer);
  one("#run").disabled = seenActive = !answer.error;
  if (!answer.error) watch();
};
one("#cancel").onclick = async () => notice((await ask(page.cancel, {})).error);
one("#another").onchange = ({ target }) => {
  const field = all(".tried").find((field) => field.dataset.key === target.value);
  field.hidden = false;
  one("input", field).focus();
  target.value = "";
};
watch();
