// Address letters as small numbers, so that a set of words is a bit mask. The axes come first, in position order.

export const LETTERS = "XYZABCIJKDEFGHLMNOPQRSTUVW";

export const X = 0;
export const Y = 1;
export const Z = 2;
export const I = 6;
export const J = 7;
export const K = 8;
export const D = 9;
export const E = 10;
export const F = 11;
export const G = 12;
export const H = 13;
export const L = 14;
export const M = 15;
export const N = 16;
export const O = 17;
export const P = 18;
export const Q = 19;
export const R = 20;
export const S = 21;
export const T = 22;

export const AXIS_WORDS = 0b111111;
export const ROTARY_WORDS = 0b111000;
export const NOT_A_LETTER = 31;

export function maskOf(letters: string): number {
  let mask = 0;
  for (const letter of letters) mask |= 1 << LETTERS.indexOf(letter);
  return mask;
}

/** The number of the lowest bit that is set. */
export function firstOf(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

/** Each byte's letter, in either case, or NOT_A_LETTER. Never written after loading. */
export const LETTER_OF_BYTE = new Uint8Array(256).map((_, byte) => {
  const letter = LETTERS.indexOf(String.fromCharCode(byte & ~32));
  return letter < 0 ? NOT_A_LETTER : letter;
});
