// Joins the plan, the map, the lists and the memory.

const PRINTED_SIZE = [700, 450];

const map = new NetworkMap(byId("map"), answer);
let state;

function show(outcome) {
  state = outcome;
  remember(state);
  map.show(sceneOf(state));
  document.body.classList.toggle("done", !stepAfter(state));
  byId("back").disabled = byId("restart").disabled = state === root;
  byId("filter").value = "";
  fillHeadings(state);
  fillLists(state, map, answer);
  byId("panel").scrollTop = 0;
}

function answer(outcome, event) {
  if (event.detail > 1) return; // A double click must not answer the next step unseen.
  show(outcome);
  byId("title").focus(); // The button is gone, and the keyboard needs somewhere to go on from.
}

function printPlan(stepOnly) {
  document.body.classList.toggle("step-only", stepOnly);
  preparePrint(); // Some phones print without announcing it.
  print();
}

function preparePrint() {
  byId("filter").value = "";
  byId("trail").open = true;
  fillLists(state, map, answer, Infinity);
  draw(byId("printed-map"), viewOf(map.scene.places, ...PRINTED_SIZE), map.scene);
  if (!document.body.classList.contains("step-only")) fillWholePlan();
}

byId("back").onclick = () => show(state.parent);
byId("restart").onclick = () => confirm("Forget the answers and start again?") && show(root);
byId("print-step").onclick = () => printPlan(true);
byId("print-all").onclick = () => printPlan(false);
byId("zoom-in").onclick = () => map.zoom(ZOOM_STEP);
byId("zoom-out").onclick = () => map.zoom(1 / ZOOM_STEP);
byId("fit").onclick = () => map.fit(map.scene.places);
byId("whole").onclick = () => map.fit(plan.line);
byId("filter").oninput = () => fillLists(state, map, answer);
byId("summary").textContent = plan.summary;
addEventListener("beforeprint", preparePrint);
addEventListener("afterprint", () => document.body.classList.remove("step-only"));
addEventListener("hashchange", () => show(recall()));
show(recall());
