// Asks at a terminal for the answers that the flags of `xsmill init` left open.
import { isCancel, select, text } from "@clack/prompts";
import { DIALECT_NAMES } from "../../firmware/machine/keys.ts";
import { Failure, REFUSED } from "../cli/failure.ts";
import { LINEAR_AXES, NO_BOARD, parseDual, parseEach, parseHome, type Answers } from "./answers.ts";
import { PRESETS } from "./presets.ts";

const output = process.stderr;

export async function interview(given: Partial<Answers>): Promise<Answers> {
  const boards = [
    ...Object.entries(PRESETS).map(([value, { title }]) => ({ value, label: title, hint: value })),
    { value: NO_BOARD, label: "Another board, or only the virtual mill", hint: "pins can be added later" },
  ];
  const board = given.board ?? answered(await select({ message: "Which board?", options: boards, output }));
  const dialect = given.dialect ?? (await choose("Whose G-code will it read? Hobby CAM writes grbl.", DIALECT_NAMES));
  const units = given.units ?? (await choose("Which units?", ["mm", "inch"] as const));
  const whole = (typed: string): number[] => parseEach(typed, { whole: true });
  const each = "One number, or three for X Y Z.";
  const example = (mm: string, inch: string): string => (units === "mm" ? mm : inch);
  const lead =
    given.lead ?? (await ask(`Travel for one motor turn, in ${units}? ${each}`, example("5", "0.2"), parseEach));
  const motorSteps = given.motorSteps ?? (await ask("Full steps a turn? A 1.8° motor has 200.", "200", whole, true));
  const microsteps = given.microsteps ?? (await ask(`Microsteps? ${each}`, "16", whole));
  const travel =
    given.travel ?? (await ask(`Travel of X Y Z, in ${units}?`, example("300 200 100", "12 8 4"), parseEach));
  const home = given.home ?? (await ask("Which ends have home switches, as in X- Y- Z+?", "none", parseHome, true));
  const spare = LINEAR_AXES.filter((name) => board === NO_BOARD || PRESETS[board].wiring.motors[`${name}2`]);
  const parseSpare = (typed: string): string[] => {
    const axes = parseDual(typed);
    if (axes.every((axis) => spare.includes(axis as "X"))) return axes;
    throw new Error(`This board has a second motor only for ${spare.join(" and ")}.`);
  };
  const question = `Which axes have two motors (${spare.join(", ")})?`;
  const dual = given.dual ?? (spare.length > 0 ? await ask(question, "none", parseSpare, true) : []);
  return { board, dialect, units, lead, motorSteps, microsteps, travel, home, dual };
}

async function choose<T extends string>(message: string, choices: readonly T[]): Promise<T> {
  const options = choices.map((value: string) => ({ value }));
  return answered(await select({ message, options, output })) as T;
}

/** Enter takes the example only where it is `usual`: a guessed screw would move the table by the wrong distance. */
async function ask<T>(message: string, example: string, parse: (typed: string) => T, usual = false): Promise<T> {
  const defaultValue = usual ? example : "";
  const validate = (typed?: string): string | undefined => {
    try {
      parse(typed || defaultValue);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  };
  const placeholder = usual ? example : `for example ${example}`;
  return parse(answered(await text({ message, placeholder, defaultValue, validate, output })));
}

function answered(value: string | symbol): string {
  if (isCancel(value)) throw new Failure("Cancelled. Nothing was written.", REFUSED);
  return value as string;
}
