// Finds and starts Chromium, for the tests and for the README's picture.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

/** It stays off the network, and draws 3D without a graphics card. */
const FLAGS = [
  ...["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  ...["--no-first-run", "--enable-unsafe-swiftshader"],
];

export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  return process.env.XSMILL_CHROMIUM ?? onPath.find(existsSync);
}

export function launchChromium(flags: readonly string[] = []): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("This needs the system package chromium, or a browser's path in XSMILL_CHROMIUM.");
  return chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
}
