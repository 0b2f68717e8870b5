// The plan as a tree of outcomes. The state of a search is one outcome: the last that was seen.
// A place is a vertex, numbered from 0, or n + i for edge i.
"use strict";

const plan = JSON.parse(document.getElementById("plan").textContent);
const outcomes = [...plan.starts, ...plan.steps.flatMap((step) => step.outcomes)];
const componentChoice = { tests: [], outcomes: plan.starts };
const root = plan.starts.length === 1 ? plan.starts[0] : { span: [0, plan.line.length] };

// The step that follows an outcome, or undefined at the end of a search.
function stepAfter(outcome) {
  return outcome.text === undefined ? componentChoice : plan.steps[outcome.next];
}

for (const outcome of new Set([root, ...outcomes])) {
  for (const child of stepAfter(outcome)?.outcomes ?? []) child.parent = outcome;
}

function trailTo(outcome) {
  const trail = [];
  for (; outcome.parent; outcome = outcome.parent) trail.push(outcome);
  return trail.reverse();
}

const verticesOf = (place) => (place < plan.n ? [place] : plan.edges[place - plan.n]);
const allEdges = plan.edges.map((_, index) => plan.n + index);
const edgesAt = plan.points.map(() => []);
for (const edge of allEdges) for (const end of verticesOf(edge)) edgesAt[end].push(edge);

// Isolation tests leave vertices, and any edge that touches one may hold the target.
function candidates(outcome) {
  const places = plan.line.slice(...outcome.span);
  return plan.isolates ? places.concat([...new Set(places.flatMap((vertex) => edgesAt[vertex]))]) : places;
}

// What to do after an outcome: the next step, or else the valves that confirm the result.
const taskAfter = (outcome) => stepAfter(outcome) ?? outcome.confirm;

// The valves that are shut once that is done. Each mention of a valve turns it the other way.
function shutAfter(outcome) {
  const shut = new Set();
  for (const seen of plan.isolates && taskAfter(outcome) ? [root, ...trailTo(outcome)] : []) {
    for (const valve of taskAfter(seen).tests) if (!shut.delete(valve)) shut.add(valve);
  }
  return shut;
}

const isFound = (outcome) => outcome.found !== undefined;
const sidesOf = (step) => step.outcomes.filter((outcome) => !isFound(outcome));
const testLabel = (index) => `#${index + 1}`; // Not T1, which is often the name of a tank.

// A to Z, then AA and so on.
function sideLabel(index) {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : sideLabel(Math.floor(index / 26) - 1) + letter;
}

// The points of an edge from end to end, or those of a vertex twice.
function pathOf(place) {
  const [from, to = from] = verticesOf(place).map((vertex) => plan.points[vertex]);
  return [from, ...(plan.bends[place - plan.n] ?? []), to];
}

const gap = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

// The point halfway along a place.
function middleOf(place) {
  const path = pathOf(place);
  const lengths = path.slice(1).map((point, index) => gap(path[index], point));
  let [left, index] = [lengths.reduce((sum, length) => sum + length) / 2, 0];
  while (left > lengths[index]) left -= lengths[index++];
  const [from, to, share] = [path[index], path[index + 1], left / (lengths[index] || 1)];
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}
