// Speeds and feeds: cautious starting values for a light machine, and the sums between them and rpm and feed.
import type { Machine } from "../../machine/machine.ts";

export interface Material {
  readonly name: string;
  /** Surface speeds in metres a minute, for high-speed steel, carbide, and a tap. */
  readonly speeds: readonly [hss: number, carbide: number, tap: number];
  /** The chip load, as a share of the cutter's diameter. */
  readonly chipShare: number;
}

export const MATERIALS: readonly Material[] = [
  { name: "aluminium", speeds: [75, 180, 10], chipShare: 0.005 },
  { name: "brass", speeds: [50, 120, 10], chipShare: 0.004 },
  { name: "mild steel", speeds: [24, 70, 5], chipShare: 0.003 },
  { name: "alloy steel", speeds: [15, 50, 3], chipShare: 0.0025 },
  { name: "stainless", speeds: [12, 40, 2.5], chipShare: 0.0025 },
  { name: "cast iron", speeds: [18, 55, 5], chipShare: 0.003 },
  { name: "plastic", speeds: [80, 160, 10], chipShare: 0.01 },
  { name: "wood", speeds: [150, 300, 10], chipShare: 0.012 },
];

export interface Cut {
  readonly diameterMm: number;
  readonly metresPerMinute: number;
  /** Flutes times the chip load, or a tap's pitch. */
  readonly mmPerTurn: number;
  /** The feed must keep to the turns, as a tap's does. */
  readonly geared: boolean;
}

export interface Speeds {
  readonly rpm: number;
  readonly mmPerMinute: number;
  /** What keeps them from being as the cut asks. */
  readonly limits: readonly ("top speed" | "lowest speed" | "top feed")[];
}

export function rpmFor(metresPerMinute: number, diameterMm: number): number {
  return (1000 * metresPerMinute) / (Math.PI * diameterMm);
}

export function surfaceSpeedAt(rpm: number, diameterMm: number): number {
  return (rpm * Math.PI * diameterMm) / 1000;
}

/** `axes` are those that may have to make the feed. The rpm is whole, so that a tap's feed is true for the S as written. */
export function speedsFor(
  { diameterMm, metresPerMinute, mmPerTurn, geared }: Cut,
  machine: Machine,
  axes: readonly number[],
): Speeds {
  const { minRpm, maxRpm } = machine.spindle;
  const fastest = 60 * Math.min(...axes.map((axis) => machine.axes[axis]?.maxUnitsPerSecond ?? Infinity));
  const wanted = Math.max(1, Math.round(rpmFor(metresPerMinute, diameterMm)));
  const limits: Speeds["limits"][number][] = wanted > maxRpm ? ["top speed"] : wanted < minRpm ? ["lowest speed"] : [];
  let rpm = Math.max(minRpm, Math.min(maxRpm, wanted));
  if (rpm * mmPerTurn > fastest * (1 + 1e-9)) limits.push("top feed");
  if (geared) rpm = Math.max(minRpm, Math.min(rpm, Math.floor(fastest / mmPerTurn + 1e-9)));
  return { rpm, mmPerMinute: geared ? rpm * mmPerTurn : Math.min(fastest, rpm * mmPerTurn), limits };
}
