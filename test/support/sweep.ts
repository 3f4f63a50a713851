// Judges a pocket by sweeping the tool along a path. It shares no geometry with the firmware: walls and arcs are
// reduced to short chords, and the floor is sampled on a grid.
import { ARC, RAPID } from "../../firmware/machining/toolpath.ts";

/** How far a chord may lie from its arc. Every finding allows a few times this. */
const CHORD_MM = 0.001;
const SLACK_MM = 0.01;

/** The points of an arc after its start. */
export function arcPoints([x, y], [centerX, centerY], sweep) {
  const radius = Math.hypot(x - centerX, y - centerY);
  const first = Math.atan2(y - centerY, x - centerX);
  const count = Math.max(2, Math.ceil(Math.abs(sweep) * Math.sqrt(radius / (8 * CHORD_MM))));
  return Array.from({ length: count }, (_, index) => {
    const angle = first + (sweep * (index + 1)) / count;
    return [centerX + radius * Math.cos(angle), centerY + radius * Math.sin(angle)];
  });
}

export const circle = (x, y, radius) => arcPoints([x + radius, y], [x, y], 2 * Math.PI);

export const rectangle = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

function toChord([x, y], [[ax, ay], [bx, by]]) {
  const [dx, dy] = [bx - ax, by - ay];
  const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - ax - t * dx) ** 2 + (y - ay - t * dy) ** 2);
}

function gap(first, second) {
  const side = ([[ax, ay], [bx, by]], [x, y]) => (bx - ax) * (y - ay) - (by - ay) * (x - ax);
  const parts = (line, [a, b]) => side(line, a) * side(line, b) < -1e-12;
  if (parts(first, second) && parts(second, first)) return 0;
  return Math.min(
    toChord(first[0], second),
    toChord(first[1], second),
    toChord(second[0], first),
    toChord(second[1], first),
  );
}

/** A quick first test: whether two chords' boxes come within `reach`. */
function near(first, second, reach) {
  for (let i = 0; i < 2; i++) {
    if (Math.min(first[0][i], first[1][i]) - reach > Math.max(second[0][i], second[1][i])) return false;
    if (Math.min(second[0][i], second[1][i]) - reach > Math.max(first[0][i], first[1][i])) return false;
  }
  return true;
}

/** Tells whether any of `chords` within `reach` of a given one passes a test. Kept in strips, for speed. */
function finder(chords, reach) {
  const strips = new Map();
  const stripsOf = (chord, margin) => {
    const [low, high] = [Math.min(chord[0][0], chord[1][0]) - margin, Math.max(chord[0][0], chord[1][0]) + margin];
    const found = [];
    for (let strip = Math.floor(low); strip <= high; strip++) {
      if (!strips.has(strip)) strips.set(strip, []);
      found.push(strips.get(strip));
    }
    return found;
  };
  for (const chord of chords) for (const strip of stripsOf(chord, reach)) strip.push(chord);
  return (chord, test) =>
    stripsOf(chord, 0).some((strip) => strip.some((other) => near(chord, other, reach) && test(other)));
}

/**
 * What is wrong with a pocket, as sentences; none if it is cleared and nowhere overcut. All is in machine millimetres.
 * `moves` are those of `run` in path.ts. `walls` are closed lists of [x, y]: the pocket's, and one for each island.
 * The stock reaches up to `top`. `clears: false` is for a cut that only follows the wall.
 */
export function judgePocket(moves, { walls, toolRadius, top, floor, clears = true, start = [0, 0, 0] }) {
  const edges = walls.flatMap((ring) => ring.map((point, index) => [point, ring[(index + 1) % ring.length]]));
  const anyEdge = finder(edges, toolRadius);
  const inside = ([x, y]) =>
    edges.filter((edge) => {
      const [a, b] = [edge[0], edge[1]];
      return a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
    }).length % 2;
  const clear = (chord, radius) => !anyEdge(chord, (edge) => gap(chord, edge) < radius);
  const show = (point) => `X${point[0].toFixed(3)} Y${point[1].toFixed(3)}`;
  const faults = [];
  const onFloor = [];

  let from = Array.from(start);
  for (const { to, kind, centerU, centerV, sweep } of moves) {
    const points = [from, ...(kind === ARC ? arcPoints(from, [centerU, centerV], sweep) : [to])];
    const lowest = Math.min(from[2], to[2]);
    const rises = to[2] >= from[2] && to[0] === from[0] && to[1] === from[1];
    const end = points.at(-1);
    if (Math.hypot(end[0] - to[0], end[1] - to[1]) > SLACK_MM) faults.push(`the arc to ${show(to)} misses its end`);
    if (lowest < floor - 1e-6) faults.push(`below the floor at ${show(to)}`);
    if (lowest < top - 1e-6) {
      const chords = points.slice(1).map((point, index) => [points[index], point]);
      const gouge = inside(from) ? chords.find((chord) => !clear(chord, toolRadius - SLACK_MM)) : chords[0];
      if (gouge) faults.push(`overcut between ${show(gouge[0])} and ${show(gouge[1])}`);
      if (kind === RAPID && !rises) faults.push(`a rapid in the stock, to ${show(to)}`);
      if (Math.max(from[2], to[2]) < floor + 1e-6) onFloor.push(...chords);
    }
    from = Array.from(to);
  }
  if (!clears) return faults;

  // Wherever the tool would fit, all of its disc must have been swept. Tried on a grid, and all along the walls.
  const anyCut = finder(onFloor, toolRadius + SLACK_MM);
  const swept = (point) => anyCut([point, point], (chord) => toChord(point, chord) <= toolRadius + SLACK_MM);
  const [xs, ys] = [0, 1].map((axis) => walls.flat().map((point) => point[axis]));
  const [left, right, bottom, back] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const pitch = Math.max(toolRadius / 3.1, Math.sqrt(((right - left) * (back - bottom)) / 4000));
  const samples = [];
  for (let x = left; x < right; x += pitch)
    for (let y = bottom; y < back; y += pitch)
      samples.push([
        [x, y],
        [x, y],
      ]);
  for (const [[ax, ay], [bx, by]] of edges) {
    const length = Math.hypot(bx - ax, by - ay);
    for (let along = Math.min(pitch, length) / 2; along < length; along += pitch) {
      const aside = (way) => [
        ax + ((bx - ax) * along - (by - ay) * way) / length,
        ay + ((by - ay) * along + (bx - ax) * way) / length,
      ];
      for (const side of [1, -1])
        for (let depth = 0; depth < 2; depth += 0.3)
          samples.push([aside(side * depth * toolRadius), aside(side * (toolRadius + SLACK_MM / 2))]);
    }
  }
  const missed = samples.find(([point, tool]) => !swept(point) && clear([tool, tool], toolRadius) && inside(tool));
  return missed ? [...faults, `stock is left at ${show(missed[0])}`] : faults;
}
