// Codes for a Fadal's other equipment, and for tuning its servos.
import type { Task } from "../../machining/codes.ts";
import { equipmentCode, isMapped, type Unmapped, useEquipment } from "../../machining/equipment.ts";
import { ProgramError } from "../../program/error.ts";
import { M } from "../../program/letters.ts";
import { afterMove, type Fadal, mixing, type Row, row, type Rows } from "./modes.ts";
import { needArgument, standAlone } from "./words.ts";

const BRAKES = [
  { axis: 3, on: "M60", off: "M61", name: "A" },
  { axis: 4, on: "M62", off: "M63", name: "B" },
] as const;
/** The outputs of M66 and M68, after the three of the macro variable O. */
const [FIRST_RELAY, SECOND_RELAY] = [4, 5];

/** For what cannot change the cut, and has no code of its own to map. */
export function warnOnce(cnc: Fadal, name: string, purpose: string): void {
  if (cnc.warned.has(name)) return;
  cnc.assign(cnc.warned, name, 1);
  cnc.act({ type: "warning", text: `${name} does not ${purpose} on this machine. The path is the same without it.` });
}

function device(name: string, unmapped: Unmapped, summary: string, words = ""): Row {
  return equipmentCode(name, { summary, unmapped, words });
}

function alone(name: string, code: Row): Row {
  return {
    ...code,
    run(cnc, block) {
      standAlone(block, name, code.words);
      return code.run(cnc, block);
    },
  };
}

function pallet(name: string, summary: string): Row {
  const code = device(name, "refused", summary);
  return alone(name, {
    ...code,
    run(cnc, block) {
      if (cnc.modes.work !== 0 || cnc.modes.lengthRow !== 0)
        throw new ProgramError(`${name} needs the offsets cancelled. Give E0 and H0 first.`);
      return code.run(cnc, block);
    },
  });
}

function planned(name: string, words: string, summary: string): Row {
  return row("equipment", words, `${summary} (only a warning: the planner sees to it)`, (cnc) =>
    warnOnce(cnc, name, "set how the axes slow down"),
  );
}

const usual = (summary: string): Row => row("equipment", "", summary, () => {});

function brake(axis: number, on: boolean, name: string, summary: string): Row {
  const code = device(name, "harmless", summary);
  return {
    ...code,
    run(cnc, block) {
      cnc.modes.brakedAxes = (cnc.modes.brakedAxes & ~(1 << axis)) | (Number(on) << axis);
      return code.run(cnc, block);
    },
  };
}

/** A block that names an axis takes its brake off. */
export function* releaseBrakes(cnc: Fadal, axes: number): Task {
  for (const { axis, on, off, name } of BRAKES) {
    if (!(cnc.modes.brakedAxes & axes & (1 << axis))) continue;
    cnc.modes.brakedAxes &= ~(1 << axis);
    if (isMapped(cnc, on)) yield* useEquipment(cnc, off, `Release the ${name} brake`, "refused");
  }
}

function relay(name: string, output: number, on: boolean): Row {
  return row("equipment", "", `Output ${output} ${on ? "on" : "off"}, unless mapped in \`codes\``, (cnc, block) => {
    // With M64, M66 and M67 only say which kind of probe it is.
    const namesProbe = output === FIRST_RELAY && block.hasCode(M, 64);
    if (isMapped(cnc, name)) return useEquipment(cnc, name, "User relay", "refused");
    return namesProbe ? undefined : cnc.act({ type: "output", output, on });
  });
}

function sensor(name: string, which: Fadal["modes"]["sensor"], summary: string): Row {
  return row("equipment", "", `${summary} (may be mapped in \`codes\` too)`, (cnc) => {
    cnc.modes.sensor = which;
    return isMapped(cnc, name) ? useEquipment(cnc, name, summary, "refused") : undefined;
  });
}

function setRamps(cnc: Fadal): void {
  const factor = Math.abs(needArgument(cnc, "G51", 0, "the factor"));
  if (factor < 0.5 || factor > 2) throw new ProgramError("G51 takes a factor from 0.5 to 2. Correct R0.");
  warnOnce(cnc, "G51", "change the ramps");
}

/** M60 to M69. With a minus sign, each acts between the move and the hole. */
const SIXTIES: Rows = {
  ...Object.fromEntries(
    BRAKES.flatMap(({ axis, on, off, name }) => [
      [on, brake(axis, true, on, `Apply the ${name} brake`)],
      [off, brake(axis, false, off, `Release the ${name} brake`)],
    ]),
  ),
  M64: sensor("M64", "probe", "Probe with the spindle probe"),
  M65: sensor("M65", "toolSetter", "Probe with the tool setter"),
  M66: relay("M66", FIRST_RELAY, true),
  M67: relay("M67", FIRST_RELAY, false),
  M68: relay("M68", SECOND_RELAY, true),
  M69: relay("M69", SECOND_RELAY, false),
};

const KNOBS = ["the coolant nozzle", "the rotary table on pallet A", "the rotary table on pallet B"];

export const equipmentCodes: Rows = mixing({
  G50: usual("Usual ramps"),
  G51: row("equipment", "R", "Scale the ramps by R0 (only a warning: the machine file sets them)", setRamps),
  "G51.2": device("G51.2", "harmless", "Adapt the feed to the spindle's load", "R"),
  "M3.2": device("M3.2", "harmless", "Go back to the main spindle"),
  "M4.2": device("M4.2", "harmless", "Go back to the main spindle"),
  M18: device("M18", "refused", "Step the indexer"),
  M20: device("M20", "refused", "Step the indexer, or close the doors"),
  M31: pallet("M31", "Swap the pallets"),
  M32: pallet("M32", "Store the pallet, and load A"),
  "M32.1": pallet("M32.1", "Load pallet A, unless it is loaded"),
  M33: pallet("M33", "Store the pallet, and load B"),
  "M33.1": pallet("M33.1", "Load pallet B, unless it is loaded"),
  M41: device("M41", "harmless", "Low belt range"),
  M42: device("M42", "harmless", "Middle belt range"),
  M43: device("M43", "harmless", "High belt range"),
  ...Object.fromEntries(
    KNOBS.flatMap((knob, index) => [
      [`M48.${index + 1}`, device(`M48.${index + 1}`, "harmless", `Allow the knob for ${knob}`)],
      [`M49.${index + 1}`, device(`M49.${index + 1}`, "harmless", `Lock out the knob for ${knob}`)],
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(SIXTIES).flatMap(([name, code]) => [
      [name, Number(name.slice(1)) < 64 ? afterMove(code) : code],
      [
        `M-${name.slice(1)}`,
        row(
          "equipment",
          "",
          `${name}, between the move and the hole`,
          ({ modes }) => void modes.intent.beforeHole.push(code.run),
        ),
      ],
    ]),
  ),
  M80: device("M80", "harmless", "Open the doors"),
  M81: device("M81", "harmless", "Close the doors"),
  M90: { ...usual("Usual servo gain; P is ignored"), words: "P" },
  M91: device("M91", "harmless", "Normal servo gain"),
  M92: device("M92", "harmless", "Medium servo gain"),
  M93: device("M93", "harmless", "High servo gain"),
  M94: alone("M94", planned("M94", "PQ", "Slow at corners")),
  "M94.1": alone("M94.1", planned("M94.1", "PQR", "Lower the feed at corners")),
  "M94.2": planned("M94.2", "PQR", "Tune the servos"),
  M95: alone("M95", usual("End M94")),
  "M95.1": alone("M95.1", usual("End M94.1")),
  "M95.2": alone("M95.2", usual("End M94.2")),
});
