// A dialect's codes in the operator's words, from the table that also runs them.
import { DIALECTS } from "../../dialects/registry.ts";
import type { Code } from "../../machining/codes.ts";
import type { Dialect } from "../../machining/dialect.ts";

function rank(name: string): number {
  if (name.length === 1) return 10_000 + name.charCodeAt(0);
  return (name[0] === "M" ? 5000 : 0) + Math.abs(Number(name.slice(1))) + (name[1] === "-" ? 0.01 : 0);
}

/** Sorted once, into flash: G codes, M codes, and then the letters that act by themselves. */
const NAMES = DIALECTS.map(({ codes }) => Object.keys(codes.table).sort((a, b) => rank(a) - rank(b)));

export function namesOf(dialect: Dialect): readonly string[] {
  return NAMES[DIALECTS.indexOf(dialect)];
}

export function summaryOf({ summary }: Code): string {
  return summary.replace("`codes`", "the machine file").replaceAll("`", "");
}

export function groupOf({ group }: Code): string {
  return group === "m" ? "M codes" : group.replace(/[A-Z]/g, " $&").toLowerCase();
}

export function wordsOf({ words }: Code): string {
  return words ? `Words: ${[...words].join(" ")}` : "It takes no words.";
}

/** Tells the codes that typed text asks for: by the start of a name or a number, or by words of the summary. */
export function matcher(text: string): (name: string, code: Code) => boolean {
  const query = text.trim().toUpperCase();
  const [, letter, number] = /^([GM]?)(?:0+(?=\d))?(-?[\d.]*)$/.exec(query) ?? [];
  if (letter) return (name) => name.startsWith(letter + number);
  if (number !== undefined) return (name) => name.startsWith(number, 1);
  const words = query.split(/ +/);
  return (name, { summary }) => {
    const capitals = summary.toUpperCase();
    return name === query || (query.length > 1 && words.every((word) => capitals.includes(word)));
  };
}
