// Seeded pockets for tests: an outline as G-code, and the same walls as points for the judge in sweep.ts.
import { arcPoints } from "./sweep.ts";

const round = (value) => Number(value.toFixed(3));

/** A ring about a centre, as corners with the sweep that leads to each. `way` is 1 for counter-clockwise. */
function ring({ between, chance }, [x, y], count, least, most, way, bend) {
  const turn = between(0, 7);
  return Array.from({ length: count }, (_, index) => {
    const angle = turn + (way * 2 * Math.PI * (index + between(-0.2, 0.2))) / count;
    const radius = between(least, most);
    const to = [round(x + radius * Math.cos(angle)), round(y + radius * Math.sin(angle))];
    return { to, sweep: chance(0.4) ? between(0.1, bend) * (chance(0.5) ? 1 : -1) : 0 };
  });
}

/** Rounds the corners of a polygon where they have room, as a drawing would, and to the program's three decimals. */
function filleted(corners, radius) {
  return corners.flatMap(({ to }, index) => {
    const [before, after] = [index - 1, (index + 1) % corners.length].map((other) => {
      const [x, y] = corners.at(other).to.map((value, axis) => value - to[axis]);
      return { angle: Math.atan2(y, x), length: Math.hypot(x, y) };
    });
    const sweep = ((after.angle - before.angle + 4 * Math.PI) % (2 * Math.PI)) - Math.PI;
    const back = radius * Math.abs(Math.tan(sweep / 2));
    if (back < 0.1 || back > 0.45 * Math.min(before.length, after.length)) return [{ to, sweep: 0 }];
    const toward = ({ angle }) => [round(to[0] + back * Math.cos(angle)), round(to[1] + back * Math.sin(angle))];
    return [
      { to: toward(before), sweep: 0 },
      { to: toward(after), sweep },
    ];
  });
}

function centerOf([ax, ay], [bx, by], sweep) {
  const rise = 0.5 / Math.tan(sweep / 2);
  return [(ax + bx) / 2 - (by - ay) * rise, (ay + by) / 2 + (bx - ax) * rise];
}

function pointsOf(corners) {
  return corners.flatMap(({ to, sweep }, index) => {
    const from = corners.at(index - 1).to;
    return sweep ? arcPoints(from, centerOf(from, to, sweep), sweep) : [to];
  });
}

/** In millimetres, about the entry point X0 Y0: a concave outline, and up to two islands that are reached by a slit. */
export function randomOutline(random, toolRadius) {
  const way = random.pick([1, -1]);
  const outer = random.chance(0.5)
    ? ring(random, [0, 0], random.pick([9, 12, 16]), 32, 55, way, 0.6)
    : filleted(ring(random, [0, 0], 11, 32, 55, way, 0.6), toolRadius * random.pick([1, 1, 0.5, 2]));
  const islands = [1, -1]
    .filter(() => random.chance(0.6))
    .map((side) => ring(random, [15 * side, random.between(-5, 5)], random.pick([3, 4, 6]), 4, 7.5, -way, 0.6));
  const moves = [{ to: outer.at(-1).to, sweep: 0 }, ...outer];
  for (const island of islands) {
    const gate = island.at(-1).to;
    const away = ({ to }) => Math.hypot(to[0] - gate[0], to[1] - gate[1]);
    const corner = outer.reduce((best, next) => (away(next) < away(best) ? next : best));
    moves.splice(moves.indexOf(corner) + 1, 0, { to: gate, sweep: 0 }, ...island, { to: corner.to, sweep: 0 });
  }
  const lines = moves.map(({ to, sweep }, index) => {
    const end = `X${to[0].toFixed(3)} Y${to[1].toFixed(3)}`;
    if (!sweep) return `G1 ${end}`;
    const from = moves[index - 1].to;
    const [i, j] = centerOf(from, to, sweep).map((value, axis) => (value - from[axis]).toFixed(3));
    return `G${sweep > 0 ? 3 : 2} ${end} I${i} J${j}`;
  });
  return { lines, side: way > 0 ? "left" : "right", walls: [outer, ...islands].map(pointsOf) };
}
