// The machine file, kept as plain JSON at the root of flash.
import type { Files } from "../board/board.ts";
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";
import { onDisk, StorageError } from "./error.ts";
import { readCurrent, Replacement } from "./replace.ts";

export const MACHINE_FILE = "machine.json";

/** A file that exhausted the heap at every start could never be replaced. */
const MAX_BYTES = 16384;

/** Undefined when there is none. The text is not checked here. */
export function readMachineFile(files: Files): string | undefined {
  return onDisk(`read ${MACHINE_FILE}`, () =>
    readCurrent(files, MACHINE_FILE, (file) => {
      checkMachineFileSize(file.size);
      const bytes = new Uint8Array(file.size);
      return decodeUtf8(bytes, 0, file.read(bytes, 0));
    }),
  );
}

export function writeMachineFile(files: Files, text: string): void {
  const bytes = encodeUtf8(text);
  checkMachineFileSize(bytes.length);
  const replacement = new Replacement(files, MACHINE_FILE);
  replacement.write(bytes);
  replacement.commit();
}

export function checkMachineFileSize(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new StorageError(`${MACHINE_FILE} has ${bytes} bytes, and ${MAX_BYTES} is the most. Shorten it.`, "failed");
}
