// What the pendant page and its server tell each other. Lengths are in millimetres, and places are those of the tool's tip.
import type { Stock, ToolSetter, Triple } from "../virtual/solids.ts";

export const SPEEDS: readonly number[] = [1, 2, 5, 20, 50];
export const MOST_CLICKS = 100;
export const MOST_PROGRAM_BYTES = 16 << 20;

/** These spring back. */
export const BUTTONS = ["start", "hold"] as const;
/** These stay as they were left, whichever page comes or goes. */
export const LATCHES = ["emergency", "door", "power", "probe", "bore"] as const;
export type Button = (typeof BUTTONS)[number];
export type Latch = (typeof LATCHES)[number];

export type FromPage =
  /** `key` is an index in KEYS. */
  | { readonly type: "key"; readonly key: number; readonly on: boolean }
  | { readonly type: "button"; readonly name: Button; readonly on: boolean }
  | { readonly type: "latch"; readonly name: Latch; readonly on: boolean }
  | { readonly type: "wheel"; readonly clicks: number }
  | { readonly type: "speed"; readonly speed: number }
  /** Lets go of every key and button. */
  | { readonly type: "release" }
  /** Puts fresh stock where the selected program will cut it. */
  | { readonly type: "restock" };

export interface Cutter {
  readonly radius: number;
  /** How far the edge rises for each millimetre from the axis: 0 for a flat end, or BALL. */
  readonly rise: number;
}
export const BALL = -1;

export interface Scene {
  readonly turning: boolean;
  /** On a lathe, a bar that fills this box. */
  readonly stock: Stock;
  readonly setter?: ToolSetter;
  /** The table's corners in X and Y. */
  readonly table: readonly [left: number, front: number, right: number, back: number];
}

export interface Panel {
  readonly latches: Readonly<Record<Latch, boolean>>;
  readonly speed: number;
  /** Such as "grbl · mm". */
  readonly machine: string;
  readonly program: string;
  /** Why the programmed path is not whole. */
  readonly note: string;
}

export interface ToolState {
  readonly tip: Triple;
  readonly cutter: Cutter;
  readonly spinning: boolean;
  readonly probe: boolean;
}

/** A new scene also wipes the trail. */
export type ToPage =
  | ({ readonly type: "scene" } & Scene)
  | ({ readonly type: "panel" } & Panel)
  | ({ readonly type: "tool" } & ToolState)
  | { readonly type: "lines"; readonly lines: readonly string[] };

/** A binary message is one of these as 32 bits, then its content. */
export const SCREEN = 0;
export const ROUTE = 1;
export const TRAIL = 2;

/** A point of the trail is x, y, z, and the radius and rise of the cutter that came to it. Radius 0 cuts nothing. */
export const TRAIL_FLOATS = 5;
export const MOST_TRAIL_POINTS = 200_000;
