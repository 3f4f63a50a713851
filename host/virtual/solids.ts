// What a probe or a tool can touch, as distances in millimetres: above zero outside, and below it inside.

export type Triple = readonly [x: number, y: number, z: number];

/** A block on the table, in machine coordinates of the tool's tip. */
export interface Stock {
  readonly min: Triple;
  readonly max: Triple;
  /** A hole through it, along Z. */
  readonly bore?: { readonly x: number; readonly y: number; readonly diameterMm: number };
}

/** A round pad, with its top at z. */
export interface ToolSetter {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly diameterMm: number;
}

/** Exact for solids whose faces meet at right angles, given the distance beyond each face. */
function beyondFaces(a: number, b: number, c = -Infinity): number {
  const farthest = Math.max(a, b, c);
  return farthest <= 0 ? farthest : Math.sqrt(Math.max(a, 0) ** 2 + Math.max(b, 0) ** 2 + Math.max(c, 0) ** 2);
}

export function distanceToStock({ min, max, bore }: Stock, x: number, y: number, z: number): number {
  let sideways = beyondFaces(Math.max(min[0] - x, x - max[0]), Math.max(min[1] - y, y - max[1]));
  if (bore) sideways = Math.max(sideways, bore.diameterMm / 2 - Math.hypot(x - bore.x, y - bore.y));
  return beyondFaces(sideways, Math.max(min[2] - z, z - max[2]));
}

export function distanceToSetter(setter: ToolSetter, x: number, y: number, z: number): number {
  return beyondFaces(Math.hypot(x - setter.x, y - setter.y) - setter.diameterMm / 2, z - setter.z);
}
