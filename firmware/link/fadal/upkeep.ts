// The Fadal commands that look after the machine: cold start, backlash, memory, and clearing it.
import { Refusal } from "../../control/alarm.ts";
import { refuseUnheard } from "../../control/commands.ts";
import { refuseLocked } from "../../control/locks.ts";
import { AXIS_NAMES, MM_PER_INCH } from "../../machine/machine.ts";
import { storeBacklash } from "../../storage/backlash.ts";
import { fixed } from "../ascii.ts";
import { fittedAxes } from "./by-hand.ts";
import type { CommandLine, FadalCommands, Output } from "./command-line.ts";
import { wholeField, type Fields } from "./tables.ts";

const TENTH_MM = MM_PER_INCH / 10_000;
const MOST_BACKLASH_TENTHS = 500;
/** Time for the last line to leave. */
const RESTART_MS = 300;

export function hasSwitches({ cnc }: CommandLine): boolean {
  return cnc.machine.axes.some((axis) => axis?.homing);
}

/** Without switches it is a Fadal's own: the operator has jogged to the marks. */
function* coldStart(line: CommandLine): Output {
  const { controller } = line;
  refuseUnheard("home", controller.state);
  const position = Object.fromEntries(fittedAxes(line).map((name) => [name, 0]));
  yield hasSwitches(line)
    ? line.confirm("MOVE EACH AXIS TO ITS HOME SWITCH NOW? (Y/N)", () => controller.command({ do: "home" }))
    : line.confirm("MAKE THIS POSITION MACHINE ZERO? (Y/N)", () => controller.command({ do: "trust", position }));
}

function* backlash(line: CommandLine, [number, centre, ...ends]: Fields): Output {
  const { controller, cnc, store } = line;
  const { axes } = cnc.machine;
  if (centre === undefined) {
    for (const name of fittedAxes(line)) {
      const axis = AXIS_NAMES.indexOf(name);
      const lost = axes[axis]!.backlash;
      const text = axis < 3 ? `${fixed(lost / MM_PER_INCH, 4)} IN, ${fixed(lost, 3)} MM` : `${fixed(lost, 4)} DEGREES`;
      yield `BL,${axis + 1},${Math.round(axis < 3 ? lost / TENTH_MM : lost * 10_000)}  ${name} ${text}`;
    }
    return;
  }
  const axis = wholeField(number, 1, axes.length, "The axis") - 1;
  const name = AXIS_NAMES[axis];
  const tenths = wholeField(centre, 0, MOST_BACKLASH_TENTHS, "The backlash, in 0.0001 in,");
  if (!axes[axis]) throw new Refusal(`This machine has no ${name} axis. BL lists those that it has.`);
  if (ends.some((end) => end !== undefined && end !== centre))
    throw new Refusal("An axis has one backlash over all its travel. Leave the last two fields empty.");
  const refuse = (): void => {
    refuseLocked(controller, "settings");
    refuseUnheard("setSetting", controller.state);
  };
  refuse();
  yield line.confirm(`SET ${name}'S BACKLASH, AND RESTART THE CONTROLLER? (Y/N)`, function* () {
    const { board } = store;
    refuse();
    storeBacklash(board.files, cnc.machine, axis, axis < 3 ? tenths * TENTH_MM : tenths / 10_000);
    yield "STORED. IT COUNTS FROM THE RESTART.";
    for (const untilMs = board.nowMs() + RESTART_MS; board.nowMs() < untilMs;) yield;
    refuseUnheard("setSetting", controller.state);
    board.restart();
  });
}

function* memoryUsed({ store }: CommandLine): Output {
  for (const [disk, library] of [
    ["FLASH", store.flash],
    ["CARD", store.card],
  ] as const) {
    let [count, bytes] = [0, 0];
    for (const { size } of library?.list() ?? []) {
      count++;
      bytes += size;
      yield;
    }
    if (library) yield `${disk}: ${count} PROGRAM(S), ${bytes} BYTES`;
  }
}

function* reinitialise(line: CommandLine): Output {
  const { controller, store } = line;
  const refuse = (what: "offsets" | "programs"): void => {
    refuseUnheard("clearTable", controller.state);
    refuseLocked(controller, what);
  };
  function* ask(question: string, act: () => Output | void, next: () => Output | void): Output {
    yield line.confirm(
      `${question}? (Y/N)`,
      function* () {
        yield* act() ?? [];
        yield* next() ?? [];
      },
      next,
    );
  }
  const clear = (table: "tools" | "work") => (): void => {
    refuse("offsets");
    controller.command({ do: "clearTable", table });
  };
  function* deleteAll(): Output {
    for (;;) {
      const [name] = store.flash.names();
      if (name === undefined) return;
      refuse("programs");
      store.flash.remove(name);
      if (name === store.active) store.choose(undefined);
      yield;
    }
  }
  const programs = (): Output => ask("DELETE EVERY PROGRAM IN FLASH", deleteAll, () => undefined);
  refuseUnheard("clearTable", controller.state);
  yield* ask("CLEAR THE TOOL TABLE", clear("tools"), () => ask("CLEAR THE FIXTURE OFFSETS", clear("work"), programs));
}

export const UPKEEP: FadalCommands = {
  BL: { fields: "axis,centre,minus,plus", summary: "Set backlash, in 0.0001 in; alone, list it", run: backlash },
  CS: { fields: "", summary: "Cold start: fix machine zero", run: coldStart },
  ME: { fields: "", summary: "Show what the programs take up", run: memoryUsed },
  RI: { fields: "", summary: "Clear the tools, the fixtures or the programs", run: reinitialise },
};
