// xsmill build: builds the firmware with the user's Moddable SDK.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Command, Option } from "commander";
import { CHIP_NAMES, type ChipName } from "../../firmware/machine/chips.ts";
import { TARGETS } from "../flash/targets.ts";
import { FIRMWARE_FOLDER } from "../flash/images.ts";
import { kilobytes } from "../flash/partitions.ts";
import { buildFirmware } from "../sdk/build.ts";
import { findIdf, findSdk } from "../sdk/sdk.ts";

interface Options {
  readonly chip: ChipName;
  readonly output: string;
  readonly clean?: boolean;
}

export function addBuild(xsmill: Command): void {
  xsmill
    .command("build")
    .summary("build the firmware")
    .description("Build the firmware with your Moddable SDK.")
    .addOption(new Option("--chip <chip>", "the board's chip").choices(CHIP_NAMES).makeOptionMandatory())
    .option("-o, --output <folder>", "where to leave the images, in a subfolder named for the chip", FIRMWARE_FOLDER)
    .option("--clean", "compile everything again")
    .addHelpText(
      "after",
      `
One build serves every board with that chip, since the pins come from the machine file.
It needs the Moddable SDK and ESP-IDF, and says how to install them if they are missing.
\`xsmill doctor --port PORT\` tells which chip a board has. No board is touched.

Example:
  xsmill build --chip esp32s3`,
    )
    .action(async ({ chip, output, clean = false }: Options) => {
      const sdk = findSdk();
      findIdf(sdk);
      const out = join(output, chip);
      const { app } = await buildFirmware(sdk, { chip, sources: packageRoot(), out, clean });
      console.log(`Built the firmware for the ${TARGETS[chip].title} (${kilobytes(app.data.length)}) in ${out}.`);
    });
}

/** This module runs from dist/ once bundled, and from host/cli/ in tests. */
function packageRoot(): string {
  const up = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
  return existsSync(up("../package.json")) ? up("..") : up("../..");
}
