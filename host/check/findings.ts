// The problems of one program. An error is what the controller would stop at; a warning is what it would run all the same.
import type { Diagnostic } from "../cli/diagnostic.ts";

/** A wrong offset puts every move out of reach, which must not bury the other problems. So each kind has a limit. */
export const KINDS = {
  refusal: { severity: "error", most: 100, noun: "error", more: "" },
  travel: { severity: "error", most: 20, noun: "move", more: " beyond the travel" },
  rapid: { severity: "warning", most: 50, noun: "rapid", more: " into the stock" },
  spindle: { severity: "warning", most: 50, noun: "cut", more: " with the spindle stopped" },
  length: { severity: "warning", most: 50, noun: "cut", more: " without a length offset" },
  point: { severity: "warning", most: 50, noun: "word", more: " without a decimal point" },
  other: { severity: "warning", most: 50, noun: "warning", more: "" },
} as const;

export type Kind = keyof typeof KINDS;
export type Where = Pick<Diagnostic, "program" | "line"> & { readonly column?: number };

export interface Finding extends Diagnostic {
  readonly kind: Kind;
}

export class Findings {
  /** In the order met, and one of each kind for each place. */
  readonly listed: Finding[] = [];
  /** How many of each kind there were beyond those listed. */
  readonly unlisted = new Map<Kind, number>();
  private readonly places = new Set<string>();
  private readonly counts = new Map<Kind, number>();

  /** Returns a way to take it back. */
  note(kind: Kind, { program, line, column = 0 }: Where, message: string): () => void {
    const place = `${kind} ${line} ${column} ${program}`;
    if (this.places.has(place)) return () => {};
    if (this.counts.get(kind) === KINDS[kind].most) {
      add(this.unlisted, kind, 1);
      return () => add(this.unlisted, kind, -1);
    }
    const finding = { kind, program, line, column, message };
    add(this.counts, kind, 1);
    this.places.add(place);
    this.listed.push(finding);
    return () => {
      add(this.counts, kind, -1);
      this.places.delete(place);
      this.listed.splice(this.listed.lastIndexOf(finding), 1);
    };
  }

  count(severity: "error" | "warning"): number {
    let total = 0;
    for (const [kind, count] of [...this.counts, ...this.unlisted])
      if (KINDS[kind].severity === severity) total += count;
    return total;
  }
}

function add(counts: Map<Kind, number>, kind: Kind, more: number): void {
  const count = (counts.get(kind) ?? 0) + more;
  if (count === 0) counts.delete(kind);
  else counts.set(kind, count);
}
