// The report's 3D view and its controls. A still picture stays in place if this script cannot run.
(function () {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("view-data").textContent);
  const slider = byId("depth"), choice = byId("case");
  const frames = data.frames.map(bytesOf), cases = data.cases.map(bytesOf); // a load case has colours for both sides

  function colouring() {
    const chosen = choice && cases[choice.value], frame = chosen || frames[slider.value];
    byId("readout").textContent = chosen ? data.today : data.readouts[slider.value];
    slider.setAttribute("aria-valuetext", data.readouts[slider.value]);
    return (triangle) => data.palette[frame[triangle % frame.length]];
  }

  const scene = gateScene(byId("gate-view"), colouring);
  if (!scene) return;
  byId("closer").addEventListener("click", () => scene.zoom(1.3));
  byId("further").addEventListener("click", () => scene.zoom(1 / 1.3));
  byId("reset").addEventListener("click", scene.reset);
  slider.addEventListener("input", () => {
    if (choice) choice.value = "";
    scene.repaint();
  });
  if (choice) choice.addEventListener("change", scene.repaint);

  const colours = data.palette.map((rgb) => "rgb(" + rgb + ")");
  byId("colours").style.setProperty("--above", colours.pop());
  byId("colours").style.background = "linear-gradient(to top, " + colours + ")";
  byId("viewer").hidden = false;
  scene.show(data);
})();
