// The map on the screen: what it looks at, and what fingers, the mouse and keys do to it.

const TAP_REACH = 24; // All in pixels.
const DRAG_START = 8;
const MARGIN = 24;
const KEY_PAN = 60;
const ZOOM_STEP = 1.6;
const SCALES = [2e-7, 50]; // From the whole grid in 20 pixels to its single units.

const clamp = (value, [least, most]) => Math.min(Math.max(value, least), most);

function boundsOf(places) {
  const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
  for (const point of places.flatMap(pathOf)) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2, wide: high[0] - low[0], tall: high[1] - low[1] };
}

const typicalLength = allEdges
  .filter((edge) => edge % Math.ceil(allEdges.length / 1000) === 0) // A sample tells it.
  .map((edge) => boundsOf([edge]))
  .map(({ wide, tall }) => Math.hypot(wide, tall))
  .filter((length) => length > 0)
  .sort((a, b) => a - b)
  .find((_, index, lengths) => index === lengths.length >> 1);

// A view of some places. It spans a few edges at least, so that one place has surroundings.
function viewOf(places, width, height, covered = 0) {
  const { x, y, wide, tall } = boundsOf(places);
  const least = Math.min(3 * (typicalLength ?? 1e7), 1e8);
  const across = (width - covered - 2 * MARGIN) / Math.max(wide, least);
  const scale = clamp(Math.min(across, (height - 2 * MARGIN) / Math.max(tall, least)), SCALES);
  return { x: x + covered / 2 / scale, y, scale, width, height, covered };
}

function distanceTo(view, place, [x, y]) {
  const path = pathOf(place).map((point) => toScreen(view, point));
  const distance = path.slice(1).reduce((least, [toX, toY], index) => {
    const [fromX, fromY] = path[index];
    const [wide, tall] = [toX - fromX, toY - fromY];
    const along = clamp(((x - fromX) * wide + (y - fromY) * tall) / (wide ** 2 + tall ** 2 || 1), [0, 1]);
    return Math.min(least, Math.hypot(fromX + along * wide - x, fromY + along * tall - y));
  }, Infinity);
  return place < plan.n ? distance - 5 : distance; // Or its edges would always beat a vertex.
}

class NetworkMap {
  constructor(canvas, onAnswer) {
    Object.assign(this, { canvas, pointers: new Map(), drawn: { badges: [] }, stressed: [] });
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.drag(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    canvas.onkeydown = (event) => this.key(event);
    canvas.onclick = (event) => {
      if (plan.isolates) return; // A place on the map is no answer to whether the loss stopped.
      const outcome = this.travel < DRAG_START && this.outcomeAt([event.offsetX, event.offsetY]);
      if (outcome) onAnswer(outcome, event);
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), [event.offsetX, event.offsetY]);
    }, { passive: false });
    new ResizeObserver(() => canvas.clientWidth && this.fit(this.fitted)).observe(canvas);
  }

  show(scene) {
    Object.assign(this, { scene, stressed: [], drawn: { badges: [] } });
    this.fit(scene.focus);
  }

  fit(places) {
    this.fitted = places;
    this.view = viewOf(places, this.canvas.clientWidth, this.canvas.clientHeight, TOOLS_WIDTH);
    this.redraw();
  }

  stress(places) {
    if (places.length + this.stressed.length === 0) return;
    this.stressed = places;
    this.redraw();
  }

  redraw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const { canvas, view } = this;
      canvas.width = view.width * devicePixelRatio;
      canvas.height = view.height * devicePixelRatio;
      this.drawn = draw(canvas, view, this.scene, this.stressed);
    });
  }

  pan(right, down) {
    this.view.x -= right / this.view.scale;
    this.view.y -= down / this.view.scale;
    this.redraw();
  }

  zoom(factor, [x, y] = [this.view.width / 2, this.view.height / 2]) {
    const [right, down] = [x - this.view.width / 2, y - this.view.height / 2];
    this.pan(-right, -down);
    this.view.scale = clamp(this.view.scale * factor, SCALES);
    this.pan(right, down);
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.travel = this.pointers.size > 1 ? Infinity : 0;
  }

  drag(event) {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = [event.offsetX, event.offsetY];
    const other = [...this.pointers.values()].find((point) => point !== from);
    this.pointers.set(event.pointerId, to);
    this.travel += gap(from, to);
    if (other) this.zoom((gap(to, other) || 1) / (gap(from, other) || 1), other);
    else this.pan(to[0] - from[0], to[1] - from[1]);
  }

  key(event) {
    const move = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(move || factor)) return;
    event.preventDefault();
    if (move) this.pan(move[0] * KEY_PAN, move[1] * KEY_PAN);
    else this.zoom(factor);
  }

  // The outcome of the badge under a tap, or else of the nearest candidate within reach.
  outcomeAt(point) {
    const tap = { x: point[0], y: point[1], half: 2, rise: 2 };
    const badge = this.drawn.badges.find((box) => overlaps(box, tap));
    if (badge) return badge.outcome;
    let [nearest, reach] = [undefined, TAP_REACH];
    for (const outcome of this.scene.step?.outcomes ?? []) {
      for (const place of candidates(outcome)) {
        const distance = distanceTo(this.view, place, point);
        if (distance < reach) [nearest, reach] = [outcome, distance];
      }
    }
    return nearest;
  }
}
