// What `xsmill init` asks, and the machine file's data that follows from the answers.
import { MM_PER_INCH, type Units } from "../../firmware/machine/machine.ts";
import { tidy } from "./imported.ts";
import { PRESETS, type Data } from "./presets.ts";

export const NO_BOARD = "none";
export const LINEAR_AXES = ["X", "Y", "Z"] as const;

/** Lists hold X, Y and Z. Lengths are in `units`. */
export interface Answers {
  readonly board: string;
  readonly units: Units;
  readonly dialect: string;
  /** Travel for one turn of the motor. */
  readonly lead: readonly number[];
  readonly motorSteps: readonly number[];
  readonly microsteps: readonly number[];
  readonly travel: readonly number[];
  /** The ends that have a home switch, as "X-" or "Z+". */
  readonly home: readonly string[];
  /** The axes that have two motors. */
  readonly dual: readonly string[];
}

/** Slow enough for a first move on most machines; the user raises them. */
const FIRST_MM_PER_MINUTE = [2000, 2000, 1000];
const FIRST_MM_PER_SECOND2 = 100;
const MOST_STEPS_PER_MINUTE = 100_000 * 60;

export function machineFrom(answers: Answers): Data {
  const { units, dialect, home, dual } = answers;
  const board = answers.board === NO_BOARD ? undefined : answers.board;
  const fromMm = (mm: number): number => Number((units === "inch" ? mm / MM_PER_INCH : mm).toPrecision(2));
  const axes: Data = {};
  const motors: Data = {};
  LINEAR_AXES.forEach((name, index) => {
    const microsteps = answers.microsteps[index];
    const stepsPerUnit = tidy((answers.motorSteps[index] * microsteps) / answers.lead[index]);
    const travel = answers.travel[index];
    const end = home.find((place) => place[0] === name)?.[1];
    axes[name] = {
      stepsPerUnit,
      maxRate: Math.min(fromMm(FIRST_MM_PER_MINUTE[index]), Math.floor(MOST_STEPS_PER_MINUTE / stepsPerUnit)),
      acceleration: fromMm(FIRST_MM_PER_SECOND2),
      // Zero is where homing ends. Without a switch it is wherever the axis stood at power-up.
      min: end === "-" ? 0 : -travel,
      max: end === "+" ? 0 : travel,
      motors: dual.includes(name) ? 2 : undefined,
      homing: end && {
        direction: end === "+" ? "plus" : "minus",
        seekRate: fromMm(500),
        locateRate: fromMm(50),
        pullOff: fromMm(2),
      },
    };
    for (const motor of dual.includes(name) ? [name, `${name}2`] : [name]) {
      const socket = board && PRESETS[board].wiring.motors[motor];
      if (socket) motors[motor] = { reverse: false, tmc2209: socket.tmc2209 && { runAmps: 0.5, microsteps } };
    }
  });
  const spindle = { kind: "pwm", maxRpm: 24_000, spinUp: 3 };
  const tolerance = fromMm(0.01);
  return {
    format: 1,
    board,
    units,
    dialect,
    tolerance,
    hardLimits: home.length > 0,
    axes,
    spindle,
    wiring: board && { motors },
  };
}

/** Each parser throws an Error that says what to type. */
export function parseEach(text: string, { whole = false } = {}): number[] {
  // One kind of separator only, or "2,5 4" would pass for three numbers.
  const words = text.trim().split(text.includes(",") ? "," : /\s+/);
  if (words.length === 2) throw new Error("Give one number, or three for X, Y and Z. Write decimals with a point.");
  const values = words.map(Number);
  if (![1, 3].includes(values.length) || !values.every((value) => value > 0 && value < 1e6))
    throw new Error("Give one number above zero, or three for X, Y and Z, without units.");
  if (whole && !values.every(Number.isInteger)) throw new Error("Give whole numbers.");
  return LINEAR_AXES.map((_, index) => values[index % values.length]);
}

export function parseHome(text: string): string[] {
  const ends = wordsOf(text);
  if (ends.every((end) => /^[XYZ][-+]$/.test(end)) && new Set(ends.map((end) => end[0])).size === ends.length)
    return ends;
  throw new Error("Give one end for each axis that has a switch, as in X-,Y-,Z+, or none.");
}

export function parseDual(text: string): string[] {
  const axes = wordsOf(text);
  if (axes.length <= 2 && axes.every((axis) => /^[XYZ]$/.test(axis))) return axes;
  throw new Error("Give one or two of X, Y and Z, or none.");
}

function wordsOf(text: string): string[] {
  return text
    .toUpperCase()
    .split(/[\s,]+/)
    .filter((word) => word !== "" && word !== "NONE");
}
