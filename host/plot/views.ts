// The ways to look at a tool path. Each says where a unit along X, Y and Z goes on the page: to the right, and up.

export type Vector = readonly [x: number, y: number, z: number];

export interface View {
  readonly title: string;
  readonly right: Vector;
  readonly up: Vector;
  /** The machine axes that run along the page's edges; undefined when none does. */
  readonly edges?: readonly [right: number, up: number];
}

const COS_30 = Math.sqrt(3) / 2;

export const VIEWS = {
  top: { title: "Top view", right: [1, 0, 0], up: [0, 1, 0], edges: [0, 1] },
  front: { title: "Front view", right: [1, 0, 0], up: [0, 0, 1], edges: [0, 2] },
  side: { title: "Side view, from the right", right: [0, 1, 0], up: [0, 0, 1], edges: [1, 2] },
  lathe: { title: "Lathe view", right: [0, 0, 1], up: [1, 0, 0], edges: [2, 0] },
  // From the front right, as a draughtsman draws it: lengths along all three axes are true to the scale.
  iso: { title: "Isometric view", right: [COS_30, COS_30, 0], up: [-0.5, 0.5, 1] },
} as const satisfies Record<string, View>;

export type ViewName = keyof typeof VIEWS;

export function along(direction: Vector, x: number, y: number, z: number): number {
  return direction[0] * x + direction[1] * y + direction[2] * z;
}
