// Joins the plan, the map, the lists and the memory.

const PRINTED_SIZE = [700, 450];

const map = new NetworkMap(byId("map"), answer);
let state, times;

function show(outcome, timesOfAnswers) {
  [state, times] = [outcome, timesOfAnswers.slice(0, trailTo(outcome).length)];
  remember(state, times);
  map.show(sceneOf(state));
  document.body.classList.toggle("done", !stepAfter(state));
  byId("back").disabled = byId("restart").disabled = state === root;
  byId("filter").value = "";
  fillTexts(state, map.scene, times);
  fillLists(state, map, answer);
  byId("panel").scrollTop = 0;
  pointBelow();
}

// Phones show no scroll bar, so a button says when a list goes on below the panel's edge.
function pointBelow() {
  const edge = byId("panel").getBoundingClientRect().bottom;
  byId("more").hidden = byId("lists").getBoundingClientRect().bottom <= edge + 8;
}

// Where the clipboard is refused, the log stays selected, to be copied by hand.
async function copyLog() {
  getSelection().selectAllChildren(byId("log"));
  const write = async () => navigator.clipboard.writeText(logOf(state, times).join("\n"));
  const isCopied = await write().then(() => true, () => document.execCommand("copy"));
  byId("copy").textContent = isCopied ? "Copied" : "Copy the selected text";
}

function answer(outcome, event) {
  if (event.detail > 1) return; // A double click must not answer the next step unseen.
  show(outcome, [...times, Math.floor(Date.now() / 1000)]);
  byId("title").focus(); // The button is gone, and the keyboard needs somewhere to go on from.
}

function printPlan(stepOnly) {
  document.body.classList.toggle("step-only", stepOnly);
  preparePrint(); // Some phones print without announcing it.
  print();
}

function preparePrint() {
  byId("filter").value = "";
  fillLists(state, map, answer, Infinity);
  draw(byId("printed-map"), viewOf(map.scene.focus, ...PRINTED_SIZE), map.scene);
  if (!document.body.classList.contains("step-only")) fillWholePlan();
}

const RESTART = `${plan.isolates ? "Open all valves first. " : ""}Forget the answers and start again?`;
byId("back").onclick = () => show(state.parent, times);
byId("restart").onclick = () => confirm(RESTART) && show(root, []);
["yes", "no"].forEach((id, index) => (byId(id).onclick = (event) => answer(stepAfter(state).outcomes[index], event)));
byId("copy").onclick = copyLog;
byId("more").onclick = () => byId("panel").scrollBy(0, 0.6 * byId("panel").clientHeight);
byId("panel").onscroll = pointBelow;
for (const id of ["panel", "lists"]) new ResizeObserver(pointBelow).observe(byId(id));
byId("print-step").onclick = () => printPlan(true);
byId("print-all").onclick = () => printPlan(false);
byId("zoom-in").onclick = () => map.zoom(ZOOM_STEP);
byId("zoom-out").onclick = () => map.zoom(1 / ZOOM_STEP);
byId("fit").onclick = () => map.fit(map.scene.focus);
byId("whole").onclick = () => map.fit([...plan.points.keys(), ...allEdges]);
byId("filter").oninput = () => fillLists(state, map, answer);
byId("summary").textContent = plan.summary;
byId("source-key").hidden = plan.sources.length === 0;
document.body.classList.add(plan.isolates ? "isolating" : "measuring");
addEventListener("beforeprint", preparePrint);
addEventListener("afterprint", () => document.body.classList.remove("step-only"));
addEventListener("hashchange", () => show(...recall()));
show(...recall());
