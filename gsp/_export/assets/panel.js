// The lists beside the map, and the printed table. Names enter the page as text nodes only.

const FILTER_FROM = 12;
const MAX_ROWS = 200;

const byId = (id) => document.getElementById(id);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function words(text, note) {
  const lines = [element("span", {}, text), ...(note ? [element("small", {}, note)] : [])];
  return element("span", { className: "words" }, ...lines);
}

// A button that marks its places on the map while it is pointed at or has the focus.
function rowButton(className, places, map, onclick, ...children) {
  const [enter, leave] = [() => map.stress(places), () => map.stress([])];
  const handlers = { onclick, onfocus: enter, onblur: leave, onpointermove: enter, onpointerleave: leave };
  return element("button", { className: `row ${className}`, ...handlers }, ...children);
}

function placeRow(place, map, ...badge) {
  const locate = () => {
    map.fit([place]);
    map.stress([place]);
  };
  const button = rowButton("place", [place], map, locate, ...badge, words(plan.names[place]));
  return element("li", { title: "Show on the map" }, button);
}

function testRow(place, index, found, map, onAnswer) {
  const row = placeRow(place, map, element("span", { className: "badge test" }, testLabel(index)));
  if (found) {
    const ariaLabel = `Found here: ${plan.names[place]}`;
    const onclick = (event) => onAnswer(found, event);
    row.append(element("button", { className: "found", title: "", ariaLabel, onclick }, "Found here"));
  }
  return row;
}

function sideRow({ outcome, places, label, colour }, map, onAnswer) {
  const badge = element("span", { className: "badge" }, label);
  badge.style.borderColor = colour;
  const then = outcome.stretch ? `inspect ${counted(outcome.stretch.length, "place")}` : `step ${outcome.next + 1}`;
  const text = words(capitalised(outcome.text), `Weight ${outcome.weight}, then ${then}`);
  const onclick = (event) => onAnswer(outcome, event);
  return element("li", {}, rowButton("answer", places, map, onclick, badge, text));
}

// Fills a section with the items that have a name with the filter's text, `limit` at a time.
function fillList(id, items, namesOf, rowOf, limit) {
  const wanted = byId("filter").value.trim().toLowerCase();
  const matches = ([index, item]) => !wanted || namesOf(item, index).some((name) => name.toLowerCase().includes(wanted));
  const shown = [...items.entries()].filter(matches);
  const list = byId(id).querySelector("ul");
  byId(id).hidden = items.length === 0;
  list.replaceChildren();
  for (const [index, item] of shown.slice(0, limit)) list.append(rowOf(item, index));
  if (shown.length === 0) list.append(element("li", {}, "No name matches."));
  if (shown.length > limit) {
    const onclick = () => fillList(id, items, namesOf, rowOf, 2 * limit);
    list.append(element("li", {}, element("button", { onclick }, `Show more (${shown.length - limit} left)`)));
  }
}

function fillLists(state, map, onAnswer, limit = MAX_ROWS) {
  const { step, tests, sides } = map.scene;
  const found = new Map(step?.outcomes.map((outcome) => [outcome.found, outcome]));
  const [answers, stretch] = step ? [sides, []] : [[], state.stretch];
  byId("filter").hidden = tests.length + answers.length + stretch.length < FILTER_FROM;
  fillList("tests", tests, (place, index) => [plan.names[place], testLabel(index)],
    (place, index) => testRow(place, index, found.get(place), map, onAnswer), limit);
  fillList("answers", answers, (side) => [side.outcome.text, ...side.places.map((p) => plan.names[p])],
    (side) => sideRow(side, map, onAnswer), limit);
  fillList("stretch", stretch, (place) => [plan.names[place]], (place) => placeRow(place, map), limit);
}

function headingsOf(state) {
  const step = stepAfter(state);
  if (step === componentChoice) {
    return ["Choose a part", `The network has ${counted(plan.starts.length, "separate part")}.`];
  }
  if (step) {
    return [`Step ${state.next + 1}`, `Make ${counted(step.tests.length, "test")}. The candidates weigh ${state.weight}.`];
  }
  const title = isFound(state) ? "Target found" : "Search finished";
  return [title, `Inspect ${counted(state.stretch.length, "place")}, of weight ${state.weight}.`];
}

function fillHeadings(state) {
  [byId("title").textContent, byId("status").textContent] = headingsOf(state);
  const trail = trailTo(state);
  const list = byId("trail").querySelector("ol");
  byId("trail").hidden = trail.length === 0;
  list.replaceChildren();
  for (const { parent, text } of trail) {
    const tests = stepAfter(parent).tests.map((place, index) => `${testLabel(index)} ${plan.names[place]}`);
    const asked = tests.length ? `Step ${parent.next + 1}, ${tests.join(", ")}` : "Start";
    list.append(element("li", {}, `${asked}: ${text}`));
  }
}

function printedStep(step, number) {
  const body = element("tbody");
  for (const { text, stretch, next, weight } of step.outcomes) {
    const then = stretch ? `Inspect ${stretch.map((p) => plan.names[p]).join(", ")}` : `Go to step ${next + 1}`;
    body.append(element("tr", {}, ...[text, then, weight].map((cell) => element("td", {}, cell))));
  }
  const rowSpan = step.outcomes.length;
  const tests = step.tests.map((place, index) => `${testLabel(index)}: ${plan.names[place]}`);
  body.firstChild?.prepend(
    element("td", { rowSpan, className: "number" }, number),
    element("td", { rowSpan, className: "tests" }, tests.join("\n")));
  return body;
}

// Built only when it is printed, since a large plan has tens of thousands of rows.
function fillWholePlan() {
  const table = byId("whole-plan").querySelector("table");
  if (table.tBodies.length) return;
  if (root.next !== 0) table.append(printedStep(componentChoice, "Start"));
  plan.steps.forEach((step, index) => table.append(printedStep(step, index + 1)));
}
