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

const candidates = (outcome) => plan.line.slice(...outcome.span);
const isFound = (outcome) => outcome.found !== undefined;
const sidesOf = (step) => step.outcomes.filter((outcome) => !isFound(outcome));
const testLabel = (index) => `#${index + 1}`; // Not T1, which is often the name of a tank.

// A to Z, then AA and so on.
function sideLabel(index) {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : sideLabel(Math.floor(index / 26) - 1) + letter;
}

// The two ends of an edge, or a vertex twice.
function endsOf(place) {
  const ends = place < plan.n ? [place, place] : plan.edges[place - plan.n];
  return ends.map((vertex) => plan.points[vertex]);
}

function middleOf(place) {
  const [from, to] = endsOf(place);
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}
