// Builds the firmware with the SDK's mcconfig, and collects the images.
import { spawn } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import type { ChipName } from "../../firmware/machine/chips.ts";
import { Failure, REFUSED, WRONG_USAGE } from "../cli/failure.ts";
import { TARGETS } from "../flash/targets.ts";
import { type Firmware, IMAGE_FILES, readFirmware } from "../flash/images.ts";
import type { Sdk } from "./sdk.ts";

/** What the manifests refer to, from the package's root. */
const SOURCES = ["manifest.json", "manifests", "firmware", "dist"];

export interface BuildRequest {
  readonly chip: ChipName;
  /** The root of the xsmill package. */
  readonly sources: string;
  readonly out: string;
  readonly clean: boolean;
}

/**
 * The SDK's makefiles paste paths into shell commands without quotes. So the build happens in a copy inside the SDK,
 * and neither the package's folder nor the user's ever reaches a command line.
 */
export async function buildFirmware(sdk: Sdk, { chip, sources, out, clean }: BuildRequest): Promise<Firmware> {
  const work = join(sdk.folder, "build", "tmp", "xsmill", chip);
  const project = join(work, "xsmill");
  const bin = join(work, "bin");
  onDisk(() => {
    mkdirSync(out, { recursive: true });
    // Old images go too: the makefile ignores a failure to copy new ones over them.
    for (const stale of clean ? [work] : [project, bin]) rmSync(stale, { recursive: true, force: true });
    for (const source of SOURCES) cpSync(join(sources, source), join(project, source), { recursive: true });
  });

  // "-t build" stops before the SDK would flash the board itself; without -d it is a release build.
  const ending = await mcconfig(sdk, project, ["-m", "-p", `esp32/${chip}`, "-t", "build", "-o", ".."]);
  const app = existsSync(bin)
    ? readdirSync(bin, { recursive: true, encoding: "utf8" }).find((file) => basename(file) === IMAGE_FILES.app)
    : undefined;
  if (ending || !app)
    throw new Failure(
      `The build for the ${TARGETS[chip].title} failed: mcconfig ${ending ?? "left no image"}. Its own words are above. ` +
        "`xsmill doctor` checks the SDK, and --clean starts afresh.",
      REFUSED,
    );

  const built = dirname(join(bin, app));
  const firmware = readFirmware(built);
  onDisk(() => Object.values(IMAGE_FILES).forEach((file) => copyFileSync(join(built, file), join(out, file))));
  return firmware;
}

/** Resolves to how it went wrong, or to undefined. mcconfig sets up ESP-IDF's environment itself. */
function mcconfig(sdk: Sdk, cwd: string, args: string[]): Promise<string | undefined> {
  const env = { ...process.env, PATH: `${sdk.tools}${delimiter}${process.env.PATH}` };
  // On Windows it is a batch file, which only a shell can run. No argument comes from the user.
  const child = spawn("mcconfig", args, { cwd, env, shell: process.platform === "win32", stdio: ["ignore", 2, 2] });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(`would not start (${error.message})`));
    child.on("close", (status, signal) =>
      resolve(status === 0 ? undefined : `ended with ${signal ?? `status ${status}`}`),
    );
  });
}

function onDisk(work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new Failure(`The build cannot go on (${(error as Error).message}). Check that folder.`, WRONG_USAGE);
  }
}
