// The keys of the machine file.
import { choice, flag, group, integer, list, number, or, required, section, setting, table, text } from "./declare.ts";
import type { KeyOf } from "./declare.ts";
import { SERIAL_FORMATS } from "./machine.ts";
import { wiringKeys } from "./wiring-keys.ts";

/** The newest version of the machine file that this firmware reads. */
export const FORMAT = 1;
export const DIALECT_NAMES = ["grbl", "fadal1", "fadal2", "haas", "haas-lathe", "techno", "mx4"] as const;

type Measure = "unit" | "deg";
type NumberKey = KeyOf<number | undefined>;

const place = (unit: Measure, help: string): NumberKey => number(unit, -1e6, 1e6, help);
const rate = (unit: Measure, help: string): NumberKey => number(`${unit}/min`, 0.1, 1e6, help);
const word = (help: string): NumberKey => integer("", 0, 0xffff, help);

const axis = (unit: Measure) =>
  ({
    stepsPerUnit: or(800, number(`steps/${unit}`, 0.01, 1e6, "Step pulses for one unit of travel. A board needs it.")),
    maxRate: or(1000, rate(unit, "The fastest that the axis may go, and its rapid rate.")),
    acceleration: or(50, number(`${unit}/s²`, 0.1, 1e6, "How hard the axis may speed up and slow down.")),
    jerk: number(
      `${unit}/s³`,
      0.1,
      1e9,
      "How fast acceleration may change. A low one also lowers the acceleration. Absent: not limited.",
    ),
    min: place(unit, "The low soft limit, in machine coordinates. Absent: none."),
    max: place(unit, "The high soft limit, in machine coordinates. Absent: none."),
    motors: or(1, integer("", 1, 2, "How many motors drive the axis. Two axes at most may have two.")),
    homing: group("How the axis finds its switch. Absent: it is not homed.", {
      direction: or("plus", choice(["plus", "minus"], "The way to the switch.")),
      position: place(unit, "Where the switch trips. Absent: pullOff beyond that end's soft limit, or else 0."),
      seekRate: or(500, rate(unit, "The rate of the search.")),
      locateRate: or(50, rate(unit, "The rate of the second, exact approach.")),
      pullOff: or(2, number(unit, 0.01, 100, "How far to back off the switch.")),
      order: integer(
        "",
        1,
        6,
        "Lower numbers home first, and equal ones in the order of the axes. Absent: 1 for Z, 2 for the rest.",
      ),
      secondMotorOffset: or(
        0,
        number(unit, -20, 20, "Squares a gantry: where the second motor's switch trips, less `position`."),
      ),
    }),
    backlash: or(0, number(unit, 0, 5, "Lost motion, taken up at each reversal.")),
    pitchError: or(
      [],
      list(
        64,
        group("A measured point.", {
          at: required(place(unit, "The commanded machine position.")),
          error: required(number(unit, -5, 5, "The measured position less the commanded one.")),
        }),
        "The screw's error at rising positions, joined by straight lines.",
      ),
    ),
  }) as const;

const linearAxis = group("A linear axis.", axis("unit"));
const rotaryAxis = group("A rotary axis: the keys of a linear axis, in degrees.", axis("deg"));
const coordinate = place("unit", "In machine coordinates. Absent: the axis stays where it is.");
const point = { X: coordinate, Y: coordinate, Z: coordinate };

const spindle = section("The spindle.", {
  kind: or(
    "pwm",
    choice(["pwm", "relay", "huanyang", "modbus"], "How it is driven; a huanyang or modbus drive is on RS-485."),
  ),
  minRpm: or(0, number("rpm", 0, 200_000, "The slowest that it turns.")),
  maxRpm: or(24_000, number("rpm", 1, 200_000, "The fastest that it turns.")),
  spinUp: or(3, number("s", 0, 120, "The wait for it to reach its speed.")),
  spinDown: number("s", 0, 120, "The wait for it to stop. Absent: spinUp."),
  speedMap: list(
    16,
    group("A measured point.", {
      rpm: required(number("rpm", 0, 200_000, "The speed.")),
      percent: required(number("%", 0, 100, "The PWM duty that gives it.")),
    }),
    "The duty at rising speeds, joined by straight lines. Absent: 0 % at rest to 100 % at maxRpm.",
  ),
  encoderCounts: integer("", 4, 65_535, "Encoder counts a turn: four for each line. Absent: no encoder."),
  address: or(1, integer("", 1, 247, "The drive's Modbus address.")),
  rpmPerHz: or(60, number("", 1, 1000, "For a Huanyang drive: 60 with a two-pole motor, 30 with a four-pole one.")),
  registers: group("For kind modbus: the drive's holding registers, from its manual.", {
    control: required(word("The register that starts and stops it.")),
    forward: required(word("The control value for clockwise.")),
    reverse: required(word("The control value for anticlockwise.")),
    stop: required(word("The control value for stop.")),
    speed: required(word("The register that sets the speed.")),
    speedScale: required(number("", 1e-4, 1e4, "That register's counts for one rpm.")),
    actual: word("The register that reports the speed. Absent: wait for spinUp."),
    actualScale: number("", 1e-4, 1e4, "That register's counts for one rpm. Absent: speedScale."),
  }),
});

