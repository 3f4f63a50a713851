// What Grbl 1.1 prints: the status report, $$, $G, $# and $I. Lengths are always in millimetres.
import type { Controller } from "../../control/controller.ts";
import type { Status } from "../../control/status.ts";
import { HOME, PROBED } from "../../dialects/grbl/modes.ts";
import { NUMBERED, PROBE_TRIPPED } from "../../dialects/grbl/parameters.ts";
import { AXIS_NAMES, type Axis, type Machine } from "../../machine/machine.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { WORK } from "../../machining/tables.ts";
import { fixed } from "../ascii.ts";
import { RECEIVE_BYTES } from "./input.ts";

export const BANNER = "\r\nGrbl 1.1h ['$' for help]\r\n";
export const HELP = "[HLP:$$ $# $G $I $N $J=line $C $X $H ~ ! ? ctrl-x]";
/** Look-ahead is far deeper, but senders only ask whether there is room. */
const BLOCKS = 15;
export const BUILD = ["[VER:1.1h.20190830:xsmill]", `[OPT:VM,${BLOCKS},${RECEIVE_BYTES}]`];

/** Grbl's modal groups, in the order in which it prints them. Senders know no other codes. */
const MODAL_GROUPS = [
  /^G(0|1|2|3|38\.\d|80)$/,
  /^G5[4-9]$/,
  /^G1[789]$/,
  /^G2[01]$/,
  /^G9[01]$/,
  /^G9[34]$/,
  /^M[345]$/,
  /^M[789]$/,
];

/** X, Y and Z always, and any further axes up to the last that is fitted. */
function point({ axes }: Machine, valueOf: (axis: number) => number): string {
  const count = axes.reduce((count, axis, index) => (axis ? Math.max(count, index + 1) : count), 3);
  return Array.from({ length: count }, (_, axis) => fixed(valueOf(axis), 3)).join(",");
}

export function statusReport(state: string, status: Status, { rig }: Controller, queuedBytes: number): string {
  const { machine, accessories, axes } = rig;
  const { position, work, overrides } = status;
  const on = (at: Status["position"], axis: number): number => at[AXIS_NAMES[axis] as "X"] ?? 0;
  const pins = status.onLimits + (status.probeTouching ? "P" : "") + (status.doorOpen ? "D" : "");
  const spindle = { cw: "S", ccw: "C", off: "" }[accessories.direction];
  const active = spindle + (status.flood ? "F" : "") + (status.mist ? "M" : "");
  const fields = [
    state,
    `MPos:${point(machine, (axis) => on(position, axis))}`,
    `Bf:${axes.program.hasRoom ? BLOCKS : 0},${Math.max(0, RECEIVE_BYTES - queuedBytes)}`,
    `FS:${Math.round(status.feed)},${Math.round(status.rpm)}`,
    pins && `Pn:${pins}`,
    `WCO:${point(machine, (axis) => on(position, axis) - on(work, axis))}`,
    `Ov:${[overrides.feed, overrides.rapid, overrides.spindle].map((share) => Math.round(100 * share)).join(",")}`,
    active && `A:${active}`,
  ];
  return `<${fields.filter(Boolean).join("|")}>`;
}

export function modesReport(cnc: Cnc): string {
  const { modes } = cnc;
  const active = cnc.dialect.activeCodes(cnc).map((code) => code.replace(/^([GM])0(?=\d)/, "$1"));
  const defaults = [
    "G80",
    "G54",
    { XY: "G17", ZX: "G18", YZ: "G19" }[modes.plane],
    modes.units === "inch" ? "G20" : "G21",
    modes.incremental ? "G91" : "G90",
    "G94",
    { cw: "M3", ccw: "M4", off: "M5" }[modes.spindle],
    modes.flood ? "M8" : modes.mist ? "M7" : "M9",
  ];
  const codes = MODAL_GROUPS.map((group, i) => active.filter((code) => group.test(code)).join(" ") || defaults[i]);
  return `[GC:${codes.join(" ")} T${modes.nextTool} F${Number(modes.feed.toFixed(3))} S${Math.round(modes.rpm)}]`;
}

/** Call straight after the probe move, while the offsets are those that it ran under. */
export function probeReport({ machine, volatile, frame }: Cnc): string {
  const at = (axis: number): number => volatile.getAxis(PROBED, 0, axis) * frame.scale[axis] + frame.origin[axis];
  return `[PRB:${point(machine, at)}:${volatile.get(NUMBERED, PROBE_TRIPPED) ?? 0}]`;
}

/** For a probe that missed, or that has not run yet. */
export function missReport(machine: Machine, position?: Float64Array): string {
  return `[PRB:${point(machine, (axis) => position?.[axis] ?? 0)}:0]`;
}

export function offsetsReport({ machine, tables, frame }: Cnc): string[] {
  const row = (table: string, number: number): string => point(machine, (axis) => tables.getAxis(table, number, axis));
  return [
    ...[1, 2, 3, 4, 5, 6].map((number) => `[G${53 + number}:${row(WORK, number)}]`),
    ...[28, 30].map((code) => `[G${code}:${row(HOME, code)}]`),
    `[G92:${point(machine, (axis) => frame.shift[axis])}]`,
    `[TLO:${fixed(frame.tool[2], 3)}]`,
  ];
}

/** The machine file in Grbl's terms. */
export function settingsReport(machine: Machine): string[] {
  const { axes, spindle } = machine;
  const homing = axes.find((axis) => axis?.homing)?.homing;
  const span = ({ min, max }: Axis): number => (Number.isFinite(max - min) ? max - min : 0);
  const real = (value = 0): string => value.toFixed(3);
  const general: [number, number | string][] = [
    [0, Math.ceil(machine.stepping.pulseUs)],
    [1, 255],
    ...[2, 3, 4, 5, 6].map((inversion): [number, number] => [inversion, 0]),
    [10, 3],
    [11, real(machine.toleranceMm)],
    [12, real(machine.toleranceMm)],
    [13, 0],
    [20, Number(axes.some((axis) => axis && span(axis) > 0))],
    [21, Number(machine.hardLimits)],
    [22, Number(homing !== undefined)],
    [23, axes.reduce((mask, axis, index) => (axis?.homing?.direction === -1 ? mask | (1 << index) : mask), 0)],
    [24, real(60 * (homing?.locateUnitsPerSecond ?? 0))],
    [25, real(60 * (homing?.seekUnitsPerSecond ?? 0))],
    [26, 0],
    [27, real(homing?.pullOff)],
    [30, Math.round(spindle.maxRpm)],
    [31, Math.round(spindle.minRpm)],
    [32, 0],
  ];
  const perAxis: ((axis: Axis) => number)[] = [
    (axis) => axis.stepsPerUnit,
    (axis) => 60 * axis.maxUnitsPerSecond,
    (axis) => axis.unitsPerSecond2,
    span,
  ];
  const lines = general.map(([number, value]) => `$${number}=${value}`);
  perAxis.forEach((valueOf, group) =>
    axes.forEach((axis, index) => axis && lines.push(`$${100 + 10 * group + index}=${real(valueOf(axis))}`)),
  );
  return lines;
}
