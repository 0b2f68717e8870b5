// Finding room on the map for badges and names. A box has a centre, and half its width and height.

const BADGE = 12; // Half the height of a badge, in pixels.
const TOOLS_WIDTH = 50;
const MAX_NAME_LENGTH = 24;
const FEW_BADGES = 12; // More than these stay close to their places, or their lines would hide the map.
const SPOTS_TRIED = 40;
const DIRECTIONS = [[0, -1], [0, 1], [-1, 0], [1, 0], [-1, -1], [1, 1], [1, -1], [-1, 1]];
const NAME_DIRECTIONS = [...DIRECTIONS, [-0.85, -1], [0.85, 1], [0.85, -1], [-0.85, 1]];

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
function layOutBadges(view, wanted, taken) {
  const badges = [];
  const put = ({ spots, along = [0, 0], ...badge }) => {
    const anchors = spots.map((p) => toScreen(view, p)).filter((p) => isInside(view, p)).slice(0, SPOTS_TRIED);
    const half = Math.max(BADGE, 4.5 * badge.label.length + 4);
    // Across an edge comes first, which leaves its ends free for their names.
    const slant = ([right, down]) => Math.abs(right * along[0] + down * along[1]);
    const directions = [...DIRECTIONS].sort((a, b) => slant(a) - slant(b));
    for (const reach of wanted.length > FEW_BADGES ? [11] : [11, 34, 57]) {
      for (const anchor of anchors) {
        for (const [right, down] of directions) {
          const [x, y] = [anchor[0] + right * (half + reach), anchor[1] + down * (BADGE + reach)];
          const box = { ...badge, anchor, half, x, y };
          if (hasRoom(view, box, taken)) return [badges, taken].forEach((boxes) => boxes.push(box));
        }
      }
    }
  };
  wanted.forEach(put);
  return badges;
}

function badgesOfTests({ step, tests, colourOf }) {
  const found = new Map(step?.outcomes.map((outcome) => [outcome.found, outcome]));
  return tests.map((place, index) => {
    const [from, to = from] = verticesOf(place).map((vertex) => plan.points[vertex]);
    const along = [to[0] - from[0], to[1] - from[1]];
    return { label: testLabel(index), fill: colourOf(place), outcome: found.get(place), spots: [middleOf(place)], along };
  });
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
    const clearance = ({ x, y, rise }, [toX, toY]) =>
      Math.hypot(Math.max(Math.abs(toX - x) - half, 0), Math.max(Math.abs(toY - y) - rise, 0));
    const isOwn = (spot) => lead(spot) > 0 && rivals.every((point) => clearance(spot, point) > clearance(spot, anchor));
    const spotsAt = (reach) => NAME_DIRECTIONS
      .map(([right, down]) => ({ x: anchor[0] + right * (half + reach), y: anchor[1] + down * (7 + reach), half, rise: 7, text, anchor }))
      .filter((spot) => isOwn(spot) && hasRoom(view, spot, taken))
      .sort((a, b) => lead(b) - lead(a));
    const box = spotsAt(8)[0] ?? spotsAt(16)[0];
    if (box) [names, taken].forEach((boxes) => boxes.push(box));
  }
  return names;
}
