// Painting a state on a canvas. A view is the point of the plan at its centre, pixels per unit,
// a size in pixels, and the width that buttons cover at its right.

// Okabe and Ito's colours, which colour-blind readers tell apart. Letters say the same again.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const INK = "#15202b";
const RULED_OUT = "#c3cad2";
const [SHUT, OPEN, SOURCE] = ["#b3261e", "#00704f", "#003f8a"];
const NAME_FONT = "12px system-ui, sans-serif";
const MAX_NAMES = 30;
const SCALE_WIDTH = 90; // At most, in pixels.

// What goes dry in an isolation test is orange, and what stays wet is blue.
const sideColour = (index) => COLOURS[plan.isolates ? 1 - index : index % COLOURS.length];

// What a state shows. The places of each side are sorted from its middle outwards.
function sceneOf(state) {
  const step = stepAfter(state);
  const sides = (step ? sidesOf(step) : [state]).map((outcome, index) => {
    const places = candidates(outcome);
    const label = step && !plan.isolates && sideLabel(index);
    const middles = label ? places.map(middleOf) : [];
    const [x, y] = [0, 1].map((axis) => middles.reduce((sum, p) => sum + p[axis], 0) / places.length);
    const spots = middles.sort((p, q) => Math.hypot(p[0] - x, p[1] - y) - Math.hypot(q[0] - x, q[1] - y));
    return { outcome, places, spots, colour: sideColour(index), label };
  });
  const [places, tests, shut] = [candidates(state), taskAfter(state)?.tests ?? [], shutAfter(state)];
  const vertices = new Set(places.flatMap(verticesOf));
  const named = new Set([...tests.flatMap(verticesOf), ...plan.sources, ...(vertices.size <= MAX_NAMES ? vertices : [])]);
  const turned = new Set(tests);
  const kept = [...shut].filter((valve) => !turned.has(valve));
  const colourOf = (place) => (!plan.isolates ? INK : shut.has(place) ? SHUT : OPEN);
  const focus = places.concat(tests);
  const pinned = [...new Set([...(state.open ?? []), ...kept, ...tests])];
  return { step, sides, tests, shut, kept, pinned, places, focus, colourOf, named: [...named].slice(0, MAX_NAMES) };
}

function strokePlaces(context, view, places, colour, width) {
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
  for (const place of places) {
    const path = pathOf(place).map((point) => toScreen(view, point));
    const isBeyond = (size, axis) => path.every((p) => p[axis] < 0) || path.every((p) => p[axis] > size);
    if ([view.width, view.height].some(isBeyond)) continue;
    context.beginPath();
    if (place < plan.n) {
      context.arc(...path[0], width * (places.length < 50 ? 1.2 : 0.6), 0, 2 * Math.PI);
      context.fill();
    } else {
      for (const point of path) context.lineTo(...point);
      context.stroke();
    }
  }
}

function drawPointer(context, { x, y, anchor, colour, fill }) {
  Object.assign(context, { strokeStyle: colour ?? fill, lineWidth: 2 });
  context.beginPath();
  context.moveTo(...anchor);
  context.lineTo(x, y);
  context.stroke();
}

function drawBadge(context, { x, y, half, label, colour, fill }) {
  Object.assign(context, { strokeStyle: colour ?? fill, fillStyle: fill ?? "#fff", lineWidth: 2 });
  context.beginPath();
  if (colour) context.ellipse(x, y, half, BADGE, 0, 0, 2 * Math.PI);
  else context.rect(x - half, y - BADGE + 2, 2 * half, 2 * BADGE - 4);
  context.fill();
  context.stroke();
  Object.assign(context, { fillStyle: colour ? INK : "#fff", font: "bold 13px system-ui, sans-serif" });
  context.fillText(label, x, y + 1);
}

function drawText(context, { text, x, y }) {
  Object.assign(context, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 3 });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

