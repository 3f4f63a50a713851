// Names what only looks like G-code: a decimal comma, a letter O, and what a word processor or a bad line leaves.

/** Each with what it is, and the way out. */
const STRANGERS: readonly (readonly [RegExp, string, string])[] = [
  [/[\u2010-\u2015\u2212\ufe58\ufe63\uff0d\xad]/, "a typographic minus or dash", 'Type a plain "-"'],
  [/[\u2018-\u201f\u2032\u2033\xab\xbb\xb4]/, "a typographic quote", "Type a plain one"],
  [/[\xd7\u2715]/, "a multiplication sign", 'Type the letter X, or "*"'],
  [/[\xbc-\xbe\u2150-\u215e]/, "a fraction sign", "Write it in decimals"],
  [/[\xb2\xb3\xb9\u2070-\u2089]/, "a raised or lowered digit", "Type a plain one"],
  [/[\xb0\xba]/, "a degree sign", "Remove it"],
  [/[\xd8\xf8\u2205\u2300]/, "a slashed O or a diameter sign", "Type 0 for a zero, or remove it"],
  [/[\xb7\u2022\u2024\u2026\u3002]/, "a typographic dot", 'Type a plain ".", or remove it'],
  [/[\xa9\xae\u2122]/, "what a word processor makes of (c), (r) or (tm)", "Type the brackets again"],
  [/[\uff01-\uff5e]/, "a full-width character", "Type the plain one"],
  [/[\u0391-\u03c9]/, "a Greek letter", "Type the Latin one"],
  [/[\u0400-\u04ff]/, "a Cyrillic letter", "Type the Latin one"],
  [/[\x85\u2028\u2029]/, "a word processor's line break", "End the line with Enter"],
];

export const BAD_PARITY = "this character has the wrong parity, so it was damaged on its way. Capture the tape again.";

/** For a character that is not printable ASCII. */
export function describeStranger(code: number): string {
  const character = String.fromCodePoint(code);
  const [, what, remedy] = STRANGERS.find(([pattern]) => pattern.test(character)) ?? [];
  const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  if (what) return `"${character}" (${number}) is ${what}. ${remedy}.`;
  if (code === 27)
    return "this is a terminal's escape code, as for a colour. Save the program again without such codes.";
  if (code >= 0xa0) return `"${character}" (${number}) is no part of G-code. Remove it, or put it in a comment.`;
  return `found byte ${code}, a control code, inside the line. The file may be damaged: get it again, or remove the byte.`;
}

/** `before` and `after` are the line on both sides of a place. Says so if a comma or an O there belongs to a number. */
export function describeSlip(before: string, after: string): string | undefined {
  const comma = /^,\d/.test(after) && /[\dA-Z=[+-]$/i.test(before);
  if (!comma && !(/^O+(?:(?![A-Z<[#])|[A-Z][-+.\d])/i.test(after) && /\S$/.test(before))) return undefined;
  const word = /[A-Z#]?[-+]?[\d.]*$/i.exec(before)![0] + /^.[\d.O]*/i.exec(after)![0];
  if (comma)
    return `${word} has a decimal comma. Write ${word.replace(",", ".")}, or leave the comma out if it marks thousands.`;
  return `${word} has the letter O where a zero may be meant. If so, write ${word[0] + word.slice(1).replace(/O/gi, "0")}.`;
}

/** Whether the O that starts `after`, hard against a number, is rightly there: in OR, or heading a program or a routine. */
export function isRealO(before: string, after: string): boolean {
  if (/^OR/i.test(after)) return true;
  const [, label] = /^\s*\/?N([\d.]+)$/i.exec(before) ?? [];
  return (
    label !== undefined &&
    (/^O\d+\s*[A-Z]{2}/i.test(after) || (Number(label) <= 1 && /^O0*[1-9]\d*\s*($|[(*;])/i.test(after)))
  );
}
