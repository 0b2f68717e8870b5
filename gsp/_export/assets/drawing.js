// Painting a state on a canvas. A view is the point of the plan at its centre, pixels per unit,
// and a size in pixels.

// Okabe and Ito's colours, which colour-blind readers tell apart. Letters say the same again.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const INK = "#15202b";
const RULED_OUT = "#c3cad2";
const BADGE = 12; // Half the height of a badge, in pixels.
const MAX_NAMES = 30;
const MAX_NAME_LENGTH = 24;
const SPOTS_TRIED = 40;

const sideColour = (index) => COLOURS[index % COLOURS.length];

function toScreen(view, [x, y]) {
  return [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];
}

function isInside(view, [x, y]) {
  return x >= 0 && y >= 0 && x <= view.width && y <= view.height;
}

// What a state shows. The places of each side are sorted from its middle outwards.
function sceneOf(state) {
  const step = stepAfter(state);
  const sides = (step ? sidesOf(step) : [state]).map((outcome, index) => {
    const places = candidates(outcome);
    const middles = places.map(middleOf);
    const [x, y] = [0, 1].map((axis) => middles.reduce((sum, p) => sum + p[axis], 0) / places.length);
    const spots = middles.sort((p, q) => Math.hypot(p[0] - x, p[1] - y) - Math.hypot(q[0] - x, q[1] - y));
    return { outcome, places, spots, colour: sideColour(index), label: step && sideLabel(index) };
  });
  const places = candidates(state);
  const vertices = new Set(places.flatMap((p) => (p < plan.n ? [p] : plan.edges[p - plan.n])));
  const tests = step?.tests ?? [];
  const nearTests = tests.flatMap((p) => (p < plan.n ? [p] : plan.edges[p - plan.n]));
  const named = vertices.size <= MAX_NAMES ? new Set([...nearTests, ...vertices]) : nearTests;
  return { step, sides, tests, places, named: [...named].slice(0, MAX_NAMES) };
}

function strokePlaces(context, view, places, colour, width) {
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: width, lineCap: "round" });
  for (const place of places) {
    const [[x, y], [toX, toY]] = endsOf(place).map((point) => toScreen(view, point));
    if (Math.max(x, toX) < 0 || Math.min(x, toX) > view.width) continue;
    if (Math.max(y, toY) < 0 || Math.min(y, toY) > view.height) continue;
    context.beginPath();
    if (place < plan.n) {
      context.arc(x, y, width * (places.length < 50 ? 1.2 : 0.6), 0, 2 * Math.PI);
      context.fill();
    } else {
      context.moveTo(x, y);
      context.lineTo(toX, toY);
      context.stroke();
    }
  }
}

const overlaps = (a, b) =>
  Math.abs(a.x - b.x) < a.half + b.half && Math.abs(a.y - b.y) < (a.rise ?? BADGE) + (b.rise ?? BADGE);

// Badges stand beside their place, so that they hide neither it nor each other. One with no room
// is left out until the map is zoomed. Returns the boxes in use.
function layOutBadges(view, scene) {
  const onScreen = (points) => points.map((p) => toScreen(view, p)).filter((p) => isInside(view, p));
  const pins = onScreen(scene.tests.map(middleOf)).map(([x, y]) => ({ x, y, half: 5, rise: 5 }));
  const badges = [];
  const put = (badge, anchors) => {
    const half = Math.max(BADGE, 4.5 * badge.label.length + 4);
    for (const anchor of anchors.slice(0, SPOTS_TRIED)) {
      for (const [right, down] of [[0, -1], [0, 1], [-1, 0], [1, 0], [-1, -1], [1, 1], [1, -1], [-1, 1]]) {
        const [x, y] = [anchor[0] + right * (half + 11), anchor[1] + down * (BADGE + 11)];
        const box = { ...badge, anchor, half, x, y };
        const isHit = (other) => overlaps(box, other);
        if (!badges.some(isHit) && !pins.some(isHit)) return badges.push(box);
      }
    }
  };
  const found = new Map(scene.step?.outcomes.map((outcome) => [outcome.found, outcome]));
  scene.tests.forEach((place, index) =>
    put({ label: testLabel(index), outcome: found.get(place) }, onScreen([middleOf(place)])));
  for (const { label, colour, outcome, spots } of scene.sides) {
    if (label) put({ label, colour, outcome }, onScreen(spots));
  }
  return { pins, badges };
}

function drawBadge(context, { x, y, half, anchor, label, colour }) {
  Object.assign(context, { strokeStyle: colour ?? INK, fillStyle: colour ? "#fff" : INK, lineWidth: 2 });
  context.beginPath();
  context.moveTo(...anchor);
  context.lineTo(x, y);
  context.stroke();
  context.beginPath();
  if (colour) context.ellipse(x, y, half, BADGE, 0, 0, 2 * Math.PI);
  else context.rect(x - half, y - BADGE + 2, 2 * half, 2 * BADGE - 4);
  context.fill();
  context.stroke();
  Object.assign(context, { fillStyle: colour ? INK : "#fff", font: "bold 13px system-ui, sans-serif" });
  context.fillText(label, x, y + 1);
}

function drawNames(context, view, vertices, taken) {
  Object.assign(context, { font: "12px system-ui, sans-serif", fillStyle: INK, strokeStyle: "#fff" });
  Object.assign(context, { lineWidth: 3, lineJoin: "round" });
  for (const vertex of vertices) {
    const name = plan.names[vertex];
    const text = name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}\u2026` : name;
    const [x, y] = toScreen(view, plan.points[vertex]);
    const half = context.measureText(text).width / 2 + 2;
    const box = [[1, 1], [-1, 1], [1, -1], [-1, -1]]
      .map(([right, down]) => ({ x: x + right * (half + 3), y: y + down * 12, half, rise: 7 }))
      .find((spot) => !taken.some((other) => overlaps(spot, other)));
    if (!box) continue;
    taken.push(box);
    context.strokeText(text, box.x, box.y);
    context.fillText(text, box.x, box.y);
  }
}

const allEdges = plan.edges.map((_, index) => plan.n + index);

// Returns the badges, each with the outcome that a tap on it gives.
function draw(canvas, view, scene, stressed = []) {
  const context = canvas.getContext("2d");
  const density = canvas.width / view.width;
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, view.width, view.height);
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  const width = scene.places.length > 4000 ? 1.2 : scene.places.length > 150 ? 2.2 : 4;
  if (scene.places.length < plan.line.length) strokePlaces(context, view, allEdges, RULED_OUT, 1.2);
  strokePlaces(context, view, stressed, "#f0e442", width + 6);
  for (const side of scene.sides) strokePlaces(context, view, side.places, side.colour, width);
  strokePlaces(context, view, scene.tests, INK, width);
  const { pins, badges } = layOutBadges(view, scene);
  context.fillStyle = INK;
  for (const { x, y } of pins) context.fillRect(x - 4, y - 4, 8, 8);
  drawNames(context, view, scene.named, [...badges]);
  for (const badge of badges) drawBadge(context, badge);
  return badges;
}
