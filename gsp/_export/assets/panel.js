// The lists beside the map. Names enter the page as text nodes only.

const FILTER_FROM = 12;
const MAX_ROWS = 200;

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function words(text, ...notes) {
  const lines = [element("span", {}, text), ...notes.filter(Boolean).map((note) => element("small", {}, note))];
  return element("span", { className: "words" }, ...lines);
}

// A button that marks its places on the map while it is pointed at or has the focus.
function rowButton(className, places, map, onclick, ...children) {
  const [enter, leave] = [() => map.stress(places), () => map.stress([])];
  const handlers = { onclick, onfocus: enter, onblur: leave, onpointermove: enter, onpointerleave: leave };
  return element("button", { className: `row ${className}`, ...handlers }, ...children);
}

function placeRow(place, map, text, note, ...badge) {
  const locate = () => {
    map.fit([place]);
    map.stress([place]);
  };
  const button = rowButton("place", [place], map, locate, ...badge, words(text, note, coordinatesOf(place)));
  return element("li", { title: "Show on the map" }, button);
}

function testRow(place, index, found, map, onAnswer) {
  const badge = element("span", { className: "badge test" }, testLabel(index));
  badge.style.background = badge.style.borderColor = map.scene.colourOf(place);
  const row = placeRow(place, map, actionAt(place, map.scene.shut), "", badge);
  if (found) {
    const ariaLabel = `Found here: ${plan.names[place]}`;
    const onclick = (event) => onAnswer(found, event);
    row.append(element("button", { className: "found", title: "", ariaLabel, onclick }, "Found here"));
  }
  return row;
}

// Isolation tests clear the far side of a valve, so of a pipe on the border only one end is left.
function stretchRow(place, left, map) {
  const ends = verticesOf(place).filter((vertex) => left.has(vertex));
  const isBorder = plan.isolates && place >= plan.n && ends.length === 1;
  const length = plan.unit && place >= plan.n && `${plan.lengths[place - plan.n]} ${plan.unit}`;
  const note = [length, isBorder && `on the side of ${namesOf(ends)}`].filter(Boolean).join(", ");
  return placeRow(place, map, plan.names[place], note);
}

function sideRow({ outcome, places, label, colour }, map, onAnswer) {
  const badge = element("span", { className: "badge" }, label);
  badge.style.borderColor = colour;
  const then = outcome.stretch ? `inspect ${toInspect(outcome)}` : `step ${outcome.next + 1}`;
  const text = words(capitalised(outcome.text), `${amountOf(outcome)} left, then ${then}`);
  const onclick = (event) => onAnswer(outcome, event);
  return element("li", {}, rowButton("answer", places, map, onclick, badge, text));
}

// Fills a section with the items that have a name with the filter's text, `limit` at a time.
function fillList(id, items, textsOf, rowOf, limit) {
  const wanted = byId("filter").value.trim().toLowerCase();
  const matches = ([index, item]) => !wanted || textsOf(item, index).some((name) => name.toLowerCase().includes(wanted));
  const shown = [...items.entries()].filter(matches);
  const list = byId(id).querySelector("ul");
  byId(id).hidden = items.length === 0;
  list.replaceChildren();
  for (const [index, item] of shown.slice(0, limit)) list.append(rowOf(item, index));
  if (shown.length === 0) list.append(element("li", {}, "No name matches."));
  if (shown.length > limit) {
    const onclick = () => fillList(id, items, textsOf, rowOf, 2 * limit);
    list.append(element("li", {}, element("button", { onclick }, `Show more (${shown.length - limit} left)`)));
  }
}

function fillLists(state, map, onAnswer, limit = MAX_ROWS) {
  const { step, tests, sides, kept, places } = map.scene;
  const found = new Map(step?.outcomes.map((outcome) => [outcome.found, outcome]));
  const [answers, stretch] = step ? [plan.isolates ? [] : sides, []] : [[], state.stretch];
  byId("filter").hidden = tests.length + answers.length + stretch.length < FILTER_FROM;
  fillList("tests", tests, (place, index) => [plan.names[place], testLabel(index)],
    (place, index) => testRow(place, index, found.get(place), map, onAnswer), limit);
  fillList("answers", answers, (side) => [side.outcome.text, ...side.places.map((p) => plan.names[p])],
    (side) => sideRow(side, map, onAnswer), limit);
  const [left, nameOf] = [new Set(places), (place) => [plan.names[place]]];
  fillList("stretch", stretch, nameOf, (place) => stretchRow(place, left, map), limit);
  fillList("kept", kept, nameOf, (place) => placeRow(place, map, plan.names[place]), limit);
  fillList("reopen", state.open ?? [], nameOf, (place) => placeRow(place, map, plan.names[place]), limit);
}

function fillTexts(state, scene, times) {
  [byId("title").textContent, byId("status").textContent] = headingsOf(state, scene);
  byId("question").hidden = !plan.isolates || !scene.step;
  byId("confirm").hidden = !plan.isolates || Boolean(scene.step);
  byId("confirm").querySelector("p").textContent = confirmationOf(state);
  byId("trail").hidden = state === root;
  byId("copy").textContent = "Copy log";
  byId("log").replaceChildren(...logOf(state, times).map((line) => element("li", {}, line)));
}
