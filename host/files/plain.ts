// A program on its way to a machine that takes it a line at a time, and so cannot look ahead to see how it was saved.
import { formOf } from "../../firmware/program/form.ts";
import { readLines } from "../../firmware/program/lines.ts";
import { bytesSource } from "../../firmware/program/text-source.ts";

/** A title's lines are left empty, so that the others keep their numbers. */
export function plainLines(file: Uint8Array): string[] {
  const source = bytesSource(file);
  const { start } = formOf(source);
  return Array.from(readLines(source, undefined, Infinity), ({ line, text }) => (line < start.line ? "" : text));
}

/** As UTF-8. A file that needs no change is returned itself. */
export function plainBytes(file: Uint8Array): Uint8Array {
  const { coding, first, start, end } = formOf(bytesSource(file));
  if (coding === "bytes" && start.line === 1)
    return first === 0 && end >= file.length ? file : file.subarray(first, end);
  return Buffer.from(`${plainLines(file).join("\n")}\n`);
}
