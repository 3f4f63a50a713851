// A tool change by hand: go to the change position, ask, and measure the new tool if there is a setter.
import type { Place } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import type { Interpreter } from "../machining/interpreter.ts";
import { TOOL_LENGTH } from "../machining/tables.ts";
import { wayClear } from "../machining/turning/clearance.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import { checkTravel, probe } from "./probing.ts";
import type { Rig } from "./rig.ts";

const X = 0;
const Z = 2;
/** The tool lifts this far between the fast touch and the slow one. */
const LIFT_MM = 2;

/**
 * Calls `loaded` as soon as the operator says so, and returns the measured length if there is one. Ends over the place
 * where it began, but no lower than it had to go: the new tool may be longer.
 */
export function* changeTool(rig: Rig, tool: number, loaded: () => void): Procedure<number | undefined> {
  const { axes, accessories, machine, switches } = rig;
  const { position, setter } = machine.toolChange;
  const [x, y] = axes.position();
  accessories.setSpindle("off", accessories.rpm);
  accessories.suspend();
  if (!switches.lockZ) yield* goOver(rig, position);
  yield* awaitStop(rig);
  yield* rig.ask({ reason: "tool", tool, text: `Load tool ${tool}, then start.` });
  loaded();
  if (switches.lockZ) return undefined;
  const length = setter && tool !== 0 ? yield* measureTool(rig) : undefined;
  yield* goOver(rig, { X: x, Y: y });
  return length;
}

export function* measureLoaded(rig: Rig, interpreter: Interpreter): Procedure {
  const { cnc } = interpreter;
  rig.accessories.setSpindle((cnc.modes.spindle = "off"), rig.accessories.rpm);
  yield* awaitStop(rig);
  const length = yield* measureTool(rig);
  cnc.tables.set(TOOL_LENGTH, cnc.tool, length);
  applyLength(interpreter, length);
}

export function applyLength(interpreter: Interpreter, length: number): void {
  interpreter.cnc.frame.tool[Z] = length;
  interpreter.refresh();
}

/** Nobody is asked to touch a spindle that is not known to have stopped. */
export function* awaitStop(rig: Rig): Procedure {
  const { spindle } = rig.accessories;
  while (!spindle.ready) {
    if (spindle.fault) yield* rig.ask({ reason: "spindle", text: spindle.fault });
    else yield;
  }
}

/** On a lathe. It ends where it began, as a turret's index would, and stays there if no way out is known to be safe. */
export function* changeTurningTool(rig: Rig, tool: number, loaded: () => void, cnc: Cnc): Procedure<undefined> {
  const { axes, accessories, machine, switches } = rig;
  const { X: x, Z: z } = machine.toolChange.position;
  const at = axes.position();
  const way =
    x === undefined || switches.lockZ ? undefined : wayClear(cnc.tables, cnc.tool, at, x, cnc.frame.origin[Z]);
  const clear = way?.[way.length - 1];
  if (clear && z !== undefined && z > clear[Z]) way.push(axes.changed({ [X]: clear[X], [Z]: z }));
  for (const corner of way ?? []) checkTravel(rig, corner);
  accessories.setSpindle("off", accessories.rpm);
  accessories.suspend();
  for (const corner of way ?? []) yield* axes.rapid(corner);
  yield* awaitStop(rig);
  const parked = axes.position();
  yield* rig.ask({ reason: "tool", tool, text: `Load tool ${tool}, then start.` });
  loaded();
  // Where the operator has jogged to, the way back is not known.
  if (axes.position().some((value, axis) => value !== parked[axis])) return;
  for (const corner of way?.reverse() ?? []) yield* axes.rapid(corner);
}

/** Returns the tool's length: the machine Z at which it trips the setter. Ends where it began. */
function* measureTool(rig: Rig): Procedure<number> {
  const { axes } = rig;
  const { position, depthMm, seekMmPerSecond, locateMmPerSecond } = rig.machine.toolChange.setter!;
  const [x, y, z] = axes.position();
  yield* goOver(rig, position);
  const top = axes.position()[Z];
  const bottom = axes.changed({ [Z]: top - depthMm });
  let length = 0;
  for (const speed of [seekMmPerSecond, locateMmPerSecond]) {
    const { tripped } = yield* probe(rig, bottom, speed, "toolSetter", true);
    if (!tripped)
      throw new Alarm(
        "probe",
        "The tool did not reach the tool setter. Check the tool, and the setter's position and depth.",
      );
    length = tripped[Z];
    yield* axes.rapid(axes.changed({ [Z]: Math.min(top, length + LIFT_MM) }));
  }
  yield* goOver(rig, { X: x, Y: y, Z: Math.max(z, top) });
  return length;
}

/** Rises first, crosses, and only then comes down. */
export function* goOver(rig: Rig, { X, Y, Z: height }: Place): Procedure {
  const { axes } = rig;
  const to = axes.changed([X, Y, height]);
  checkTravel(rig, to);
  const above = Math.max(to[Z], axes.position()[Z]);
  yield* axes.rapid(axes.changed({ [Z]: above }));
  yield* axes.rapid(axes.changed([X, Y]));
  yield* axes.rapid(to);
}
