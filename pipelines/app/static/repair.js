// The gate in 3D, where a click chooses the member to repair; and what the Repair screen orders.
"use strict";

const { members, owner } = page.scene, list = one("#member");
const STEEL = [190, 198, 206], CHOSEN = [255, 64, 230];
const memberAt = (triangle) => members[owner[triangle >> 1]];
const isChosen = (name) => list.value === "gate" || name === list.value || name.startsWith(`${list.value}_`);
const scene = gateScene(one("#scene"), () => (triangle) => (isChosen(memberAt(triangle)) ? CHOSEN : STEEL));

function show() {
  const asks = one("#kind").selectedOptions[0].dataset.asks.split(" ");
  for (const field of all("[data-asked]")) field.hidden = !asks.includes(field.dataset.asked);
  scene?.repaint();
}

let pressed;
one("#scene").addEventListener("pointerdown", (event) => (pressed = event));
one("#scene").addEventListener("click", (event) => {
  const triangle = scene.pick(event);
  if (triangle < 0 || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
  list.value = memberAt(triangle);
  show();
});
one("#new-repair").addEventListener("change", show);

const send = async (address, order) => follow(await ask(address, { revision: page.revision, ...order }));
one("#new-repair").onsubmit = (event) => {
  event.preventDefault();
  const typed = Object.fromEntries(all("#new-repair input").map((input) => [input.id, input.value]));
  send(page.add, { kind: one("#kind").value, member: list.value, typed });
};
for (const action of ["remove", "take"]) {
  for (const button of all(`[data-${action}]`)) button.onclick = () => send(page[action], { number: Number(button.dataset[action]) });
}
startOnSubmit((event) => ({ propose: event.submitter?.id === "propose" }));
if (members.includes(location.hash.slice(1))) list.value = location.hash.slice(1);
scene?.show(page.scene);
show();
one("#result")?.scrollIntoView();
