// A text as a row of pieces of other files. Each piece is three numbers: its file, its first byte there, and its length.

/** Never changed once it is made. */
export type Pieces = Int32Array;

export function piece(file: number, start: number, length: number): Pieces {
  return new Int32Array(length > 0 ? [file, start, length] : []);
}

export function lengthOf(pieces: Pieces): number {
  let length = 0;
  for (let at = 2; at < pieces.length; at += 3) length += pieces[at];
  return length;
}

export function hasFile(pieces: Pieces, file: number): boolean {
  for (let at = 0; at < pieces.length; at += 3) if (pieces[at] === file) return true;
  return false;
}

/** The text's bytes from `from` up to `to`, which must lie within it. */
export function partOf(pieces: Pieces, from: number, to: number): Pieces {
  if (from >= to) return new Int32Array(0);
  let first = 0;
  let passed = 0;
  for (; passed + pieces[first + 2] <= from; first += 3) passed += pieces[first + 2];
  const skipped = from - passed;
  let end = first;
  for (; passed < to; end += 3) passed += pieces[end + 2];
  const part = pieces.slice(first, end);
  part[part.length - 1] -= passed - to;
  part[1] += skipped;
  part[2] -= skipped;
  return part;
}

/** Where one piece goes on from the last, they become one. */
export function joined(left: Pieces, right: Pieces): Pieces {
  const last = left.length - 3;
  const goesOn = last >= 0 && left[last] === right[0] && left[last + 1] + left[last + 2] === right[1];
  const whole = new Int32Array(left.length + right.length - (goesOn ? 3 : 0));
  whole.set(right, whole.length - right.length);
  whole.set(left);
  if (goesOn) whole[last + 2] += right[2];
  return whole;
}
