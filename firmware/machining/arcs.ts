// Arcs and helices, from a centre or from a radius.
import type { Block } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { I, LETTERS, R } from "../program/letters.ts";
import type { Cnc } from "./cnc.ts";
import { feedAlong, send } from "./moves.ts";
import { ARC, type Move, PLANES } from "./toolpath.ts";

/** Ends closer than this are one point, so the arc is a full circle. It is far below any word's last digit. */
const SAME_POINT_MM = 1e-7;

/** Where controls differ. */
export interface ArcRules {
  /** How far the end may lie off a circle of this radius. */
  offCircleMm(cnc: Cnc, radiusMm: number): number;
  /** How far R may fall short of half the chord, and still give a half circle. */
  readonly shortRadiusMm: number;
}

/** LinuxCNC's limits. They take in all that Grbl accepts, and also words rounded to 0.01 mm or 0.001 in. */
export const ARC_RULES: ArcRules = {
  offCircleMm(cnc, radiusMm) {
    const rounding = 2 * Math.SQRT2 * (cnc.modes.units === "inch" ? 0.0254 : 0.01);
    return Math.max(rounding, Math.min(radiusMm / 1000, 100 * rounding));
  },
  shortRadiusMm: 0.00127,
};

export interface ArcWords {
  /** 1 turns from the plane's first axis toward its second (G3), and -1 the other way. */
  readonly direction: 1 | -1;
  readonly turns: number;
  /** I, J and K name the centre itself, and not the way to it from the start. */
  readonly absoluteCenter: boolean;
}

/** An arc to `to` in the current plane, by the block's R or else its I, J and K. */
export function arc(cnc: Cnc, block: Block, to: Float64Array, words: ArcWords, rules: ArcRules): Move {
  const { position: from, frame } = cnc;
  const plane = cnc.modes.plane;
  const u = PLANES[plane][0];
  const v = PLANES[plane][1];
  if ((~cnc.fittedAxes >> u) & 1 || (~cnc.fittedAxes >> v) & 1)
    throw new ProgramError(`this machine lacks an axis of the ${plane} plane. Choose another plane for the arc.`);
  const chordU = to[u] - from[u];
  const chordV = to[v] - from[v];
  const chord = Math.hypot(chordU, chordV);
  const hasCenter = block.has(I + u) || block.has(I + v);
  const magnification = frame.magnification(plane);
  const direction = frame.mapping ? words.direction * frame.handedness(plane) : words.direction;
  // From the start to the centre.
  let i, j;

  if (block.has(R)) {
    if (hasCenter)
      throw block.error(R, `this arc has both R and ${centerWords(u, v, "or")}. Give only one of the two.`);
    if (chord < SAME_POINT_MM)
      throw block.error(R, `R cannot make a full circle. Give the centre with ${centerWords(u, v, "and")}.`);
    const radius = block.values[R] * cnc.unitMm * magnification;
    if (radius === 0 || Math.abs(radius) < chord / 2 - rules.shortRadiusMm * Math.max(magnification, 1))
      throw block.error(
        R,
        `${block.show(R)} is too small for an arc whose ends are ${cnc.showLength(chord)} apart. Check R and the end point.`,
      );
    // The centre is on the chord's bisector: to the left for a short arc that turns left.
    const rise = Math.sqrt(Math.max(radius ** 2 - chord ** 2 / 4, 0)) * direction * Math.sign(radius);
    i = chordU / 2 - (chordV / chord) * rise;
    j = chordV / 2 + (chordU / chord) * rise;
  } else if (words.absoluteCenter) {
    if (!block.has(I + u) || !block.has(I + v))
      throw new ProgramError(`an absolute arc centre needs both ${centerWords(u, v, "and")}. Add what is missing.`);
    const center = frame.place([0, 1, 2].map((axis) => block.get(I + axis, 0) * frame.scale[axis]));
    i = center[u] - from[u];
    j = center[v] - from[v];
  } else {
    if (!hasCenter)
      throw new ProgramError(
        `an arc in the ${plane} plane needs ${centerWords(u, v, "or")}, or R. Add its centre or its radius.`,
      );
    i = block.get(I + u, 0) * cnc.unitMm;
    j = block.get(I + v, 0) * cnc.unitMm;
    if (frame.mapping) {
      const way = new Float64Array(from.length);
      way[u] = i;
      way[v] = j;
      frame.mapping.forward.turn(way);
      i = way[u];
      j = way[v];
    }
  }

  const startRadius = Math.hypot(i, j);
  const endRadius = Math.hypot(chordU - i, chordV - j);
  const centerLetter = block.has(I + u) ? I + u : I + v;
  if (Math.min(startRadius, endRadius) < SAME_POINT_MM)
    throw block.error(centerLetter, `this arc has no radius. Check ${centerWords(u, v, "and")}.`);
  const off = Math.abs(endRadius - startRadius);
  const allowed = rules.offCircleMm(cnc, startRadius) * Math.max(magnification, 1);
  if (off > allowed) {
    const hint = words.absoluteCenter ? "they name the centre itself" : "they count from the arc's start";
    throw block.error(
      centerLetter,
      `the arc ends ${cnc.showLength(off)} off its circle (${cnc.showLength(allowed)} is allowed). Check ${centerWords(u, v, "and")}: ${hint}.`,
    );
  }

  // The angle from the start's radius to the end's, by their cross and dot products.
  let angle = Math.atan2(j * chordU - i * chordV, i * (i - chordU) + j * (j - chordV)) * direction;
  if (angle * startRadius < SAME_POINT_MM / 2) angle += 2 * Math.PI;
  angle += (words.turns - 1) * 2 * Math.PI;
  return arcAbout(cnc, to, from[u] + i, from[v] + j, angle * direction, plane);
}

/** An arc that is already in machine coordinates, at the modal feed. */
export function arcAbout(
  cnc: Cnc,
  to: Float64Array,
  centerU: number,
  centerV: number,
  sweep: number,
  plane = cnc.modes.plane,
): Move {
  const from = cnc.position;
  const axes = PLANES[plane];
  const radiusMm = Math.hypot(from[axes[0]] - centerU, from[axes[1]] - centerV);
  const length = Math.hypot(sweep * radiusMm, to[axes[2]] - from[axes[2]]);
  const move = send(cnc, ARC, to, feedAlong(cnc, length));
  move.plane = plane;
  move.centerU = centerU;
  move.centerV = centerV;
  move.sweep = sweep;
  return move;
}

function centerWords(u: number, v: number, joint: string): string {
  return `${LETTERS[I + Math.min(u, v)]} ${joint} ${LETTERS[I + Math.max(u, v)]}`;
}
