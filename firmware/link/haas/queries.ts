// Data collection: the Q requests, and E, which writes a variable.
import type { Controller } from "../../control/controller.ts";
import { fixed } from "../ascii.ts";
import type { Port } from "../protocol.ts";
import { SERVICE_PROTOCOL } from "../service.ts";
import { numberOf } from "../tape/programs.ts";
import { GLOBAL_RANGES, inRanges, setVariable, variable, type Range } from "./variables.ts";

const WRITABLE: readonly Range[] = [[1, 33], ...GLOBAL_RANGES, [2001, 2800]];
/** A probe system keeps its calibration here. */
const PROBE_RANGE: readonly Range[] = [[550, 580]];
const PART_COUNTERS = 3901;

function clock(seconds: number, hourDigits: number): string {
  const whole = Math.floor(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part, index) => String(part).padStart(index ? 2 : hourDigits, "0")).join(":");
}

function parts(controller: Controller, counter: number): number {
  return variable(controller, PART_COUNTERS + counter) ?? controller.memory.counters.parts;
}

function mode({ state, inJob, job }: Controller): string {
  if (state === "jogging" || state === "away") return "JOG";
  if (state === "homing") return "ZERO RET";
  return inJob && (job.name === undefined || job.feed) ? "MDI" : "MEM";
}

function program({ controller, store }: Port): string {
  const { state, job, memory } = controller;
  const status =
    state === "idle" ? "IDLE" : state === "alarm" ? "ALARM ON" : state === "held" ? "FEED HOLD" : undefined;
  if (!status) return "STATUS, BUSY";
  const wanted = job.name ?? store.active;
  const name = wanted && (memory.flash.find(wanted) ?? memory.card?.find(wanted));
  const number = (name && numberOf(memory, name)) || 0;
  return `PROGRAM, O${String(number).padStart(5, "0")}, ${status}, PARTS, ${parts(controller, 0)}`;
}

const QUERIES: Readonly<Record<string, (controller: Controller, port: Port) => string>> = {
  Q100: ({ job }) => {
    const { cnc } = job.interpreter;
    return `${cnc.dialect.turning ? "S/N" : "SERIAL NUMBER"}, ${cnc.setting("26") ?? 0}`;
  },
  Q101: () => `SOFTWARE, VER XSMILL ${SERVICE_PROTOCOL}`,
  Q102: () => "MODEL, XSMILL",
  Q104: (controller) => `MODE, (${mode(controller)})`,
  Q200: ({ memory }) => `TOOL CHANGES, ${memory.counters.toolChanges ?? 0}`,
  Q201: ({ job }) => `USING TOOL, ${job.interpreter.cnc.tool}`,
  Q300: ({ memory }) => `P.O. TIME, ${clock(memory.counters.powerOnSeconds, 5)}`,
  Q301: ({ memory }) => `C.S. TIME, ${clock(memory.counters.runSeconds, 5)}`,
  Q303: ({ memory }) => `LAST CYCLE, ${clock(memory.counters.lastPartSeconds, 3)}`,
  Q304: ({ memory }) => `PREV CYCLE, ${clock(memory.counters.previousPartSeconds ?? 0, 3)}`,
  Q402: (controller) => `M30 #1, ${parts(controller, 0)}`,
  Q403: (controller) => `M30 #2, ${parts(controller, 1)}`,
  Q500: (_, port) => program(port),
};

/** `request` is in upper case. Undefined for anything but a Q request. */
export function query(port: Port, request: string): string | undefined {
  if (Object.hasOwn(QUERIES, request)) return QUERIES[request](port.controller, port);
  const [, digits] = /^Q600 +(\d{1,6})$/.exec(request) ?? [];
  const value = digits && variable(port.controller, Number(digits));
  return typeof value === "number" ? `MACRO, ${Number(digits)}, ${fixed(value || 0, 6)}` : undefined;
}

/** Whether it was an E request, and the variable has been written. */
export function enter(controller: Controller, request: string): boolean {
  const [, digits, value] = /^E(\d{1,4}) +([+-]?(?:\d{1,9}(?:\.\d*)?|\.\d+))$/.exec(request) ?? [];
  const number = Number(digits);
  const probeKeeps = controller.rig.machine.wiring?.probe !== undefined && inRanges(PROBE_RANGE, number);
  if (!inRanges(WRITABLE, number) || probeKeeps || controller.alarm) return false;
  return setVariable(controller, number, Number(value));
}
