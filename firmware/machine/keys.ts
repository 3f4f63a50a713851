// The keys of the machine file.
import { choice, group, integer, number, or, section, setting, table } from "./declare.ts";

/** The newest version of the machine file that this firmware reads. */
export const FORMAT = 1;
export const DIALECT_NAMES = ["grbl", "fadal1", "fadal2", "haas", "haas-lathe", "techno", "mx4"] as const;

const FAR = 1e6;

const axis = (unit: "unit" | "deg") =>
  ({
    stepsPerUnit: or(
      unit === "unit" ? 800 : 80,
      number(`steps/${unit}`, 0.01, 1e6, "Step pulses for one unit of travel."),
    ),
    maxRate: or(1000, number(`${unit}/min`, 0.1, 1e6, "The fastest that the axis may go, and its rapid rate.")),
    acceleration: or(50, number(`${unit}/s²`, 0.1, 1e6, "How hard the axis may speed up and slow down.")),
    jerk: number(`${unit}/s³`, 0.1, 1e9, "How fast acceleration may change. Absent: not limited."),
    min: number(unit, -FAR, FAR, "The low soft limit, in machine coordinates. Absent: none."),
    max: number(unit, -FAR, FAR, "The high soft limit, in machine coordinates. Absent: none."),
  }) as const;

const linearAxis = group("A linear axis.", axis("unit"));
const rotaryAxis = group("A rotary axis: the keys of a linear axis, in degrees.", axis("deg"));

export const settingsKey = table(
  setting("A number, or the word that the control shows."),
  "Dialect settings, by Haas setting number or Fadal SETP name.",
);

export const machineKeys = section("An xsmill machine file.", {
  format: or(FORMAT, integer("", 1, FORMAT, "The version of this file's format.")),
  units: or("mm", choice(["mm", "inch"], "The unit of every length in this file, and the one that the operator sees.")),
  dialect: or("grbl", choice(DIALECT_NAMES, "The control whose G-code the machine reads.")),
  tolerance: or(0.01, number("unit", 0.0001, 5, "How far the tool may leave the programmed path to keep its speed.")),
  axes: or(
    { X: {}, Y: {}, Z: {} },
    group("The axes that are fitted. Absent: X, Y and Z.", {
      X: linearAxis,
      Y: linearAxis,
      Z: linearAxis,
      A: rotaryAxis,
      B: rotaryAxis,
      C: rotaryAxis,
    }),
  ),
  spindle: section("The spindle.", {
    spinUp: or(3, number("s", 0, 120, "The wait for the spindle to reach its speed.")),
    minRpm: or(0, number("rpm", 0, 200_000, "The slowest that the spindle turns.")),
    maxRpm: or(24_000, number("rpm", 1, 200_000, "The fastest that the spindle turns.")),
  }),
  stepping: section("What the motor drivers need; their data sheet gives it.", {
    pulseUs: or(4, number("µs", 0.5, 50, "The width of a step pulse. Above 5, it lowers the highest step rate.")),
    directionSetupUs: or(5, number("µs", 0, 200, "The wait between a change of direction and the next step.")),
  }),
});
