// Keeps build results in node_modules/.cache, each under a hash of whatever went into it.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CACHE = join(ROOT, "node_modules/.cache/xsmill");

/** File contents by path, with "/" between folders. */
export type Sources = Record<string, Uint8Array>;

export function hash(...inputs: (string | Sources)[]): string {
  const sum = createHash("sha256");
  for (const input of inputs) {
    if (typeof input === "string") sum.update(`${input}\0`);
    else for (const path of Object.keys(input).sort()) sum.update(`${path}\0`).update(input[path]);
  }
  return sum.digest("hex").slice(0, 16);
}

/** The files of one of the project's folders and of those below it, by their path from the project's root. */
export function readSources(folder: string): Sources {
  const sources: Sources = {};
  for (const entry of readdirSync(join(ROOT, folder), { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) Object.assign(sources, readSources(path));
    else sources[path] = readFileSync(join(ROOT, path));
  }
  return sources;
}

/** Readers see the old file or the new one, so a build may be interrupted, or run beside another. */
export function writeWhole(path: string, content: Uint8Array | string, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, content, { mode });
  renameSync(draft, path);
}

/** Returns the file's path, having made the file if it was not there. */
export async function cached(name: string, make: () => Promise<Uint8Array>): Promise<string> {
  const path = join(CACHE, name);
  if (!existsSync(path)) writeWhole(path, await make());
  return path;
}
