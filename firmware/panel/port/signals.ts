// The inputs and outputs that a machine has, each with its pins and a way to read it.
import type { InputName, OutputName } from "../../board/board.ts";
import { KEYS } from "../../board/pendant.ts";
import type { Rig } from "../../control/rig.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Pin } from "../../machine/pin.ts";
import type { Wiring } from "../../machine/wiring.ts";
import { DOOR, EMERGENCY, HOLD_BUTTON, PROBE, TOOL_SETTER } from "../../motion/engine.ts";

type Reading = "handwheel" | "encoder" | "key" | "rpm";

export interface Signal {
  readonly label: string;
  /** A bit of the pulse engine's inputs, a name that the board knows, or something that is not on or off. */
  readonly source: number | InputName | OutputName | Reading;
}

/** The virtual mill has every number, and no wiring to say which matter. */
const UNWIRED_NUMBERS = ["1", "2", "3", "4"];
const SWITCHES = [
  ["Emergency stop", EMERGENCY, "emergencyStop"],
  ["Probe", PROBE, "probe"],
  ["Tool setter", TOOL_SETTER, "toolSetter"],
  ["Start", "start", "start"],
  ["Hold", HOLD_BUTTON, "hold"],
  ["Door", DOOR, "door"],
  ["Key switch", "lock", "lock"],
] as const;

export function pinsOf(wiring: Wiring | undefined, source: Signal["source"]): Pin[] {
  return wiring ? wiredTo(wiring, source).filter((pin) => pin !== undefined) : [];
}

function wiredTo(wiring: Wiring, source: Signal["source"]): (Pin | undefined)[] {
  const { spindle, motors } = wiring;
  const named = SWITCHES.find((row) => row[1] === source);
  if (named) return [wiring[named[2]]];
  if (typeof source === "number") {
    const motor = motors[Math.log2(source)];
    return [motor?.limit, motor?.limitMin, motor?.limitMax];
  }
  if (source.startsWith("input")) return [wiring.inputs[source.slice(5)]];
  if (source.startsWith("output")) return [wiring.outputs[source.slice(6)]];
  if (source === "handwheel" || source === "encoder") return [wiring[source]?.a, wiring[source]?.b];
  if (source === "flood" || source === "mist") return [wiring[source]];
  if (source === "motors") return [wiring.disable, ...motors.map((motor) => motor?.disable)];
  if (source === "spindleOn") return [spindle.on, spindle.forward];
  return source === "spindleReverse" ? [spindle.reverse] : source === "rpm" ? [spindle.pwm] : [];
}

function numbered(label: string, kind: "input" | "output", pins: object | undefined): Signal[] {
  return (pins ? Object.keys(pins) : UNWIRED_NUMBERS).map((number) => ({
    label: `${label} ${number}`,
    source: `${kind}${Number(number)}`,
  }));
}

export function inputsOf({ machine: { axes, wiring }, hardware }: Rig): Signal[] {
  const all: Signal[] = [];
  axes.forEach((axis, index) => {
    if (axis) all.push({ label: `${AXIS_NAMES[index]} limit`, source: 1 << index });
    if (axis?.secondMotor) all.push({ label: `${AXIS_NAMES[index]}2 limit`, source: 1 << axis.secondMotor });
  });
  for (const [label, source] of SWITCHES) all.push({ label, source });
  all.push(...numbered("Input", "input", wiring?.inputs));
  const fitted = all.filter(({ source }) => !wiring || pinsOf(wiring, source).length > 0);
  if (hardware.handwheel) fitted.push({ label: "Wheel", source: "handwheel" });
  if (hardware.encoder) fitted.push({ label: "Encoder", source: "encoder" });
  return [...fitted, { label: "Key", source: "key" }];
}

export function outputsOf({ machine: { wiring } }: Rig): Signal[] {
  const all: Signal[] = [
    { label: "Motors", source: "motors" },
    { label: "Spindle", source: "rpm" },
    { label: "Spindle on", source: "spindleOn" },
    { label: "Reverse", source: "spindleReverse" },
    { label: "Flood", source: "flood" },
    { label: "Mist", source: "mist" },
    ...numbered("Output", "output", wiring?.outputs),
  ];
  return all.filter(({ source }) => !wiring || source === "rpm" || pinsOf(wiring, source).length > 0);
}

/** Whether it is active, or else what it reads. */
export function read(
  { axes, hardware, accessories }: Rig,
  source: Signal["source"],
  output: boolean,
): boolean | string {
  if (typeof source === "number") return (axes.engine.inputs & source) !== 0;
  if (source === "handwheel" || source === "encoder") return `${hardware[source]!.read()}`;
  if (source === "key") return KEYS[hardware.pendant!.keypad.held()] ?? "";
  if (source === "rpm") return `${Math.round(Math.abs(accessories.spindle.rpm))} rpm`;
  return (output ? hardware.isOn(source as OutputName) : hardware.input(source as InputName)) ?? false;
}
