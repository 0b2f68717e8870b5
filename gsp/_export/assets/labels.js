// Finding room on the map for badges and names. A box has a centre, and half its width and height.

const BADGE = 12; // Half the height of a badge, in pixels.
const TOOLS_WIDTH = 50;
const MAX_NAME_LENGTH = 24;
const SPOTS_TRIED = 40;
const DIRECTIONS = [[0, -1], [0, 1], [-1, 0], [1, 0], [-1, -1], [1, 1], [1, -1], [-1, 1]];

function toScreen(view, [x, y]) {
  return [(x - view.x) * view.scale + view.width / 2, (y - view.y) * view.scale + view.height / 2];
}

function isInside(view, [x, y]) {
  return x >= 0 && y >= 0 && x <= view.width && y <= view.height;
}

const overlaps = (a, b) =>
  Math.abs(a.x - b.x) < a.half + b.half && Math.abs(a.y - b.y) < (a.rise ?? BADGE) + (b.rise ?? BADGE);

// Whether a box is whole on the map, and clear of its buttons and of other boxes.
function hasRoom(view, box, taken) {
  const { x, y, half, rise = BADGE } = box;
  const isOnMap = x >= half && x + half <= view.width - view.covered && y >= rise && y + rise <= view.height;
  return isOnMap && !taken.some((other) => overlaps(box, other));
}

// Badges stand beside their place, so that they hide neither it nor each other. One with no room
// is left out until the map is zoomed. They are added to the boxes that are taken.
function layOutBadges(view, scene, taken) {
  const onScreen = (points) => points.map((p) => toScreen(view, p)).filter((p) => isInside(view, p));
  const badges = [];
  const put = (badge, anchors) => {
    const half = Math.max(BADGE, 4.5 * badge.label.length + 4);
    for (const reach of [11, 34, 57]) {
      for (const anchor of anchors.slice(0, SPOTS_TRIED)) {
        for (const [right, down] of DIRECTIONS) {
          const [x, y] = [anchor[0] + right * (half + reach), anchor[1] + down * (BADGE + reach)];
          const box = { ...badge, anchor, half, x, y };
          if (hasRoom(view, box, taken)) return [badges, taken].forEach((boxes) => boxes.push(box));
        }
      }
    }
  };
  const found = new Map(scene.step?.outcomes.map((outcome) => [outcome.found, outcome]));
  scene.tests.forEach((place, index) =>
    put({ label: testLabel(index), fill: scene.colourOf(place), outcome: found.get(place) }, onScreen([middleOf(place)])));
  for (const { label, colour, outcome, spots } of scene.sides) {
    if (label) put({ label, colour, outcome }, onScreen(spots));
  }
  return badges;
}

// A name stands nearer to its own vertex than to a neighbour or another named one, or is left out.
function layOutNames(view, vertices, taken, widthOf) {
  const names = [];
  for (const vertex of vertices) {
    const name = plan.names[vertex];
    const text = name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}\u2026` : name;
    const anchor = toScreen(view, plan.points[vertex]);
    const others = [...vertices, ...edgesAt[vertex].slice(0, SPOTS_TRIED).flatMap(verticesOf)];
    const rivals = others.map((other) => toScreen(view, plan.points[other])).filter((point) => gap(point, anchor) > 0);
    const half = widthOf(text) / 2 + 2;
    const lead = ({ x, y }) => Math.min(1e9, ...rivals.map((point) => gap(point, [x, y]))) - gap(anchor, [x, y]);
    const [box] = DIRECTIONS
      .map(([right, down]) => ({ x: anchor[0] + right * (half + 8), y: anchor[1] + down * 15, half, rise: 7, text, anchor }))
      .filter((spot) => lead(spot) > 0 && hasRoom(view, spot, taken))
      .sort((a, b) => lead(b) - lead(a));
    if (box) [names, taken].forEach((boxes) => boxes.push(box));
  }
  return names;
}
