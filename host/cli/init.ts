// xsmill init: writes a machine file, from answers or from another controller's configuration.
import { existsSync, writeFileSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { DIALECT_NAMES } from "../../firmware/machine/keys.ts";
import { describeProblem } from "../../firmware/machine/problem.ts";
import { parseMachine } from "../files/machine.ts";
import { readText } from "../files/text.ts";
import { machineFrom, NO_BOARD, parseDual, parseEach, parseHome, type Answers } from "../machine/answers.ts";
import { importFluidNc } from "../machine/import-fluidnc.ts";
import { importGrbl, isGrblListing } from "../machine/import-grbl.ts";
import { PRESETS } from "../machine/presets.ts";
import { resolveMachine } from "../machine/resolve.ts";
import { writeMachine } from "../machine/writer.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";

type Options = Partial<Answers> & { readonly from?: string; readonly force?: boolean };

const NEEDED = ["board", "lead", "microsteps", "travel"] as const;
const USUAL = { units: "mm", dialect: "grbl", motorSteps: [200, 200, 200], home: [], dual: [] } as const;

export function addInit(xsmill: Command): void {
  const whole = flagValue((text) => parseEach(text, { whole: true }));
  xsmill
    .command("init")
    .summary("write a machine file")
    .description(
      "Write a commented machine file. At a terminal it asks for what the flags leave open; with --board, --lead, " +
        "--microsteps and --travel it asks nothing. A list is one number for all axes, or three for X,Y,Z.",
    )
    .argument("[file]", "the file to write, or - for standard output", "machine.yaml")
    .addOption(new Option("--board <name>", "the controller board").choices([...Object.keys(PRESETS), NO_BOARD]))
    .option("--lead <list>", "travel for one turn of the motor", flagValue(parseEach))
    .option("--microsteps <list>", "step pulses for a full step", whole)
    .option("--travel <list>", "the length of each axis", flagValue(parseEach))
    .option("--motor-steps <list>", "full steps a turn (default: 200)", whole)
    .option("--home <ends>", "the ends that have home switches, as in X-,Y-,Z+ (default: none)", flagValue(parseHome))
    .option("--dual <axes>", "the axes that have two motors (default: none)", flagValue(parseDual))
    .addOption(new Option("--units <units>", "of lengths, here and in the file (default: mm)").choices(["mm", "inch"]))
    .addOption(new Option("--dialect <name>", "the G-code that it reads (default: grbl)").choices(DIALECT_NAMES))
    .addOption(
      new Option("--from <file>", "import a FluidNC config.yaml, or a saved listing of Grbl's $$").conflicts([
        ...["lead", "microsteps", "travel", "motorSteps", "home", "dual", "units"],
      ]),
    )
    .option("--force", "overwrite the file")
    .addHelpText(
      "after",
      `
Examples:
  xsmill init
  xsmill init --board 6x --lead 5 --microsteps 16 --travel 300,200,100 --home X-,Y-,Z+
  xsmill init --from config.yaml
  xsmill init --from grbl-settings.txt --board mks-dlc32`,
    )
    .action(init);
}

function flagValue<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}

async function init(file: string, options: Options): Promise<void> {
  if (file !== "-" && !options.force && existsSync(file))
    throw new Failure(`${file} exists. Name another file, or add --force to overwrite it.`, WRONG_USAGE);
  const { text, notes } = options.from === undefined ? await fromAnswers(options) : fromImport(options.from, options);
  if (file === "-") process.stdout.write(text);
  else save(file, text, options.force);
  for (const note of notes) console.error(note);
  try {
    for (const warning of parseMachine(file, text).warnings) console.error(warning);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure(`${error.message}\nThe file is written, but cannot be used until that is mended.`, REFUSED);
  }
  if (file !== "-") console.error(`Wrote ${file}. Read it through before the machine moves.`);
}

async function fromAnswers(options: Options): Promise<{ text: string; notes: string[] }> {
  const missing = NEEDED.filter((name) => options[name] === undefined).map((name) => `--${name}`);
  if (missing.length > 0 && !(process.stdin.isTTY && process.stderr.isTTY))
    throw new Failure(`There is no terminal to ask at. Give ${missing.join(", ")}, or --from.`, WRONG_USAGE);
  const answers =
    missing.length > 0
      ? await (await import("../machine/interview.ts")).interview(options)
      : ({ ...USUAL, ...options } as Answers);
  const data = machineFrom(answers);
  const { errors } = resolveMachine(data);
  if (errors.length > 0)
    throw new Failure(
      ["These answers make no usable machine:", ...errors.map(describeProblem)].join("\n  "),
      WRONG_USAGE,
    );
  const head = [
    "Rates and accelerations start low. Raise them once each axis moves the right way by the right distance.",
  ];
  return { text: writeMachine(data, head), notes: [] };
}

function fromImport(source: string, options: Options): { text: string; notes: string[] } {
  const text = readText(source, "configuration file");
  const board = options.board === NO_BOARD ? undefined : options.board;
  const grbl = isGrblListing(text);
  const { data, cautions, left } = grbl ? importGrbl(source, text, board) : importFluidNc(source, text);
  if (board && !grbl) throw new Failure(`${source} gives its own pins. Leave out --board.`, WRONG_USAGE);
  const listed = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];
  const notes = [...listed("Not carried over:", left), ...listed("Check:", cautions)];
  return { text: writeMachine({ ...data, dialect: options.dialect ?? data.dialect }, notes), notes };
}

function save(file: string, text: string, force?: boolean): void {
  try {
    writeFileSync(file, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: "its folder does not exist", EISDIR: "it is a folder" }[code as string] ?? message;
    throw new Failure(`${file} cannot be written: ${cause}. Name another file.`, WRONG_USAGE);
  }
}
