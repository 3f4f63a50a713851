// The examples, and the forms in which shops save a program.
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { bytesSource } from "../../firmware/program/text-source.ts";
import { Trace } from "../../firmware/trace/trace.ts";
import { jobOf } from "./path.ts";

export const EXAMPLES = readdirSync("examples", { recursive: true })
  .filter((name) => name.endsWith(".nc"))
  .sort()
  .map((name) => ({
    name,
    dialect: dirname(name) === "." ? "grbl" : dirname(name),
    text: readFileSync(`examples/${name}`, "utf8"),
  }));

/** One character a byte. */
export const raw = (text) => Buffer.from(text, "latin1");
export const wide = (text) => Buffer.from(text, "utf16le");
const crlf = (text) => text.replaceAll("\n", "\r\n");
const ones = (byte) => byte.toString(2).replaceAll("0", "").length;
export const withParity = (text, odd = 0) => raw(text).map((byte) => byte | (((ones(byte) + odd) & 1) << 7));
/** Puts text into each line's first comment, or gives a comment to a line of words. */
const noting = (text, note) => text.replace(/^([^(\n]*\()/gm, `$1${note}`).replace(/^[GXY][^(\n]*$/gm, `$& (${note})`);
const between = (text, blank) => text.replace(/^[^(\n]+/gm, (code) => blank + code.replaceAll(" ", blank) + blank);
const framed = (text) => (text.startsWith("%") ? text : `%\n${text}%\n`);
const NULS = "\0".repeat(301);

/** Each gives the same events on the same lines. */
export const FORMS = {
  CR: (text) => raw(text.replaceAll("\n", "\r")),
  "CR LF": (text) => raw(crlf(text)),
  "LF CR CR": (text) => raw(text.replaceAll("\n", "\n\r\r")),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => wide(`\ufeff${crlf(text)}`),
  "UTF-16BE": (text) => wide(`\ufeff${crlf(text)}`).swap16(),
  "UTF-16LE with no mark": (text) => wide(text),
  "UTF-16BE with no mark": (text) => wide(text).swap16(),
  // The halves of these characters are ")", "(", LF and CR.
  "UTF-16 with wide comments": (text) => wide(noting(between(text, "\u00a0"), "\u2929\u0a28\u0d0a\u4e00\u{1f600}")),
  "UTF-8 in comments": (text) => Buffer.from(noting(text, "Ø6 – 90° 荒加工")),
  "Windows-1252 in comments": (text) => raw(noting(text, "\xd86 \x96 90\xb0 \x93Fr\xe4ser\x94 \xa9\x8a\x8d")),
  // The second bytes are "\", "]", "[", "X" and "@".
  "Shift-JIS in comments": (text) => raw(noting(text, "\x95\x5c\x83\x5d\x81\x5b\x83\x58\x81\x40\xb1\xa9")),
  "lower case": (text) => raw(text.replace(/^[^(\n]+/gm, (code) => code.toLowerCase())),
  tabs: (text) => raw(between(text, "\t")),
  "no-break spaces in UTF-8": (text) => Buffer.from(between(text, "\u00a0\u202f")),
  "no-break spaces in Windows-1252": (text) => raw(between(text, "\xa0")),
  "wide spaces in Shift-JIS": (text) => raw(between(text, "\x81\x40")),
  "a NUL leader and trailer": (text) => raw(`\x12${NULS.repeat(9)}${text}${NULS.repeat(9)}\x14`),
  "NULs after each line": (text) => raw(text.replaceAll("\n", "\r\n\0\0\0")),
  "a trailing Ctrl-Z": (text) => raw(`${crlf(text)}\x1a`),
  "Ctrl-Z with no newline before it": (text) => raw(`${text.trimEnd()}${"\x1a".repeat(100)}`),
  "even parity": (text) => withParity(crlf(text)),
  "odd parity": (text) => withParity(text, 1),
  "mark parity": (text) => raw(text).map((byte) => byte | 0x80),
  "a whole tape capture": (text) =>
    Buffer.concat([withParity(NULS + text.replaceAll("\n", "\n\r\r") + NULS), raw("\x1a")]),
  "UTF-16 with a leader and Ctrl-Z": (text) => wide(`\ufeff${NULS}${text}\x1a`),
  "no final newline": (text) => raw(text.trimEnd()),
};

/** Each gives a program with more lines, and the clean one that it should equal. */
export const LONGER_FORMS = {
  "a title": (text) => [
    raw(`Bracket, op 2 (50% done\nA1234\nO77\nM8 holes\n${framed(text)}`),
    `\n\n\n\n${framed(text)}`,
  ],
  "a title in UTF-16": (text) => [wide(`\ufeff部品 12\r\n${crlf(framed(text))}`), `\n${framed(text)}`],
  "a title, and then a leader": (text) => [raw(`PART 12\n${NULS}${framed(text)}`), `\n${framed(text)}`],
  "blank lines": (text) => [raw(`\r\n \t\r\n${crlf(text)}\r\n\r\n`), `\n\n${text}\n\n`],
};

/** `files` are names and bytes. */
export function savedJob(dialect, bytes, files = {}) {
  const open = (name) => (Object.hasOwn(files, name) ? bytesSource(Buffer.from(files[name])) : undefined);
  return {
    ...jobOf(dialect, ""),
    source: bytesSource(Buffer.from(bytes)),
    programs: { open, names: () => Object.keys(files) },
  };
}

export function eventsOf(job) {
  let text = "";
  for (let trace = new Trace(job), more; (more = trace.next(1000)) !== undefined;) text += more;
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
