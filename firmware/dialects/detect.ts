// Tells whether a program looks like another dialect's, by the signs that each dialect lists.
import type { Dialect } from "../machining/dialect.ts";
import type { Sign } from "../machining/signs.ts";
import type { WordScanner } from "../program/plain.ts";
import type { Source } from "../program/source.ts";
import { readHead } from "./detect-blocks.ts";
import { DIALECTS } from "./registry.ts";

/** A turn's other work costs as much as one of them. */
const LINES_PER_TURN = 3;

/** The first place where a sign was seen. */
export interface Evidence {
  readonly line: number;
  readonly word: string;
  readonly sign: Sign;
  /** The names of those that it speaks for. */
  readonly dialects: readonly string[];
}

/** Every sign that speaks against `chosen`, from the top down. Each step reads at most one line. */
export function* findEvidence(source: Source, chosen: Dialect, scan?: WordScanner): Generator<undefined, Evidence[]> {
  const sought = signsAgainst(chosen);
  const found: Evidence[] = [];
  yield* readHead(
    source,
    (block, line) => {
      for (let index = 0; index < sought.length; index++) {
        const sign = sought[index];
        const match = sign.pattern.exec(block);
        if (!match) continue;
        found.push({ line, word: match[0].trim(), sign, dialects: spokenFor(sign) });
        sought.splice(index--, 1);
      }
    },
    scan,
  );

  // Few programs get this far, so the conditions have a reading of their own.
  const conditions = found.flatMap(({ sign }) => [...(sign.with ?? []), ...(sign.unless ? [sign.unless] : [])]);
  const met = new Set<RegExp | undefined>();
  if (conditions.length > 0)
    yield* readHead(source, (block) => conditions.forEach((each) => each.test(block) && met.add(each)), scan);
  return found.filter(({ sign }) => !met.has(sign.unless) && (sign.with ?? []).every((each) => met.has(each)));
}

/** The first evidence for the dialect that has the most, naming only the dialects that have as much. */
export function strongest(evidence: readonly Evidence[]): Evidence | undefined {
  const firm = evidence.filter(({ sign }) => !sign.hint);
  // What is merely out of place says little about where it belongs.
  const weight = (name: string): number =>
    firm.reduce((sum, { sign, dialects }) => sum + (dialects.includes(name) ? (sign.suggests ? 1 : 4) : 0), 0);
  const most = Math.max(...firm.flatMap(({ dialects }) => dialects.map(weight)));
  return firm
    .map((each) => ({ ...each, dialects: each.dialects.filter((name) => weight(name) === most) }))
    .find(({ dialects }) => dialects.length > 0);
}

/** For the controller: `onStep` is called before each yield. */
export function* suspect(
  source: Source,
  chosen: Dialect,
  onStep: () => void,
  scan: WordScanner | undefined,
): Generator<undefined, Evidence | undefined> {
  for (const search = findEvidence(source, chosen, scan); ; yield) {
    for (let lines = LINES_PER_TURN; lines > 0; lines--) {
      const { done, value } = search.next();
      if (done) return strongest(value);
    }
    onStep();
  }
}

export function describeSuspicion({ word, sign, dialects }: Evidence, chosen: Dialect): string {
  return (
    `${word} is ${sign.means}, so this looks like a program for ${dialects.join(" or ")}, not for ${chosen.name}. ` +
    `If it is, give --dialect ${dialects[0]}, or set "dialect" in the machine file.`
  );
}

function signsAgainst(chosen: Dialect): Sign[] {
  const signs = (chosen.signs ?? []).filter((sign) => sign.suggests);
  for (const { signs: own = [] } of DIALECTS)
    for (const sign of own)
      if (!sign.suggests && !chosen.signs?.includes(sign) && !signs.includes(sign)) signs.push(sign);
  return signs;
}

function spokenFor(sign: Sign): string[] {
  return sign.suggests
    ? [sign.suggests]
    : DIALECTS.filter(({ signs }) => signs?.includes(sign)).map(({ name }) => name);
}
