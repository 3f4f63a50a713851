// Keeps standard input, or another pipe, in a temporary file, since loops and calls seek.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { reading, unreadable } from "./reading.ts";
import { writing } from "./writing.ts";

export const STANDARD_INPUT = "-";
export const MAX_SPOOL_MEGABYTES = 1024;
const RETRY_MS = 5;

/** A pipe can be read only once, and a command may open its program again. */
const spooled = new Map<string, string>();

export function isPipe(file: string): boolean {
  if (file === STANDARD_INPUT) return true;
  const found = reading(file, () => statSync(file));
  return found.isFIFO() || found.isSocket();
}

/** The path of a plain file with all that the pipe brought. It lasts as long as this process. */
export function spool(file: string, shown: string): string {
  if (spooled.has(file)) return spooled.get(file)!;
  const from = file === STANDARD_INPUT || file === "/dev/stdin" ? 0 : reading(shown, () => openSync(file, "r"));
  const { path, descriptor } = writing(tmpdir(), temporaryFile);
  const chunk = new Uint8Array(65536);
  for (let total = 0, count; (count = reading(shown, () => readSome(from, chunk))) > 0;) {
    if ((total += count) > MAX_SPOOL_MEGABYTES * 2 ** 20)
      throw unreadable(
        shown,
        `this is over ${MAX_SPOOL_MEGABYTES} MB, the limit for a pipe. Save it, and name the file`,
      );
    writing(tmpdir(), () => writeFileSync(descriptor, chunk.subarray(0, count)));
  }
  if (from !== 0) closeSync(from);
  spooled.set(file, path);
  return path;
}

function temporaryFile(): { path: string; descriptor: number } {
  const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
  const path = join(folder, "program");
  const descriptor = openSync(path, "w+");
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  if (process.platform === "linux" || process.platform === "darwin") {
    // A file with no name leaves nothing behind, even after Ctrl-C.
    remove();
    return { path: `/dev/fd/${descriptor}`, descriptor };
  }
  process.once("exit", () => (closeSync(descriptor), remove()));
  return { path, descriptor };
}

/** A pipe may have been left in non-blocking mode, and on Windows its end is an error. */
function readSome(descriptor: number, into: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
