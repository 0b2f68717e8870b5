// The sentences of the page, which the screen, the log and the printed table share.

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const namesOf = (places) => places.map((place) => plan.names[place]).join(", ");
const amountOf = ({ weight }) => (plan.unit ? `${weight} ${plan.unit} of pipe` : `Weight ${weight}`);
const toInspect = ({ stretch }) => counted(stretch.length, plan.unit && stretch[0] >= plan.n ? "pipe" : "place");
const dryShare = ({ dry }) => (dry ? `${capitalised(dry)} of demand goes dry.` : "");
const sentences = (...parts) => parts.filter(Boolean).join(" ");

// What to do at a place, given the valves that are to be shut.
const actionAt = (place, shut) => (plan.isolates ? (shut.has(place) ? "Shut " : "Open ") : "") + plan.names[place];

function actionsAfter(outcome) {
  const shut = shutAfter(outcome);
  return taskAfter(outcome).tests.map((place, index) => `${testLabel(index)}: ${actionAt(place, shut)}`);
}

const guessed = new Set(plan.ground?.guessed);

// The user's coordinates of the middle of a place, if there are any.
function coordinatesOf(place) {
  if (!plan.ground || verticesOf(place).some((vertex) => guessed.has(vertex))) return "";
  const { corner, step, in_degrees: inDegrees } = plan.ground;
  const digits = inDegrees ? 6 : clamp(Math.ceil(2 - Math.log10((typicalLength ?? 1e7) * step[0])), [0, 12]);
  const [x, y] = middleOf(place).map((value, axis) => Number((corner[axis] + value * step[axis]).toFixed(digits)));
  return inDegrees ? `lat ${y}, lon ${x}` : `x ${x}, y ${y}`;
}

function headingsOf(state, { step, tests, shut }) {
  if (step === componentChoice) {
    return ["Choose a part", `The network has ${counted(plan.starts.length, "separate part")}.`];
  }
  const left = `${amountOf(state)} left.`;
  if (!step) {
    const title = isFound(state) ? "Target found" : plan.isolates && state === root ? "No test to make" : "Search finished";
    return [title, sentences(left, `Inspect ${toInspect(state)}.`, state.open && "Then open all valves.")];
  }
  if (!plan.isolates) return [`Step ${state.next + 1}`, `Make ${counted(tests.length, "test")}. ${left}`];
  const shuts = tests.filter((valve) => shut.has(valve)).length;
  const counts = [["shut", shuts], ["open", tests.length - shuts]].filter(([, count]) => count);
  return [`Step ${state.next + 1}: ${counts.map((pair) => pair.join(" ")).join(", ")}`, sentences(left, dryShare(step))];
}

function confirmationOf({ confirm }) {
  if (!confirm) return "No valves can cut this off, so no test confirms it.";
  const setting = confirm.tests.length ? "Set the valves so, and the loss must stop." : "The last test did that already.";
  return sentences(setting, dryShare(confirm));
}

// A line for each answer, and one for the result.
function logOf(state, times) {
  const lines = trailTo(state).map((outcome, index) => {
    const { parent, text } = outcome;
    const time = times[index] ? `${new Date(1000 * times[index]).toLocaleString("sv")}.` : ""; // As 2030-01-31 23:59:59.
    if (stepAfter(parent) === componentChoice) return sentences(time, `Start ${text}.`);
    const seen = plan.isolates ? `Loss stopped: ${text}.` : `Target ${text}.`;
    return sentences(time, `Step ${parent.next + 1}.`, `${actionsAfter(parent).join(", ")}.`, seen, `${amountOf(outcome)} left.`);
  });
  return state.stretch ? [...lines, `Inspect ${namesOf(state.stretch)}.`] : lines;
}
