// Finds a line's N word, and the words in it that name another block by its N, without running it.
import type { CommentStyle } from "./scanner.ts";

/** A kind of block that names others. Patterns see a line in capitals, without comments, blanks or what is in [ ]. */
export interface Jump {
  readonly when: RegExp;
  /** What comes before each N number, such as "P" or "GOTO". */
  readonly words: readonly string[];
  /** If no block has the number, it is a program's. */
  readonly orProgram?: true;
}

/** How a dialect numbers its blocks. */
export interface Numbering {
  readonly last: number;
  /** Decimal places. */
  readonly places: number;
  readonly jumps: readonly Jump[];
  /** A line that depends on N numbers in a way that cannot be read from it. This sees what is in [ ] too. */
  readonly computed?: RegExp;
  /** Lines that have strings in double quotes, and comments of their own kind. This sees the line as written. */
  readonly statements?: { readonly when: RegExp; readonly comments: CommentStyle };
}

export interface Code {
  /** The line, with a blank for each character that does not count. */
  readonly spaced: string;
  /** In capitals, without the blanks. */
  readonly packed: string;
}

/** A number, and where it stands in its line. */
export interface Numeral {
  readonly value: number;
  readonly text: string;
  readonly from: number;
  readonly to: number;
  readonly orProgram?: true;
}

const BARE = /^[ +\-.\dA-Za-z]*$/;
const LABEL = /^([ /]*N *)([\d.]([\d. ]*[\d.])?)/i;
const NUMBER = /^\+?(\d+\.?\d*|\.\d+)/;
const NONE: readonly Numeral[] = [];

export function codeIn(line: string, usual: CommentStyle, { statements }: Numbering): Code {
  let spaced = line;
  if (!BARE.test(line)) {
    const isStatement = statements?.when.test(line);
    const { brackets, toEndOfLine } = isStatement ? statements!.comments : usual;
    let [depth, quoted] = [0, false];
    spaced = line.replace(/[^ -~]/g, " ").replace(/[^\w .+-]|[\w .+-]+/g, (part) => {
      if (brackets && part === "(") depth++;
      else if (isStatement && part === '"') quoted = !quoted;
      else if (!quoted && depth === 0 && toEndOfLine.includes(part)) depth = Infinity;
      const counts = depth === 0 && !quoted;
      if (depth > 0 && part === ")") depth--;
      return counts ? part : " ".repeat(part.length);
    });
  }
  return { spaced, packed: spaced.replaceAll(" ", "").toUpperCase() };
}

export function labelIn({ spaced }: Code): Numeral | undefined {
  const found = LABEL.exec(spaced);
  if (!found) return undefined;
  const text = found[2].replaceAll(" ", "");
  return { value: Number(text), text, from: found[1].length, to: found[0].length };
}

/** From left to right. Undefined if a target is not a plain number. */
export function targetsIn({ spaced, packed }: Code, { jumps, computed }: Numbering): readonly Numeral[] | undefined {
  if (computed?.test(packed)) return undefined;
  let outer = packed;
  while (outer.includes("[") && /\[[^[\]]*\]/.test(outer))
    outer = outer.replace(/\[[^[\]]*\]/g, (inner) => "_".repeat(inner.length));
  let targets = NONE;
  for (let index = 0; index < jumps.length; index++) {
    const { when, words, orProgram } = jumps[index];
    if (!when.test(outer)) continue;
    for (const word of words) {
      const at = outer.search(new RegExp(word.length > 1 ? word : `(?<=^|[^A-Z]|THEN)${word}`));
      if (at < 0) continue;
      const [signed, text] = NUMBER.exec(outer.slice(at + word.length)) ?? [];
      if (!signed) return undefined;
      const end = at + word.length + signed.length;
      const [from, to] = [unpacked(spaced, end - text.length), unpacked(spaced, end - 1) + 1];
      if (!targets.some((target) => target.from === from))
        targets = [...targets, { value: Number(text), text, from, to, orProgram }].sort((a, b) => a.from - b.from);
    }
  }
  return targets;
}

/** Where a character of the packed line stands in the whole. */
function unpacked(spaced: string, index: number): number {
  let at = 0;
  while (spaced[at] === " " || index-- > 0) at++;
  return at;
}
