// The lathe's own M codes, and the codes for what a small lathe may lack. The machine file's `codes` maps those.
import { setSpindle, standsIn } from "../../machining/auxiliary.ts";
import type { CodeTable, Task } from "../../machining/codes.ts";
import { equipmentCode, equipmentCodes, useEquipment } from "../../machining/equipment.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { P } from "../../program/letters.ts";
import { commonCodes, mCode } from "../haas/common/rows.ts";
import { choiceOf, numberOf } from "../haas/common/settings.ts";
import type { Lathe, LatheModes, Row } from "./modes.ts";
import { updateFrame } from "./offsets.ts";
import { capOf } from "./spindle.ts";
import { setSide } from "./tools.ts";

/** A row, with something of the lathe's own around it. */
function around(row: Row, run: (cnc: Lathe, block: Block, mapped: () => Task) => Task): Row {
  function* mapped(cnc: Lathe, block: Block): Task {
    yield* row.run(cnc, block) ?? [];
  }
  return { ...row, run: (cnc, block) => run(cnc, block, () => mapped(cnc, block)) };
}

function* openChuck(cnc: Lathe, _: Block, open: () => Task): Task {
  if (cnc.modes.spindle !== "off") setSpindle(cnc, "off");
  yield { type: "spindle", line: cnc.flow.line };
  yield* open();
}

function* blowAir(cnc: Lathe, block: Block, blow: () => Task): Task {
  yield* blow();
  if (!block.has(P)) return;
  cnc.act({ type: "dwell", seconds: notNegative(block, P, "a time") / 1000 });
  yield* useEquipment(cnc, "M13", "Air blast off", "harmless");
}

function spindleSwap(secondSpindle: boolean, name: string, summary: string): Row {
  return around(equipmentCode(name, { group: "spindles", unmapped: "refused", summary }), function* (cnc, _, swap) {
    if (secondSpindle === cnc.modes.secondSpindle) return;
    cnc.refuseUnderCompensation(name);
    yield* swap();
    cnc.modes.secondSpindle = secondSpindle;
    updateFrame(cnc);
  });
}

function secondDrive(name: string, summary: string, words = ""): Row {
  return around(equipmentCode(name, { group: "m", unmapped: "refused", summary, words }), (cnc, _, drive) => {
    if (!cnc.modes.secondSpindle) return drive();
    throw new ProgramError(`under G14 the usual codes work the second spindle, and ${name} does not. Give G15 first.`);
  });
}

function coolantOn(row: Row): Row {
  return around(row, function* (cnc, _, turnOn) {
    if (choiceOf(cnc, 32) === "OFF")
      throw new ProgramError(
        "the coolant is locked off by setting 32. Make that NORMAL or IGNORE, or remove the code.",
      );
    yield* turnOn();
  });
}

/** The end of a program cancels the tool offset, and compensation with it. */
function ending(row: Row): Row {
  return around(row, (cnc, _, end) => {
    if (cnc.modes.compensation !== "off" && !standsIn(cnc.flow.frame)) setSide(cnc, "off");
    return end();
  });
}

function vary(cnc: Lathe, on: boolean): void {
  const { modes } = cnc;
  modes.variation = on ? { rpm: numberOf(cnc, 165), seconds: numberOf(cnc, 166) / 10, maxRpm: capOf(cnc) } : undefined;
  if (modes.spindle !== "off") setSpindle(cnc, modes.spindle);
}

const mapped = equipmentCodes("m", {
  M10: ["refused", "Close the chuck"],
  M11: ["refused", "Stop the spindle and open the chuck"],
  M12: ["harmless", "Air blast on, or for P milliseconds", "P"],
  M13: ["harmless", "Air blast off"],
  M14: ["harmless", "Spindle brake on"],
  M15: ["harmless", "Spindle brake off"],
  M21: ["refused", "Tailstock in"],
  M22: ["refused", "Tailstock out"],
  M31: ["harmless", "Chip conveyor on"],
  M33: ["harmless", "Chip conveyor off"],
  M36: ["harmless", "Parts catcher in"],
  M37: ["harmless", "Parts catcher out"],
  M41: ["harmless", "Low gear"],
  M42: ["harmless", "High gear"],
  M43: ["refused", "Unlock the turret"],
  M44: ["refused", "Lock the turret"],
  M85: ["harmless", "Open the door"],
  M86: ["harmless", "Close the door"],
  M93: ["refused", "Latch an auxiliary axis", "PQ"],
  M94: ["refused", "End the latch of M93"],
  M104: ["refused", "Probe arm out"],
  M105: ["refused", "Probe arm in"],
  M110: ["refused", "Close the second spindle's chuck"],
  M111: ["refused", "Open the second spindle's chuck"],
  M114: ["refused", "Second spindle's brake on"],
  M115: ["refused", "Second spindle's brake off"],
});

export const equipment: CodeTable<LatheModes> = {
  ...mapped,
  ...equipmentCodes("nonModal", {
    G105: ["refused", "Feed the bar", "IJKPR"],
    G159: ["refused", "Parts loader: pick up or return a part"],
    G160: ["refused", "Parts loader: command its axes"],
    G161: ["refused", "Parts loader: end G160"],
    G198: ["refused", "End the synchronisation of the spindles"],
    G199: ["refused", "Synchronise the spindles", "R"],
    G211: ["refused", "Set a tool by hand on the probe arm", "TCD"],
    G212: ["refused", "Set a tool on the probe arm", "TCD"],
  }),
  G14: spindleSwap(true, "G14", "Work on the second spindle, with Z mirrored"),
  G15: spindleSwap(false, "G15", "End G14"),
  M2: ending(commonCodes.M2),
  M8: coolantOn(commonCodes.M8),
  M30: ending(commonCodes.M30),
  M88: coolantOn(commonCodes.M88),
  M11: around(mapped.M11, openChuck),
  M12: around(mapped.M12, blowAir),
  M17: mCode("", "Index the turret forward; no effect here", () => {}),
  M18: mCode("", "Index the turret in reverse; no effect here", () => {}),
  M23: modeCode("m", { pullOut: true }, "Threads end with a pull-out"),
  M24: modeCode("m", { pullOut: false }, "Threads end square"),
  M38: mCode("", "Vary the spindle's speed, by settings 165 and 166", (cnc) => vary(cnc, true)),
  M39: mCode("", "End M38", (cnc) => vary(cnc, false)),
  M119: secondDrive("M119", "Orient the second spindle", "PR"),
  M143: secondDrive("M143", "Second spindle forward", "P"),
  M144: secondDrive("M144", "Second spindle reverse", "P"),
  M145: secondDrive("M145", "Stop the second spindle"),
};
