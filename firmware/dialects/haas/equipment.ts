// Codes for what a full-sized mill has around its spindle: brakes, pallets, doors, air and gears.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { setSpindle } from "../../machining/auxiliary.ts";
import { equipmentCode, equipmentCodes, type Unmapped, useEquipment } from "../../machining/equipment.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { P, Q } from "../../program/letters.ts";
import { goTo, labelOf } from "./common/labels.ts";
import { dwellSeconds } from "./common/numbers.ts";
import { coolantCode, mCode, relayCodes } from "./common/rows.ts";
import { isOn } from "./common/settings.ts";
import { readVariable, writeVariable } from "./common/variables.ts";
import type { Mill, MillModes } from "./modes.ts";

export const LOADED_PALLET = 3028;
export const PALLETS = 6;
/** Pallet 1's. */
export const PALLET_STATUS = 7601;

/** An equipment code with a part of its own. `run` calls `use` where the equipment is to work. */
function partly(
  name: string,
  [unmapped, summary, words]: readonly [Unmapped, string, string],
  run: (cnc: Mill, block: Block, use: () => Task) => Task,
): Code<MillModes> {
  return {
    ...equipmentCode(name, { group: "m", unmapped, summary, words }),
    run: (cnc, block) => run(cnc, block, () => useEquipment(cnc, name, summary, unmapped)),
  };
}

export const machineCodes: CodeTable<MillModes> = {
  ...equipmentCodes("nonModal", {
    G105: ["refused", "Feed the bar"],
    G188: ["refused", "Run the loaded pallet's program"],
  }),
  ...equipmentCodes("m", {
    M10: ["harmless", "Fourth-axis brake on"],
    M11: ["harmless", "Fourth-axis brake off"],
    M12: ["harmless", "Fifth-axis brake on"],
    M13: ["harmless", "Fifth-axis brake off"],
    M17: ["refused", "Unclamp the pallet and open the door"],
    M18: ["refused", "Clamp the pallet and close the door"],
    M31: ["harmless", "Chip conveyor on"],
    M33: ["harmless", "Chip conveyor off"],
    M34: ["harmless", "Coolant nozzle one step from home"],
    M35: ["harmless", "Coolant nozzle one step toward home"],
    M36: ["refused", "Wait for Part Ready", "P"],
    M41: ["harmless", "Low gear"],
    M42: ["harmless", "High gear"],
    M48: ["refused", "Check the pallet schedule"],
    M50: ["refused", "Change pallet", "P"],
    M80: ["harmless", "Open the door"],
    M81: ["harmless", "Close the door"],
    M82: ["refused", "Release the tool"],
    M84: ["harmless", "Air blast off"],
    M86: ["refused", "Clamp the tool"],
  }),
  M7: coolantCode("Shower coolant on, at the mist output", { mist: true }),
  M19: partly("M19", ["refused", "Orient the spindle", "PR"], function* (cnc, _, use) {
    if (cnc.modes.spindle !== "off") setSpindle(cnc, "off");
    yield* use();
  }),
  ...relayCodes(21, "wait"),
  M29: mCode("", "Rigid tapping, as Fanuc posts write it; G84 needs no such code", () => {}),
  M39: partly("M39", ["harmless", "Turn the carousel to pocket T", ""], function* (cnc, _, use) {
    if (!isOn(cnc, 86)) yield* use();
  }),
  M46: partly("M46", ["refused", "Jump to block P if pallet Q is loaded", "PQ"], function* (cnc, block, use) {
    const label = labelOf(block, P);
    const pallet = block.need(Q, "M46 needs the number of the pallet. Give it with Q.");
    yield* use();
    if (pallet === readVariable(cnc, LOADED_PALLET)) yield* goTo(cnc, label);
  }),
  M49: partly("M49", ["harmless", "Set the status of pallet P to Q", "PQ"], function* (cnc, block, use) {
    block.need(Q, "M49 needs the status. Give it with Q.");
    const status = block.integer(Q, 0, 29, "a status");
    const pallet = block.has(P) ? block.integer(P, 1, PALLETS, "a pallet") : (readVariable(cnc, LOADED_PALLET) ?? 0);
    if (pallet >= 1 && pallet <= PALLETS) writeVariable(cnc, PALLET_STATUS + pallet - 1, status);
    yield* use();
  }),
  M83: partly("M83", ["harmless", "Air blast on, for P milliseconds if given", "P"], function* (cnc, block, use) {
    const seconds = block.has(P) ? dwellSeconds(block) : undefined;
    yield* use();
    if (seconds === undefined) return;
    cnc.act({ type: "dwell", seconds });
    yield* useEquipment(cnc, "M84", "Air blast off", "harmless");
  }),
  M199: mCode("", "Alarm: the mark of a line that the Fadal converter could not translate", () => {
    throw new ProgramError(
      "M199 marks a line that was not converted. Rewrite it, or run the original as fadal1 or fadal2.",
    );
  }),
};
