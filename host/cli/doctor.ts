// xsmill doctor: looks for what stands between this computer and a working board.
import { accessSync, constants } from "node:fs";
import type { Command } from "commander";
import type { ChipName } from "../../firmware/machine/chips.ts";
import { loadBoardMachine } from "../files/machine.ts";
import { FIRMWARE_FOLDER, findBuilds } from "../flash/images.ts";
import { notStarted, ServiceLink } from "../flash/service.ts";
import { TARGETS } from "../flash/targets.ts";
import { boardChip, listDevices } from "../flash/usb.ts";
import { CONSOLE_BAUD, openPort, permissionRemedy, type Port } from "../link/port.ts";
import { findIdf, findSdk, SDK_VERSION } from "../sdk/sdk.ts";
import { Failure, REFUSED } from "./failure.ts";
import { NO_BOARD_HINT } from "./ports.ts";

/** Opening the port restarts some boards. */
const GREETING_MS = 2500;

interface Options {
  readonly port?: string;
  readonly machine?: string;
  readonly firmware: string;
}

type Verdict = "ok" | "note" | "problem";

export function addDoctor(xsmill: Command): void {
  xsmill
    .command("doctor")
    .summary("check the SDK, the ports and a board")
    .description("Check the SDK, the ports and a board, and say how to mend what is wrong.")
    .option("--port <port>", "also examine the board on this port")
    .option("--machine <file>", "also check that this machine file is fit for the board")
    .option("--firmware <folder>", "where `xsmill build` left the images", FIRMWARE_FOLDER)
    .addHelpText(
      "after",
      `
Without --port, no port is opened. With it, a board that does not answer as xsmill is
restarted to learn its chip, so switch off the motors and the spindle first. Nothing is
written to the board. The exit status is 1 if there is a problem.

Example:
  xsmill doctor --port /dev/ttyUSB0 --machine machine.yaml`,
    )
    .action(async (options: Options) => {
      await examine(checkSdk);
      const { port, machine } = options;
      const chip = await examine(() => (port === undefined ? checkPorts() : checkBoard(port)));
      await examine(() => checkBuilds(options.firmware, chip));
      if (machine !== undefined) await examine(() => checkMachineFile(machine, chip));
    });
}

/** A check fails as the command that it stands for would, and the doctor goes on to the next. */
async function examine<T>(check: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say("problem", error.message);
    return undefined;
  }
}

function say(verdict: Verdict, text: string): void {
  const margin = "problem  ".length;
  console.log(verdict.padEnd(margin) + text.replaceAll("\n", `\n${" ".repeat(margin)}`));
  if (verdict === "problem") process.exitCode = REFUSED;
}

function checkSdk(): void {
  const sdk = findSdk();
  const found = `Moddable SDK ${sdk.version ?? "of an unknown version"} in ${sdk.folder}.`;
  if (sdk.version === SDK_VERSION) say("ok", found);
  else say("note", `${found} xsmill's manifests were checked with ${SDK_VERSION}.`);
  const idf = findIdf(sdk);
  say("ok", `ESP-IDF ${idf.version ?? "of an unknown version"} in ${idf.folder}.`);
}

async function checkPorts(): Promise<undefined> {
  const boards = (await listDevices()).filter(boardChip);
  if (boards.length === 0) say("note", `No port looks like a board. ${NO_BOARD_HINT}`);
  for (const { path } of boards) {
    try {
      if (process.platform !== "win32") accessSync(path, constants.R_OK | constants.W_OK);
      say("note", `${path} looks like a board. Add --port ${path} to examine it.`);
    } catch {
      say("problem", `${path} looks like a board, and you may not open it. ${permissionRemedy(path)}`);
    }
  }
}

/** Returns the chip, if it had to ask the loader. A board that runs xsmill is not restarted. */
async function checkBoard(name: string): Promise<ChipName | undefined> {
  const port = await openPort(name);
  const link = new ServiceLink(port);
  try {
    say("ok", `${name} opens.`);
    const problems = await link.greet(GREETING_MS);
    if (!problems) return await identify(port);
    if (problems.length > 0) throw notStarted(problems);
    say("ok", "The board runs xsmill, and has started with its machine file.");
    return undefined;
  } finally {
    await link.close();
  }
}

async function identify(port: Port): Promise<ChipName> {
  const { withLoader } = await import("../flash/loader.ts");
  return withLoader(port, CONSOLE_BAUD, async (loader) => {
    await loader.refuseIfLocked();
    say(
      "note",
      `The board has an ${TARGETS[loader.chip].title}, and does not answer as xsmill. \`xsmill flash\` installs it.`,
    );
    return loader.chip;
  });
}

function checkBuilds(folder: string, chip: ChipName | undefined): void {
  const chips = findBuilds(folder).map((build) => build.chip);
  const remedy = `Run \`xsmill build --chip ${chip ?? "CHIP"}\`.`;
  const found = `${folder} holds firmware for the ${chips.map((name) => TARGETS[name].title).join(" and the ")}`;
  if (chips.length === 0) say("note", `There is no firmware in ${folder}. ${remedy}`);
  else if (chip && !chips.includes(chip)) say("problem", `${found}, which is not this board's chip. ${remedy}`);
  else say("ok", `${found}.`);
}

function checkMachineFile(file: string, chip: ChipName | undefined): void {
  const { wiring, warnings } = loadBoardMachine(file, chip);
  say("ok", `${file} is fit for a board with an ${TARGETS[wiring.chip].title}.`);
  for (const warning of warnings) say("note", warning);
}
