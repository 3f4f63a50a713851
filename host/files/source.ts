// A file as a Source. It is read a chunk at a time, never whole.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { Source } from "../../firmware/program/source.ts";
import { reading, unreadable } from "./reading.ts";

const CHUNK_BYTES = 65536;

/** `shown` is what a message calls it. */
export function openFile(path: string, shown = path): Source {
  const found = reading(shown, () => statSync(path));
  if (found.isDirectory()) throw unreadable(shown, "this is a folder. Name the program itself");
  if (!found.isFile())
    throw unreadable(shown, "this is not a plain file, and loops and calls need to seek. Save the program first");
  let descriptor: number | undefined = reading(shown, () => openSync(path, "r"));
  const chunk = new Uint8Array(Math.min(CHUNK_BYTES, found.size + 1));
  let start = 0;
  let count = 0;
  return {
    size: found.size,
    read(into, offset) {
      if (into.length > chunk.length && chunk.length === CHUNK_BYTES)
        return reading(shown, () => readSync(descriptor!, into, 0, into.length, offset));
      const holdsEnd = count > 0 && count < chunk.length;
      if (offset < start || (offset + into.length > start + count && !holdsEnd)) {
        count = reading(shown, () => readSync(descriptor!, chunk, 0, chunk.length, offset));
        start = offset;
      }
      const part = chunk.subarray(offset - start, Math.min(count, offset - start + into.length));
      into.set(part);
      return part.length;
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