// Marks places with a polygon each, and returns the boxes that these take.
function drawMarks(context, view, places, corners, colourOf) {
  return places.flatMap((place) => {
    const [x, y] = toScreen(view, middleOf(place));
    if (!isInside(view, [x, y])) return [];
    Object.assign(context, { fillStyle: colourOf(place), strokeStyle: "#fff", lineWidth: 2 });
    context.beginPath();
    for (const [right, down] of corners) context.lineTo(x + right, y + down);
    context.closePath();
    context.stroke();
    context.fill();
    return [{ x, y, half: 5, rise: 5, place }];
  });
}

const SQUARE = [[-5, -5], [5, -5], [5, 5], [-5, 5]];
const TRIANGLE = [[0, -10], [9, 6], [-9, 6]];

// A bar of a round length, in the lower left corner. A made-up layout has none.
function scaleBar(view) {
  if (!plan.ground) return undefined;
  const perPixel = plan.ground.length / view.scale;
  const power = 10 ** Math.floor(Math.log10(SCALE_WIDTH * perPixel));
  const length = power * ([5, 2].find((factor) => factor * power <= SCALE_WIDTH * perPixel) ?? 1);
  const text = `${length.toLocaleString("en", { maximumSignificantDigits: 1 })} ${plan.ground.unit}`;
  return { text, pixels: length / perPixel, x: SCALE_WIDTH / 2 + 8, y: view.height - 16, half: SCALE_WIDTH / 2 };
}

function drawScale(context, { text, pixels, y }) {
  Object.assign(context, { textAlign: "left", font: NAME_FONT });
  drawText(context, { text, x: 12, y: y - 1 });
  Object.assign(context, { strokeStyle: INK, lineWidth: 2 });
  context.beginPath();
  for (const [x, down] of [[0, 2], [0, 8], [pixels, 8], [pixels, 2]]) context.lineTo(8 + x, y + down);
  context.stroke();
}

// Returns what it put where. A badge has the outcome that a tap on it gives.
function draw(canvas, view, scene, stressed = []) {
  const context = canvas.getContext("2d");
  const density = canvas.width / view.width;
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, view.width, view.height);
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  const width = scene.places.length > 4000 ? 1.2 : scene.places.length > 150 ? 2.2 : 4;
  if (scene.places.length < plan.n + allEdges.length) strokePlaces(context, view, allEdges, RULED_OUT, 1.2);
  strokePlaces(context, view, stressed, "#f0e442", width + 6);
  for (const side of scene.sides) strokePlaces(context, view, side.places, side.colour, width);
  strokePlaces(context, view, scene.tests, INK, width);
  const sources = drawMarks(context, view, plan.sources, TRIANGLE, () => SOURCE);
  const pins = drawMarks(context, view, scene.pinned, SQUARE, scene.colourOf);
  const scale = scaleBar(view);
  const taken = [...sources, ...pins, ...(scale ? [scale] : [])];
  const badges = layOutBadges(view, badgesOfTests(scene), taken);
  context.font = NAME_FONT;
  const names = layOutNames(view, scene.named, taken, (text) => context.measureText(text).width);
  // A side has many spots to choose from. It covers a name only if none of them is free.
  const crowd = taken.filter((box) => !box.text || box === scale);
  for (const side of scene.sides.filter(({ label }) => label)) {
    const [badge = layOutBadges(view, [side], [...crowd])[0]] = layOutBadges(view, [side], [...taken]);
    if (badge) [badges, taken, crowd].forEach((boxes) => boxes.push(badge));
  }
  for (const badge of badges) drawPointer(context, badge);
  for (const name of names) {
    context.fillStyle = INK;
    context.fillRect(name.anchor[0] - 2, name.anchor[1] - 2, 4, 4);
    drawText(context, name);
  }
  for (const badge of badges) drawBadge(context, badge);
  if (scale) drawScale(context, scale);
  return { badges, names, sources, scale };
}
