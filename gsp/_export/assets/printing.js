// The whole plan as a table on paper.

function printedSequel(outcome) {
  if (!outcome.stretch) return `Go to step ${outcome.next + 1}`;
  const lines = [`Inspect ${namesOf(outcome.stretch)}`];
  if (outcome.confirm) lines.push(`To confirm, have only these shut: ${namesOf([...shutAfter(outcome)])}`);
  if (outcome.open) lines.push(`Open all valves: ${namesOf(outcome.open)}`);
  return lines.join("\n");
}

function printedStep(step, number, tests) {
  const body = element("tbody");
  for (const outcome of step.outcomes) {
    const cells = [outcome.text, printedSequel(outcome), sentences(outcome.weight, plan.unit)];
    body.append(element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  }
  const rowSpan = step.outcomes.length;
  body.firstChild?.prepend(
    element("td", { rowSpan, className: "number" }, number),
    element("td", { rowSpan, className: "tests" }, tests.filter(Boolean).join("\n")));
  return body;
}

// Built only when it is printed, since a large plan has tens of thousands of rows.
function fillWholePlan() {
  const table = byId("whole-plan").querySelector("table");
  if (table.tBodies.length) return;
  if (root.next !== 0) table.append(printedStep(componentChoice, "Start", []));
  plan.steps.forEach((step, index) =>
    table.append(printedStep(step, index + 1, [...actionsAfter(step.outcomes[0].parent), dryShare(step)])));
}
