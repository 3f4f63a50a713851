// M codes, S and T: the spindle, coolant, tool changes and stops.
import { changeTool, setCoolant, setSpeed, setSpindle, stopSpindleAndCoolant } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import { rapidAlong } from "../../machining/drilling.ts";
import { useEquipment } from "../../machining/equipment.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import { WORK } from "../../machining/tables.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { M, S, T, Z } from "../../program/letters.ts";
import { finish } from "./ends.ts";
import { warnOnce } from "./equipment.ts";
import { afterMove, type Fadal, mixing, type Row, row, type Rows } from "./modes.ts";
import { loadLength } from "./offsets.ts";
import { HOME_ROW, plus, settle, waitForMachine } from "./position.ts";
import { changerCapacity, choice } from "./settings.ts";
import { endShuttle } from "./shuttle.ts";
import { refuseUnderRotation } from "./transforms.ts";
import { onlyCodes, standAlone } from "./words.ts";

function* stop(cnc: Fadal): Task {
  stopSpindleAndCoolant(cnc);
  cnc.act({ type: "stop", optional: false });
  yield* waitForMachine(cnc);
}

/** Whether the spindle stops depends on the switch, so the program waits to be told. */
function* stopIfAsked(cnc: Fadal): Task {
  const { value, offline } = yield { type: "panel", line: cnc.flow.line, item: "optionalStop" };
  if (value) yield* stop(cnc);
  else if (offline) cnc.act({ type: "stop", optional: true });
}

function* loadTool(cnc: Fadal): Task {
  const { modes, frame, tables } = cnc;
  const { spindle, intent } = modes;
  refuseUnderRotation(cnc, "M6");
  if (modes.nextTool === 0) throw new ProgramError("M6 has no tool to load. Give T, here or before.");
  yield* endShuttle(cnc);
  modes.cycle = undefined;
  if (modes.format === 1) modes.diameterMm = undefined;
  loadLength(cnc, 0);
  settle(cnc, 1 << Z);
  rapidAlong(cnc, Z, 0);
  stopSpindleAndCoolant(cnc);
  yield* changeTool(cnc);
  modes.intent = intent;
  // A measured length waits for its H, like any other.
  loadLength(cnc, 0);
  const homeZ = tables.getAxis(WORK, HOME_ROW, Z);
  rapidAlong(cnc, Z, homeZ);
  settle(cnc, 1 << Z);
  modes.lag = plus(modes.lag, (axis) => (axis === Z ? frame.work[Z] + modes.homeShift[Z] - homeZ : 0));
  modes.zSuspended = true;
  if (spindle !== "off" && choice(cnc, "SPINDLE AFTER M6") === "YES") setSpindle(cnc, spindle);
}

/** Call before the block's codes run, since a G40 among them does not count. */
export function checkToolChange(cnc: Fadal, block: Block): void {
  cnc.refuseUnderCompensation("a tool change");
  onlyCodes(block, "M6", M, [6, 3, 4, 5]);
  if (block.get(T, 0) < 0) throw block.error(T, "a negative T only turns the carousel. Remove the sign, or M6.");
}

function selectTool(cnc: Fadal, block: Block): void {
  const capacity = changerCapacity(cnc);
  const onlyTurns = block.values[T] < 0;
  block.values[T] = Math.abs(block.values[T]);
  const pocket = block.integer(T, 1, capacity, 'a pocket of the tool changer (see the setting "TOOL CHANGER CAP")');
  if (onlyTurns) warnOnce(cnc, "A negative T", "turn the carousel");
  else cnc.modes.nextTool = pocket;
}

/** The fraction only chooses the belt, and alone it leaves the speed as it is. */
function selectSpeed(cnc: Fadal, block: Block): void {
  const speed = notNegative(block, S, "a speed");
  if (speed === 0 || speed >= 1) setSpeed(cnc, Math.floor(speed));
}

function spindleCode(direction: "cw" | "ccw", summary: string): Row {
  const run = (cnc: Fadal): void => setSpindle(cnc, direction);
  return row("spindle", "", summary, (cnc, block) => {
    // With M6, it is the new tool that is to turn.
    if (block.hasCode(M, 6)) cnc.modes.intent.later.push(run);
    else run(cnc);
  });
}

/** The equipment sends the spindle's signals to the other drive, where they stay until M3.2 or M4.2. */
function otherSpindle(name: string, direction: "cw" | "ccw", summary: string): Row {
  return row("spindle", "", `${summary} (refused unless mapped in \`codes\`)`, function* (cnc): Task {
    yield* useEquipment(cnc, name, summary, "refused");
    setSpindle(cnc, direction);
  });
}

function* orient(cnc: Fadal): Task {
  setSpindle(cnc, "off");
  yield* useEquipment(cnc, "M19", "Orient and lock the spindle", "refused");
}

function coolantOn(cnc: Fadal, code: string): void {
  const isFlood = choice(cnc, "M7/M8").startsWith(code);
  setCoolant(cnc, isFlood || cnc.modes.flood, !isFlood || cnc.modes.mist);
}

function nozzleCode(name: string): Row {
  return row("coolant", "LPQ", "Flood on; there is no nozzle for L, P and Q to aim", (cnc) => {
    warnOnce(cnc, `The nozzle of ${name}`, "aim the coolant");
    setCoolant(cnc, true, cnc.modes.mist);
  });
}

export const machineCodes: Rows = {
  M0: afterMove(row("stop", "", "Stop until Start, with the spindle and coolant off", stop)),
  M1: afterMove(row("stop", "", "As M0, if Optional Stop is on", stopIfAsked)),
  M2: afterMove(row("call", "", "End the program; in Format 1 all axes go home", finish)),
  M3: spindleCode("cw", "Spindle clockwise"),
  "M3.1": otherSpindle("M3.1", "cw", "Start the auxiliary spindle clockwise"),
  M4: spindleCode("ccw", "Spindle counter-clockwise"),
  "M4.1": otherSpindle("M4.1", "ccw", "Start the auxiliary spindle counter-clockwise"),
  M5: afterMove(
    row("spindle", "", "Spindle and coolant off", (cnc) => {
      setSpindle(cnc, "off");
      stopSpindleAndCoolant(cnc);
    }),
  ),
  M6: afterMove(row("toolChange", "", "Cancel H, take Z to the top, and change to tool T", loadTool)),
  ...mixing({
    M7: row("coolant", "", "Mist on", (cnc) => coolantOn(cnc, "M7")),
    "M7.1": nozzleCode("M7.1"),
    M8: row("coolant", "", "Flood on", (cnc) => coolantOn(cnc, "M8")),
    "M8.1": nozzleCode("M8.1"),
  }),
  M9: afterMove(row("coolant", "", "Mist and flood off", (cnc) => setCoolant(cnc, false, false))),
  M19: row("spindle", "", "Stop, orient and lock the spindle (refused unless mapped in `codes`)", orient),
  M30: afterMove(
    row("call", "", "End the subroutines; anywhere else, the same as M2", (cnc, block) => {
      standAlone(block, "M30");
      return finish(cnc);
    }),
  ),
  M48: modeCode("overrides", { overrides: true }, "Allow the overrides"),
  M49: modeCode("overrides", { overrides: false }, "Lock out the overrides"),
  S: row("speed", "S", "Spindle speed, in rpm", selectSpeed),
  T: row("tool", "T", "Select the tool for M6", selectTool),
};
