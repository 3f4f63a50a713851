// Turns the listing that Grbl prints for $$ into a machine file's data.
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import { printable } from "../../firmware/machine/problem.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import { tidy, type Imported } from "./imported.ts";
import type { Data } from "./presets.ts";

/** A sender may put a prompt or a time before a setting, and its description after it. */
const SETTING = /^(?<before>[^$#]*\$(?<number>\d+)\s*=\s*)(?<value>[^\s(;]*)/;

const MEANINGS: Record<number, string> = {
  1: "step idle delay",
  2: "step pulse inversion",
  3: "direction inversion; with --board it becomes `reverse`",
  4: "enable inversion",
  5: "limit inversion",
  6: "probe inversion",
  10: "status report options",
  11: "junction deviation; see `tolerance`",
  12: "arc tolerance; see `tolerance`",
  13: "report in inches",
  26: "homing debounce",
  32: "laser mode",
};

export function isGrblListing(text: string): boolean {
  return !/^axes:/im.test(text) && text.split("\n").some((line) => SETTING.test(line));
}

/** A listing holds no pins, so they come from `board`, if that is given. */
export function importGrbl(file: string, text: string, board?: string): Imported {
  const given = readSettings(file, text);
  const unused = new Set(given.keys());
  const take = (number: number): number | undefined => {
    const setting = given.get(number);
    if (!setting) return undefined;
    unused.delete(number);
    if (/^-?(\d+\.?\d*|\.\d+)$/.test(setting.value)) return Number(setting.value);
    const cause = `$${number} is "${printable(setting.value)}", which is not a number`;
    throw new Failure(`${setting.place}: ${cause}. Write digits, with a point for decimals.`, WRONG_USAGE);
  };
  const bit = (number: number, index = 0): boolean => (((take(number) ?? 0) >> index) & 1) === 1;
  const axes: Data = {};
  const motors: Data = {};
  const cautions: string[] = [];
  for (const [index, name] of Array.from(AXIS_NAMES).entries()) {
    const stepsPerUnit = take(100 + index);
    if (stepsPerUnit === undefined) continue;
    // Grbl's machine space runs from minus the travel to zero, with a switch at one end of it.
    const homed = bit(22) && index < 3;
    const minus = homed && bit(23, index);
    const limited = bit(20) && homed;
    const travel = limited || minus ? take(130 + index) : undefined;
    const limits = limited && travel ? { min: -travel, max: 0 } : {};
    const homing = homed && {
      direction: minus ? "minus" : "plus",
      position: tidy(minus ? -(travel ?? 0) : 0),
      seekRate: take(25),
      locateRate: take(24),
      pullOff: take(27),
    };
    const rates = { maxRate: take(110 + index), acceleration: take(120 + index) };
    axes[name] = { stepsPerUnit, ...rates, ...limits, homing: homing || undefined };
    if (board) motors[name] = { reverse: bit(3, index) };
  }
  if (Object.keys(axes).length === 0)
    throw new Failure(`${file}: the listing has no $100, $101 or $102. Save all that $$ prints.`, WRONG_USAGE);
  if (!axes.X || !axes.Y || !axes.Z) cautions.push("X, Y or Z is missing: the listing may be cut short.");
  if (!bit(20)) cautions.push("Soft limits were off, so the axes have no min and max.");
  if (!board) cautions.push('A listing has no pins. Add "board" or "wiring" before this goes to a board.');
  else cautions.push("Check that each motor turns the right way, and that each switch reads right.");
  const [maxRpm, minRpm] = [take(30), take(31)];
  const speedMap = [
    { rpm: minRpm, percent: 0.4 }, // Grbl gives its slowest speed one count in 255.
    { rpm: maxRpm, percent: 100 },
  ];
  const data = {
    format: 1,
    board,
    units: "mm",
    dialect: "grbl",
    hardLimits: bit(21),
    axes,
    stepping: { pulseUs: take(0) },
    spindle: { minRpm, maxRpm, speedMap: minRpm && maxRpm ? speedMap : undefined },
    wiring: { motors },
  };
  const left = [...unused].map((number) => {
    const meaning = MEANINGS[number] ? ` (${MEANINGS[number]})` : "";
    return `$${number}=${printable(given.get(number)!.value)}${meaning}`;
  });
  return { data, cautions, left };
}

function readSettings(file: string, text: string): Map<number, { value: string; place: string }> {
  const settings = new Map<number, { value: string; place: string }>();
  text.split("\n").forEach((line, index) => {
    const found = SETTING.exec(line)?.groups;
    if (!found) return;
    settings.set(Number(found.number), {
      value: found.value,
      place: `${file}:${index + 1}:${found.before.length + 1}`,
    });
  });
  return settings;
}
