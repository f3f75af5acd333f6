// The table of gates follows the runs that are under way, and asks for the name of a copy or a renamed gate.
"use strict";

let running = [];
watchJobs(given().jobs, (jobs) => {
  for (const row of all("[data-file]")) {
    const job = jobs[row.dataset.file];
    const share = job?.state === "running" ? ` ${Math.round(100 * job.done)} %` : "";
    one(".job", row).textContent = job && job.state !== "done" ? `${job.text}${share} ${job.verdict ?? ""}`.trim() : "";
  }
  if (running.some((file) => !jobs[file]?.active)) return location.reload();
  running = Object.keys(jobs).filter((file) => jobs[file].active);
  return running.length > 0;
});

for (const button of all("[data-naming]")) {
  button.onclick = () => {
    const { naming, to } = button.dataset, name = button.closest("tr").dataset.file.replace(/\.toml$/i, "");
    one("#naming h2").textContent = `${button.textContent} · ${name}`;
    one("#do").textContent = button.textContent;
    one("#name").value = name;
    one("#kinds").hidden = naming !== "copy";
    showFaults({});
    one("#naming form").onsubmit = async (event) => {
      event.preventDefault();
      const kind = naming === "copy" ? one("[name=kind]:checked").value : naming;
      follow(await ask(JSON.parse(to)[kind], { name: one("#name").value }));
    };
    one("#naming").showModal();
  };
}
one("#leave").onclick = () => one("#naming").close();
