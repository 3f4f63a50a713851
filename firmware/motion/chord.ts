// Whether one straight line can stand for a run of short ones: how far each of their ends lies from it.
//
// With the chord's start as origin, a point Q lies |Q × P| / |P| from the line to P. Points are whole numbers of 30 nm,
// because a processor with no floating-point unit multiplies those many times as fast.
import type { ChordGrower } from "../board/board.ts";
import { AXIS_COUNT } from "../machine/machine.ts";

// A chord's numbers, after the position at which it starts. native/chord.c has the same.
export const LONGEST_SQUARE = AXIS_COUNT;
export const ALLOWED_SQUARE = 7;
export const POINTS = 8;
/** Of the point that lies furthest from it. */
export const STRAY_SQUARE = 9;
/** Then each point's X, Y and Z from the start. */
const FIRST_POINT = 10;
/** Each new point is tried against all before it. */
const MOST_POINTS = 20;
export const CHORD_NUMBERS = FIRST_POINT + 3 * MOST_POINTS;

const PER_MM = 2 ** 15;
// These keep every product within 64 bits.
const FURTHEST_MM = 32;
const MOST_CROSS = 2 ** 31;

/** Every short block comes through here, so a board offers its twin in C, native/chord.c. A test compares them. */
export const growChord: ChordGrower = (chord, end, x, y, z) => {
  const next = FIRST_POINT + 3 * chord[POINTS];
  const furthest = Math.max(Math.abs(x - chord[0]), Math.abs(y - chord[1]), Math.abs(z - chord[2]));
  if (next === CHORD_NUMBERS || !(furthest < FURTHEST_MM)) return false;
  const px = ((x - chord[0]) * PER_MM) | 0;
  const py = ((y - chord[1]) * PER_MM) | 0;
  const pz = ((z - chord[2]) * PER_MM) | 0;
  const square = px * px + py * py + pz * pz;
  if (square / PER_MM ** 2 > chord[LONGEST_SQUARE]) return false;

  let worst = 0;
  for (let q = FIRST_POINT; q < next; q += 3) {
    const qx = chord[q];
    const qy = chord[q + 1];
    const qz = chord[q + 2];
    if (px * qx + py * qy + pz * qz < 0 || qx * qx + qy * qy + qz * qz > square) return false;
    const u = Math.abs(qy * pz - qz * py);
    const v = Math.abs(qz * px - qx * pz);
    const w = Math.abs(qx * py - qy * px);
    if (Math.max(u, v, w) >= MOST_CROSS) return false;
    worst = Math.max(worst, u * u + v * v + w * w);
  }
  const stray = worst && worst / square / PER_MM ** 2;
  if (stray > chord[ALLOWED_SQUARE]) return false;

  chord[STRAY_SQUARE] = stray;
  chord[POINTS]++;
  chord[next] = px;
  chord[next + 1] = py;
  chord[next + 2] = pz;
  end[0] = x;
  end[1] = y;
  end[2] = z;
  return true;
};
