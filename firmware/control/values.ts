// The checks on a command's values, which may come from outside as any JSON at all.
import { AXIS_NAMES, type Machine } from "../machine/machine.ts";
import type { Point } from "../machine/setup.ts";
import { Refusal } from "./alarm.ts";

const FARTHEST = 1e6;

export function length(value: unknown, name: string): number {
  return within(value, -FARTHEST, FARTHEST, name);
}

export function within(value: unknown, low: number, high: number, name: string): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  throw new Refusal(`${name} must be a number from ${low} to ${high}.`);
}

export function whole(value: unknown, low: number, high: number, name: string): number {
  if (Number.isInteger(within(value, low, high, name))) return value as number;
  throw new Refusal(`${name} must be a whole number.`);
}

export function axisNamed(name: unknown, machine: Machine): number {
  const axis = [...AXIS_NAMES].indexOf(name as string);
  if (machine.axes[axis]) return axis;
  throw new Refusal(
    `This machine's axes are ${[...AXIS_NAMES].filter((_, i) => machine.axes[i]).join(", ")}. Name one of them.`,
  );
}

export function axesOf(point: Point | undefined, machine: Machine): [axis: number, value: number][] {
  const entries = typeof point === "object" && point ? Object.entries(point) : [];
  if (entries.length === 0) throw new Refusal("Give a value for at least one axis.");
  return entries.map(([name, value]) => [axisNamed(name, machine), length(value, name)]);
}
