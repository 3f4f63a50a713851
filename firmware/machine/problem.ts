// What is wrong with a machine or setup file: where, why, and how to mend it.

/** Keys and list indexes from the top of the file. */
export type Path = readonly (string | number)[];

export interface Problem {
  readonly path: Path;
  readonly cause: string;
  readonly remedy: string;
  /** The key that this one clashes with. */
  readonly other?: Path;
  /** The key's name is at fault, not its value. */
  readonly inName?: boolean;
}

/** Any error refuses the file; a warning does not. */
export interface Problems {
  readonly errors: Problem[];
  readonly warnings: Problem[];
}

/** "axes.X.maxRate: cause. Remedy." */
export function describeProblem({ path, cause, remedy }: Problem): string {
  const place = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${printable(step)}`)).join("");
  return `${place && `${place.slice(1)}: `}${cause}. ${remedy}.`;
}

/** A user's text, cut short and without the control characters that a terminal would obey. */
export function printable(text: string): string {
  const shown = Array.from(text.slice(0, 60), (c) => (c < " " || (c >= "\x7f" && c < "\xa0") ? "?" : c)).join("");
  return text.length > 60 ? `${shown}...` : shown;
}

/** Six digits, which hides the rounding of a conversion. */
export function figure(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(6));
}

/** The name that a slip of the hand would most likely have come from, if any is close. */
export function nearest(word: string, names: readonly string[]): string | undefined {
  const typed = word.slice(0, 40).toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const known = name.toLowerCase();
    const edits = editDistance(typed, known);
    const related = Math.min(typed.length, known.length) > 2 && (known.includes(typed) || typed.includes(known));
    if (edits < least && (related || edits <= known.length / 3 + (known.length > 3 ? 1 : 0))) {
      best = name;
      least = edits;
    }
  }
  return best;
}

function editDistance(a: string, b: string): number {
  const row = new Uint8Array(b.length + 1).map((_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= b.length; j++) {
      const above = row[j];
      row[j] = Math.min(above + 1, row[j - 1] + 1, diagonal + (a[i] === b[j - 1] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length];
}