export const settingsKey = table(
  setting("A number, or the word that the control shows."),
  "Dialect settings, by Haas setting number or Fadal SETP name.",
);

export const machineKeys = section("An xsmill machine file.", {
  format: or(FORMAT, integer("", 1, FORMAT, "The version of this file's format.")),
  board: text("A preset that fills in `wiring`. What the file gives there takes precedence."),
  units: or("mm", choice(["mm", "inch"], "The unit of every length in this file, and the one that the operator sees.")),
  dialect: or("grbl", choice(DIALECT_NAMES, "The control whose G-code the machine reads.")),
  settings: or({}, settingsKey),
  tolerance: or(0.01, number("unit", 0.0001, 5, "How far the tool may leave the programmed path to keep its speed.")),
  homingRequired: flag("Run no program until the machine is homed. Absent: true if any axis has `homing`."),
  hardLimits: or(true, flag("Stop at once when a limit switch trips outside homing.")),
  dryRunRate: or(1000, rate("unit", "The rate of every move in a dry run.")),
  axes: or(
    { X: {}, Y: {}, Z: {} },
    group("The axes that are fitted. Absent: X, Y and Z.", {
      ...{ X: linearAxis, Y: linearAxis, Z: linearAxis },
      ...{ A: rotaryAxis, B: rotaryAxis, C: rotaryAxis },
    }),
  ),
  stepping: section("What the motor drivers need; their data sheet gives it.", {
    pulseUs: or(4, number("µs", 0.5, 50, "The width of a step pulse. Above 5, it lowers the highest step rate.")),
    directionSetupUs: or(5, number("µs", 0, 200, "The wait between a change of direction and the next step.")),
  }),
  spindle,
  jog: section("Moving by hand.", {
    rate: or(1000, rate("unit", "The rate of a jog that names none.")),
    countsPerClick: or(4, integer("", 1, 100, "Handwheel counts from one click to the next.")),
  }),
  toolChange: section("What M6 does.", {
    program: text("A stored program that stands in for M6. Absent: the operator changes the tool."),
    position: section("Where the operator changes it.", point),
    setter: group("A fixed switch that measures each new tool.", {
      position: section("Where the search starts, above the switch.", point),
      depth: required(number("unit", 0.1, 2000, "How far down to search.")),
      seekRate: or(200, rate("unit", "The rate of the search.")),
      locateRate: or(25, rate("unit", "The rate of the second, exact touch.")),
    }),
  }),
  codes: or(
    {},
    table(
      group("What one code does.", {
        output: integer("", 0, 99, "The numbered output that it works."),
        action: choice(["on", "off", "pulse"], "What it does to the output. Absent: on."),
        input: integer("", 0, 99, "A numbered input to wait for. A pulse lasts until it comes on."),
        seconds: number("s", 0.01, 86_400, "The longest wait (absent: 60), or with no input the pulse (absent: 0.5)."),
        program: text("A stored program to run, in place of an output and an input."),
      }),
      "What the dialect's codes for other equipment do, by names such as M31.",
    ),
  ),
  door: section("An open door always holds the feed.", {
    stopsSpindle: or(true, flag("It also stops the spindle and the coolant.")),
  }),
  serial: section("The RS-232 port.", {
    protocol: choice(["grbl", "fadal", "haas"], "What it speaks. Absent: fadal or haas for those dialects, else grbl."),
    baud: integer("", 110, 921_600, "Bits a second. Absent: 115200 for grbl, 2400 for fadal, 9600 for haas."),
    format: choice(SERIAL_FORMATS, "Data bits, parity and stop bits. Absent: 8N1 for grbl, else 7E1."),
    handshake: choice(
      ["none", "xonxoff", "rtscts", "dccodes", "xmodem"],
      "Flow control; the last two are for fadal and haas. Absent: none for grbl, else xonxoff.",
    ),
  }),
  wiring: wiringKeys,
});
