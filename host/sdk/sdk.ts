// Finds the user's Moddable SDK and ESP-IDF, or says how to install them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";

/** The release that the manifests were checked against. */
export const SDK_VERSION = "8.2.3";

const THEN = "Then open a new terminal (on Windows, the Moddable Command Prompt).";
const INSTALL_IDF = "  xs-dev setup --device esp32";
const INSTALL_SDK = `Install it with:\n  npm install -g xs-dev\n  xs-dev setup --release ${SDK_VERSION}\n${INSTALL_IDF}\n${THEN}`;

export interface Installation {
  readonly folder: string;
  readonly version: string | undefined;
}

export interface Sdk extends Installation {
  /** Where mcconfig, xsc and xsl are. */
  readonly tools: string;
}

export function findSdk(): Sdk {
  const folder = process.env.MODDABLE;
  if (!folder) throw missing(`The Moddable SDK is not installed: MODDABLE is not set. ${INSTALL_SDK}`);
  const system = process.platform === "win32" ? "win" : process.platform === "darwin" ? "mac" : "lin";
  const tools = join(folder, "build", "bin", system, "release");
  if (!existsSync(join(tools, system === "win" ? "mcconfig.bat" : "mcconfig")))
    throw missing(`MODDABLE names ${folder}, which is not a Moddable SDK with its tools built. ${INSTALL_SDK}`);
  refuseUnsafe("MODDABLE", folder);
  return { folder, tools, version: textOf(folder, "tools/VERSION")?.trim() };
}

/** The SDK names the ESP-IDF that it builds with, and accepts any patch release of it. */
export function findIdf(sdk: Sdk): Installation {
  const folder = process.env.IDF_PATH;
  const install = `Install it with:\n${INSTALL_IDF}\n${THEN}`;
  if (!folder) throw missing(`ESP-IDF is not installed: IDF_PATH is not set. ${install}`);
  if (!existsSync(join(folder, "tools", "idf.py")))
    throw missing(`IDF_PATH names ${folder}, which is not ESP-IDF. ${install}`);
  refuseUnsafe("IDF_PATH", folder);
  const version = /_MAJOR (\d+)\)\s*set\(IDF_VERSION_MINOR (\d+)/
    .exec(textOf(folder, "tools/cmake/version.cmake") ?? "")
    ?.slice(1)
    .join(".");
  const wanted = /"EXPECTED_ESP_IDF":\s*"v(\d+\.\d+)/.exec(
    textOf(sdk.folder, "build/devices/esp32/manifest.json") ?? "",
  )?.[1];
  if (version && wanted && version !== wanted)
    throw missing(`ESP-IDF is ${version}, and this Moddable SDK needs ${wanted}. Run:\n  xs-dev update --device esp32`);
  return { folder, version };
}

/** The SDK's makefiles paste these two folders into shell commands without quotes. */
function refuseUnsafe(variable: string, folder: string): void {
  const character = /[\s"'`$&;|<>()*?#]/.exec(folder)?.[0];
  if (character)
    throw missing(
      `${variable} names ${folder}, and the SDK's makefiles cannot take the ${JSON.stringify(character)} in it. ` +
        "Move it to a folder with a plain name.",
    );
}

function textOf(folder: string, file: string): string | undefined {
  const path = join(folder, file);
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

function missing(message: string): Failure {
  return new Failure(message, WRONG_USAGE);
}
