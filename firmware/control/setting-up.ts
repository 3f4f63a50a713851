// The moves of setting up: feeling for the work with the probe, and loading a tool in order to set it.
import { AXIS_NAMES } from "../machine/machine.ts";
import { toolOffset } from "../machining/layout.ts";
import { SPINDLE_TOOL } from "../machining/tables.ts";
import { textSource } from "../program/text-source.ts";
import { Alarm, Refusal, type Procedure } from "./alarm.ts";
import type { Command } from "./commands.ts";
import { refuseToCut, refuseToMeasure } from "./interlocks.ts";
import type { Job } from "./job.ts";
import { toolRow } from "./offsets.ts";
import { probe } from "./probing.ts";
import type { Rig } from "./rig.ts";
import { applyLength, awaitStop, goOver, measureLoaded } from "./toolchange.ts";
import { axisNamed, within } from "./values.ts";

const Z = 2;
const MOST_STROKES = 6;
const FARTHEST_MM = 1000;
const SEEK_MM_PER_SECOND = 5;
const LOCATE_MM_PER_SECOND = 0.5;
/** The probe backs off this far between the fast touch and the slow one, which may go as far again beyond. */
const BACK_OFF_MM = 1;

export function hasProbe({ machine: { wiring } }: Rig): boolean {
  return !wiring || wiring.probe !== undefined;
}

/** Throws a Refusal. */
export function startProbing(rig: Rig, job: Job, command: Extract<Command, { do: "probe" }>): Procedure {
  const { toward } = command;
  if (!hasProbe(rig)) throw new Refusal("No probe is fitted. Give it a pin in the machine file.");
  const named = Array.isArray(toward) && toward.length > 0 && toward.length <= MOST_STROKES;
  if (!named || !toward.every((way) => typeof way === "string" && /^[XYZ][+-]$/.test(way)))
    throw new Refusal(`Give a list of up to ${MOST_STROKES} ways to probe, such as X+ and Z-.`);
  const distanceMm = within(command.distance, 0.01, FARTHEST_MM, "The distance in millimetres");
  const strokes = toward.map((way): [number, number] => [axisNamed(way[0], rig.machine), way[1] === "+" ? 1 : -1]);
  refuseToSetUp(rig);
  if (rig.accessories.sign) throw new Refusal("The spindle is on, and a probe must not turn. Stop it first.");
  job.start(undefined, textSource(""));
  rig.touches = undefined;
  return feel(rig, strokes, distanceMm);
}

function refuseToSetUp(rig: Rig): void {
  refuseToCut(rig);
  if (rig.switches.lockZ || rig.switches.lockMST)
    throw new Refusal("Z, or M, S and T, are locked. Switch the lock off in the run options first.");
}

/** Each stroke ends where it began. */
function* feel(rig: Rig, strokes: readonly [axis: number, sign: number][], distanceMm: number): Procedure {
  const { axes, machine } = rig;
  const start = axes.position();
  const touches = [];
  yield* awaitStop(rig);
  for (const [axis, sign] of strokes) {
    const { min, max } = machine.axes[axis]!;
    const reach = Math.min(distanceMm, sign > 0 ? max - start[axis] : start[axis] - min);
    const at = (mm: number): Float64Array =>
      axes.changed({ [axis]: start[axis] + sign * Math.max(0, Math.min(reach, mm)) });
    let endMm = reach;
    let touch = start;
    for (const speed of [SEEK_MM_PER_SECOND, LOCATE_MM_PER_SECOND]) {
      const { tripped } = yield* probe(rig, at(endMm), speed, "probe", true);
      if (!tripped) throw missed(AXIS_NAMES[axis] + (sign > 0 ? "+" : "-"), reach < distanceMm && endMm === reach);
      touch = tripped;
      const foundMm = sign * (tripped[axis] - start[axis]);
      endMm = foundMm + BACK_OFF_MM;
      yield* axes.rapid(at(speed === SEEK_MM_PER_SECOND ? foundMm - BACK_OFF_MM : 0));
    }
    touches.push(touch);
  }
  rig.touches = touches;
}

function missed(way: string, atLimit: boolean): Alarm {
  return new Alarm(
    "probe",
    atLimit
      ? `The probe came to the soft limit in ${way} and touched nothing. Move the work within reach.`
      : `The probe touched nothing in ${way}. Start nearer to the work or search farther, and check the probe's lead.`,
  );
}

/** Throws a Refusal. */
export function startLoading(rig: Rig, job: Job, command: Extract<Command, { do: "loadTool" }>): Procedure {
  const { cnc } = job.interpreter;
  const tool = toolRow(cnc, command.tool);
  refuseToSetUp(rig);
  if (command.measure) refuseToMeasure(rig, tool);
  const byProgram = rig.machine.toolChange.program !== undefined && !cnc.dialect.turning;
  const change = job.start(undefined, textSource(byProgram ? `M6 T${tool}` : ""));
  return load(rig, job, tool, byProgram ? change : undefined, command.measure === true);
}

/** A mill's tool rises to the top and comes back over the same place. A lathe's stays, since no way out is known. */
function* load(rig: Rig, job: Job, tool: number, change: Procedure | undefined, measure: boolean): Procedure {
  const { axes, accessories, machine } = rig;
  const { interpreter } = job;
  const { cnc } = interpreter;
  const mill = !cnc.dialect.turning;
  const [x, y, z] = axes.position();
  const { position } = machine.toolChange;
  const limit = machine.axes[Z]?.max ?? z;
  const top = Number.isFinite(limit) ? limit : Math.max(z, position.Z ?? z);
  accessories.setSpindle((cnc.modes.spindle = "off"), accessories.rpm);
  accessories.setCoolant((cnc.modes.flood = false), (cnc.modes.mist = false));
  if (mill) yield* goOver(rig, { Z: top });
  if (change) {
    job.moved();
    yield* change;
  } else {
    if (mill) yield* goOver(rig, position);
    yield* awaitStop(rig);
    yield* rig.ask({ reason: "tool", tool, text: `Load tool ${tool}, then start.` });
    cnc.tables.set(SPINDLE_TOOL, 0, tool);
  }
  if (!mill) return;
  // The old tool's length must not stay in force.
  if (cnc.frame.tool[Z]) applyLength(interpreter, toolOffset(cnc, tool, Z) ?? 0);
  if (measure) yield* measureLoaded(rig, interpreter);
  yield* goOver(rig, { X: x, Y: y, Z: top });
}
