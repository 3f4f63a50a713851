import fc from "fast-check";
import { expect, test } from "vitest";
import { Contour } from "../../../../firmware/machining/turning/contour.ts";
import { roughing } from "../../../../firmware/machining/turning/roughing.ts";

const [X, Z] = [0, 2];
const CELL = 0.05;
const NEAR = 0.002;

// Jobs are made and judged in one quadrant, where strokes run toward +u and the part lies below, and then turned.
const tenths = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((value) => value / 10);
const step = fc.record({
  du: fc.oneof(fc.constant(0), tenths(0.1, 6), tenths(0.1, 6)),
  dv: fc.oneof(fc.constant(0), tenths(-4, 4), tenths(-4, 4)),
  bulge: fc.constantFrom(0, 0, 1, -1),
});
const jobs = (pockets) =>
  fc.record({
    steps: fc.array(step, { minLength: 1, maxLength: 9 }),
    first: tenths(-9, -1),
    rapid: fc.boolean(),
    depthMm: tenths(0.3, 3),
    backOffMm: tenths(0, 1.5),
    allowance: fc.record({ u: tenths(-0.5, 0), v: tenths(0, 0.5) }),
    semiFinish: fc.oneof(fc.constant({ u: 0, v: 0 }), fc.record({ u: tenths(-0.4, 0), v: tenths(0, 0.4) })),
    axis: fc.constantFrom(X, Z),
    signs: fc.tuple(fc.constantFrom(1, -1), fc.constantFrom(1, -1)),
    pockets: fc.constant(pockets),
  });

/** From a start at (0, 0). The stock begins at u = 1. */
function profileOf({ steps, first, rapid, pockets }) {
  let at = { u: 1, v: first };
  const profile = [{ u: 0, v: first, rapid }, at];
  for (const { du, dv, bulge } of steps) {
    const rise = Math.min(pockets ? dv : Math.abs(dv), -at.v);
    // A wall that doubles back on the last has no thickness.
    if (!du && !bulge && profile.at(-2).u === at.u) continue;
    const to = { u: at.u + (bulge ? Math.abs(rise) : du), v: at.v + rise };
    if (to.u === at.u && to.v === at.v) continue;
    const center = bulge * rise > 0 ? { u: at.u, v: to.v } : { u: to.u, v: at.v };
    profile.push(bulge ? { ...to, center, sweep: (bulge * Math.PI) / 2 } : to);
    at = to;
  }
  return [...profile, { u: at.u + 1, v: at.v }];
}

function legsOf(job, profile) {
  const [signU, signV] = job.signs;
  const hand = signU * signV * (job.axis === Z ? 1 : -1);
  const turn = (place) => (leg) => ({
    ...leg,
    ...place(leg),
    ...(leg.center && { center: place(leg.center), sweep: leg.sweep * hand }),
  });
  const out = turn(({ u, v }) => (job.axis === Z ? { u: u * signU, v: v * signV } : { u: v * signV, v: u * signU }));
  const back = turn(({ u, v }) => (job.axis === Z ? { u: u * signU, v: v * signV } : { u: v * signU, v: u * signV }));
  const turned = { start: { u: 0, v: 0 }, allowance: out(job.allowance), semiFinish: out(job.semiFinish) };
  return Array.from(roughing({ ...job, ...turned, profile: new Contour(profile.map(out)), noseMm: 0 }), back);
}

function pointsOf(from, leg) {
  const { center, sweep } = leg;
  const radius = center && Math.hypot(from.u - center.u, from.v - center.v);
  const count = Math.ceil(
    (center ? radius * Math.abs(sweep) : Math.hypot(leg.u - from.u, leg.v - from.v)) / (CELL / 2),
  );
  return Array.from({ length: count }, (_, index) => {
    const share = (index + 1) / count;
    if (!center) return { u: from.u + (leg.u - from.u) * share, v: from.v + (leg.v - from.v) * share };
    const angle = Math.atan2(from.v - center.v, from.u - center.u) + sweep * share;
    return { u: center.u + radius * Math.cos(angle), v: center.v + radius * Math.sin(angle) };
  });
}

/** The part's height. Before its start there is none, and past its end the stock is whole. */
function heightOf(profile, u) {
  const index = profile.findIndex((leg) => leg.u > u);
  if (index <= 0) return index === 0 ? -Infinity : 0;
  const [from, { center, sweep, ...to }] = [profile[index - 1], profile[index]];
  if (!center) return from.v + ((to.v - from.v) * (u - from.u)) / (to.u - from.u);
  return center.v - Math.sign(sweep) * Math.sqrt(Math.max((to.u - from.u) ** 2 - (u - center.u) ** 2, 0));
}

const around = (profile, u, reach) => [
  ...[-reach, 0, reach].map((by) => heightOf(profile, u + by)),
  ...profile.filter((leg) => Math.abs(leg.u - u) <= reach).map(({ v }) => v),
];

function judge(job) {
  const profile = profileOf(job);
  const legs = legsOf(job, profile);
  const { allowance, semiFinish, depthMm } = job;
  const faults = [];
  // The stock's height in each cell, as a tool with no width leaves it.
  const stock = new Float64Array(Math.ceil(profile.at(-1).u / CELL) + 1);
  const reach = 2 * CELL - allowance.u - semiFinish.u;
  let from = { u: 0, v: 0 };
  for (const leg of legs) {
    const lowered = new Map();
    for (const { u, v } of pointsOf(from, leg)) {
      if (v < Math.min(...around(profile, u, NEAR)) - NEAR) faults.push(`cuts the part at ${u} ${v}`);
      const kept = u - allowance.u < profile.at(-1).u - NEAR ? allowance.v : 0;
      if (v < Math.min(...around(profile, u - allowance.u, NEAR)) + kept - NEAR)
        faults.push(`cuts the allowance at ${u} ${v}`);
      if (u < 1) continue;
      const cell = Math.round(u / CELL);
      // A cell's neighbours tell a cut from a graze along a wall.
      const bite = Math.min(stock[cell - 1], stock[cell], stock[cell + 1]) - v;
      if (bite > (leg.rapid ? 2 * CELL : depthMm + semiFinish.v + 2 * CELL) && !(semiFinish.u && !leg.rapid))
        faults.push(`${leg.rapid ? "a rapid" : "a feed"} takes ${bite} at ${u} ${v}`);
      if (!leg.rapid) lowered.set(cell, Math.min(v, lowered.get(cell) ?? stock[cell]));
    }
    for (const [cell, v] of lowered) stock[cell] = v;
    if (leg.u < 1 || from.u < 1) stock.fill(-Infinity, 0, Math.round(1 / CELL));
    from = leg;
  }
  stock.forEach((height, cell) => {
    const u = cell * CELL;
    if (height > Math.max(...around(profile, u, reach)) + allowance.v + NEAR) faults.push(`leaves ${height} at ${u}`);
  });
  expect(faults.slice(0, 3)).toEqual([]);
  expect(Math.hypot(from.u, from.v)).toBe(0);
}

test.each([
  ["type I", false],
  ["type II", true],
])(
  "%s keeps the allowance, takes one depth of cut at most, never rapids into stock, and leaves the rest",
  (_, pockets) => {
    fc.assert(fc.property(jobs(pockets), judge), { seed: 71, numRuns: 200 });
  },
);
