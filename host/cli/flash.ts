// xsmill flash: puts the firmware on a board.
import { type Command, InvalidArgumentError } from "commander";
import { FIRMWARE_FOLDER, readBuilds } from "../flash/images.ts";
import { install } from "../flash/install.ts";
import { Progress } from "../flash/progress.ts";
import { withPort } from "../link/port.ts";

interface Options {
  readonly port: string;
  readonly firmware: string;
  readonly baud: number;
  readonly erase?: boolean;
}

export function addFlash(xsmill: Command): void {
  xsmill
    .command("flash")
    .summary("put the firmware and the machine file on a board")
    .description("Put the firmware on a board.")
    .requiredOption("--port <port>", "the board's USB port; `xsmill ports` lists them")
    .option("--firmware <folder>", "where `xsmill build` left the images", FIRMWARE_FOLDER)
    .option("--baud <rate>", "speed while writing; try 115200 if it breaks off", baudRate, 460_800)
    .option("--erase", "wipe the whole flash first: programs, offsets and settings too")
    .action(flash);
}

async function flash(options: Options): Promise<void> {
  const builds = readBuilds(options.firmware);
  const progress = new Progress();
  const { withLoader } = await import("../flash/loader.ts");
  try {
    await withPort(options.port, (port) =>
      withLoader(port, options.baud, (loader) => install(loader, builds, options.erase ?? false, progress)),
    );
  } finally {
    progress.clear();
  }
  console.log(`The firmware is on the board at ${options.port}.`);
}

function baudRate(text: string): number {
  const rate = Number(text);
  if (Number.isInteger(rate) && rate >= 9600 && rate <= 2_000_000) return rate;
  throw new InvalidArgumentError("Give a rate from 9600 to 2000000, such as 115200.");
}
