// Start the job that a form orders, and follow it to its result.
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
    for (const early of all("#early")) Object.assign(early, { textContent: job?.verdict ?? "", hidden: !job?.verdict });
    if (seenActive && job.state === "done") location.href = job.results;
    seenActive = active;
    return active;
  });
}

// `order` gives what the form holds.
function startOnSubmit(order) {
  one("#order").onsubmit = async (event) => {
    event.preventDefault();
    one("#run").disabled = true;
    const answer = await ask(page.start, { revision: page.revision, ...order(event) });
    follow(answer);
    one("#run").disabled = seenActive = !answer.error;
    if (!answer.error) watch();
  };
}

one("#cancel").onclick = async () => notice((await ask(page.cancel, {})).error);
watch();
