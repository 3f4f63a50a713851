// xsmill flash: puts the firmware and the machine file on a board.
import { type Command, InvalidArgumentError, Option } from "commander";
import { loadBoardMachine } from "../files/machine.ts";
import { type Firmware, FIRMWARE_FOLDER, readBuilds } from "../flash/images.ts";
import { install } from "../flash/install.ts";
import { Progress } from "../flash/progress.ts";
import { ServiceLink } from "../flash/service.ts";
import { openPort, type Port } from "../link/port.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

interface Options {
  readonly port: string;
  readonly machine?: string;
  readonly machineOnly?: boolean;
  readonly firmware: string;
  readonly baud: number;
  readonly erase?: boolean;
}

export function addFlash(xsmill: Command): void {
  xsmill
    .command("flash")
    .summary("put the firmware and the machine file on a board")
    .description("Put the firmware on a board, and with --machine its machine file too.")
    .requiredOption("--port <port>", "the board's USB port; `xsmill ports` lists them")
    .option("--machine <file>", "the machine file to send (default: the board keeps its own)")
    .addOption(new Option("--machine-only", "send only the machine file, as after rewiring").conflicts("erase"))
    .option("--firmware <folder>", "where `xsmill build` left the images", FIRMWARE_FOLDER)
    .option("--baud <rate>", "speed while writing; try 115200 if it breaks off", baudRate, 460_800)
    .option("--erase", "wipe the whole flash first: programs, offsets and settings too")
    .addHelpText(
      "after",
      `
Switch off the motors and the spindle first: the board restarts, and meanwhile nothing
controls its pins. The files are checked before anything is sent, the chip is detected,
and what is written is verified. Programs, offsets and settings are kept; if the firmware
cannot keep them, it is refused until you add --erase.

Examples:
  xsmill flash --port /dev/ttyUSB0 --machine machine.yaml
  xsmill flash --port COM3 --machine machine.yaml --machine-only`,
    )
    .action(flash);
}

async function flash(options: Options): Promise<void> {
  if (options.machineOnly && options.machine === undefined)
    throw new Failure("--machine-only needs the file to send. Add --machine FILE.", WRONG_USAGE);
  const machine = options.machine === undefined ? undefined : loadBoardMachine(options.machine);
  for (const warning of machine?.warnings ?? []) console.error(warning);
  const builds = options.machineOnly ? undefined : readBuilds(options.firmware);

  const port = await openPort(options.port);
  const link = new ServiceLink(port);
  try {
    if (builds) {
      await link.refuseIfWorking();
      await flashFirmware(port, builds, options);
      console.log(`The firmware is on the board at ${port.name}.`);
    }
    if (machine) {
      console.error(`Sending ${options.machine}...`);
      await link.putMachine(machine.data);
      console.log(`The board has started with ${options.machine}.`);
    } else console.error("No machine file was sent. A new or erased board needs one: see --machine-only.");
  } finally {
    await link.close();
  }
}

async function flashFirmware(port: Port, builds: Firmware[], { machine, baud, erase = false }: Options): Promise<void> {
  const { withLoader } = await import("../flash/loader.ts");
  const progress = new Progress();
  try {
    await withLoader(port, baud, (loader) => {
      // Only now is the chip known, and with it whether the file was written for this board.
      if (machine !== undefined) loadBoardMachine(machine, loader.chip);
      return install(loader, builds, erase, progress);
    });
  } finally {
    progress.clear();
  }
}

function baudRate(text: string): number {
  const rate = Number(text);
  if (Number.isInteger(rate) && rate >= 9600 && rate <= 2_000_000) return rate;
  throw new InvalidArgumentError("Give a rate from 9600 to 2000000, such as 115200.");
}
