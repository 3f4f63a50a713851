// Reads a small text file as editors really save it, or says why it cannot be read.
import { readFileSync, statSync } from "node:fs";
import { formOf, LINE_END } from "../../firmware/program/form.ts";
import { readText as readUnitsAsText } from "../../firmware/program/coding.ts";
import { bytesSource } from "../../firmware/program/text-source.ts";
import { isBlank } from "../../firmware/program/text.ts";
import { reading, unreadable } from "./reading.ts";

const MOST_MEGABYTES = 4;

/** `kind` names what was expected, as in "machine file". Lines of the result end in LF. */
export function readText(file: string, kind: string): string {
  const found = reading(file, () => statSync(file));
  if (found.isDirectory()) throw unreadable(file, `this is a folder. Name the ${kind} itself`);
  if (found.size > MOST_MEGABYTES * 2 ** 20)
    throw unreadable(file, `this is over ${MOST_MEGABYTES} MB, too large for a ${kind}. Check the name`);
  const source = bytesSource(reading(file, () => readFileSync(file)));
  const { coding, first, end } = formOf(source);
  const text = readUnitsAsText(source, coding, first, Math.max(Math.min(end, source.size!) - first, 0));
  // eslint-disable-next-line no-control-regex -- Control codes mark a file as binary.
  if (/[\0-\x08\x0e-\x1f\x7f]/.test(text))
    throw unreadable(file, `this is a binary file, not a ${kind}. Save it as plain text`);
  if (text.startsWith("{\\rtf"))
    throw unreadable(file, `this is a word processor's file (RTF), not a ${kind}. Save it as plain text`);
  const plain = (character: string): string => (isBlank(character.charCodeAt(0)) ? spaceFor(character) : character);
  return text
    .split(LINE_END)
    .join("\n")
    .replace(/[^\n -~]/g, plain);
}

/** A space that takes no room must not indent a key. */
function spaceFor(blank: string): string {
  return /\p{Cf}/u.test(blank) ? "" : " ";
}
