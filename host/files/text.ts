// Reads a small text file as editors really save it, or says why it cannot be read.
import { readFileSync, statSync } from "node:fs";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";

const MOST_MEGABYTES = 4;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder",
  ENOTDIR: "there is no such file. Check the name and the folder",
  EACCES: "reading it is not permitted. Check the file's permissions",
};

/** `kind` names what was expected, as in "machine file". Lines of the result end in LF. */
export function readText(file: string, kind: string): string {
  const refuse = (why: string): Failure => new Failure(`${file}: ${why}.`, WRONG_USAGE);
  let bytes: Buffer;
  try {
    const found = statSync(file);
    if (found.isDirectory()) throw refuse(`this is a folder. Name the ${kind} itself`);
    if (found.size > MOST_MEGABYTES * 2 ** 20)
      throw refuse(`this is over ${MOST_MEGABYTES} MB, too large for a ${kind}. Check the name`);
    bytes = readFileSync(file);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw refuse(CAUSES[code] ?? `it cannot be read (${message})`);
  }
  /* eslint-disable no-control-regex -- DOS editors end a file with Ctrl-Z, and other control codes mark it as binary. */
  const text = decode(bytes).replace(/\x1a\s*$/, "");
  if (/[\0-\x08\x0e-\x1f]/.test(text)) throw refuse(`this is a binary file, not a ${kind}. Save it as plain text`);
  /* eslint-enable no-control-regex */
  return text.replace(/\r+\n|\r/g, "\n").replace(/[\u00a0\u202f]/g, " ");
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
