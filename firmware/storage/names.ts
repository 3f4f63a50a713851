// What a program may be called: one set of rules for flash, a FAT card and a PC's folder.
import { encodeUtf8 } from "../program/text.ts";
import { NEW, OLD } from "./replace.ts";

/** For names that the controller makes. A longer one that was copied onto a card still opens. */
const MAX_NAME_BYTES = 56;
/** Nearly every name is such, and one test passes it: a list of hundreds asks about each. */
const ORDINARY = /^(?!con|prn|aux|nul|com\d|lpt\d)\w([\w .()+-]*\w)?$/i;

/** Why this cannot name a file in the library, or undefined when it can. */
export function nameProblem(name: string): string | undefined {
  if (ORDINARY.test(name)) return undefined;
  if (name === "") return "it is empty";
  if (Array.from(name).some(isControl)) return "it holds a control character";
  if (/[/\\:*?"<>|]/.test(name)) return 'it holds one of / \\ : * ? " < > |';
  if (/^[. ]|[. ]$/.test(name)) return "it starts or ends with a dot or a space";
  const ending = name.slice(-OLD.length).toLowerCase();
  if (ending === OLD || ending === NEW) return `the ending ${ending} is kept for files being replaced`;
  if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)) return "Windows takes it for a device";
  return undefined;
}

export function newNameProblem(name: string): string | undefined {
  const tooLong = name.length > MAX_NAME_BYTES || encodeUtf8(name).length > MAX_NAME_BYTES;
  return tooLong ? `it is longer than ${MAX_NAME_BYTES} bytes` : nameProblem(name);
}

/** A name from the wire, made fit to show in a message. */
export function quoted(name: string): string {
  const shown = Array.from(name.slice(0, 2 * MAX_NAME_BYTES), (c) => (isControl(c) ? "?" : c));
  return `"${shown.join("")}"`;
}

function isControl(character: string): boolean {
  const code = character.codePointAt(0)!;
  return code < 0x20 || (code >= 0x7f && code < 0xa0);
}
