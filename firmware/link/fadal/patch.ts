// CH's patches: the operator types only what is to differ in a block.
import { Refusal } from "../../control/alarm.ts";
import type { Dialect } from "../../machining/dialect.ts";

const LABEL = /^\s*\/?(N[\d.]+)?/i;
const WORD = /([A-Z](?:[+-]?R\d+|[+-]?[\d.]+))/i;

/** Throws a Refusal. The N word, and whatever the patch does not name, stay as they are. */
export function patched(block: string, patch: string, dialect: Dialect): string {
  const [label] = LABEL.exec(block)!;
  const body = block.slice(label.length);
  const [old, ...rest] = patch.split(";");
  const removes = rest.length === 1 && rest[0].trim() === "" && /^\s*[A-Z]\s*$/i.test(old);
  if (rest.length === 0 || removes)
    return label + withWords(body, old.replace(/\s/g, "").toUpperCase(), removes, dialect);
  const at = old === "" ? -1 : body.toUpperCase().indexOf(old.toUpperCase());
  if (at < 0) throw new Refusal(`The block has no "${old}". Type old;new again.`);
  return label + body.slice(0, at) + rest.join(";") + body.slice(at + old.length);
}

function withWords(body: string, typed: string, removes: boolean, { codes, comments }: Dialect): string {
  const end = [...`${comments.toEndOfLine}(`].reduce(
    (least, opener) => Math.min(least, `${body}${opener}`.indexOf(opener)),
    Infinity,
  );
  const [code, comment] = [body.slice(0, end), body.slice(end)];
  // Words are at the odd places, and what lies between them at the even ones.
  const parts = code.split(WORD);
  const plain = (pieces: string[]): boolean =>
    pieces.every((piece, index) => index % 2 === 1 || /^[\s,/]*$/.test(piece));
  if (!plain(parts) || (comments.brackets && /\)\s*[^\s(]/.test(comment)))
    throw new Refusal("This block is more than plain words. Change it as old;new.");
  const placesOf = (letter: string): number[] =>
    parts.flatMap((part, index) => (index % 2 && part[0].toUpperCase() === letter ? [index] : []));
  if (removes) {
    const [place] = placesOf(typed);
    if (place === undefined) throw new Refusal(`The block has no ${typed} word.`);
    parts.splice(place - 1, 2);
    return parts.join("") + comment;
  }
  const pieces = typed.split(WORD);
  if (!plain(pieces) || pieces.some((piece) => piece[0] === "N"))
    throw new Refusal("Type words such as F30., or F; to remove one, or old;new. N cannot change.");
  const groupOf = (word: string): string | undefined =>
    codes.table[word[0].toUpperCase() + Number(word.slice(1))]?.group;
  const gap = /\s/.test(code.trimEnd()) ? " " : "";
  const taken: number[] = [];
  for (const word of pieces.filter((_, index) => index % 2 === 1)) {
    const free = placesOf(word[0]).filter((place) => !taken.includes(place));
    // Of several G words, the one that the new one would clash with.
    let place: number | undefined = free.find((each) => groupOf(parts[each]) === groupOf(word)) ?? free[0];
    if (place === undefined) {
      place = parts.length;
      parts.splice(-1, 0, gap, word);
    } else parts[place] = word;
    taken.push(place);
  }
  return parts.join("") + comment;
}
