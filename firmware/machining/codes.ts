// A dialect's codes. Each is one row, which feeds dispatch, help and the reference.
import type { Block } from "../program/block.ts";
import { LETTERS, maskOf } from "../program/letters.ts";
import type { Cnc } from "./cnc.ts";
import type { Modes } from "./modes.ts";
import type { Answer, Question } from "./toolpath.ts";

/**
 * Work that takes more than one step: a cycle, a search, a question. It yields after every few moves, or yields a
 * Question and is given the Answer. What it did before its first yield is undone if it throws; the rest is not.
 */
export type Task = Generator<Question | undefined, void, Answer>;

export interface Code<M extends Modes = Modes> {
  /** Two codes of a group may not share a block. */
  readonly group: string;
  /** It may all the same share a block with others of its group that mix. They run from left to right. */
  readonly mixes?: boolean;
  /** Its place in the dialect's order, if not its group's. */
  readonly runsAt?: string;
  /** The letters that it reads. A word that no code reads is refused, and so is one that two would. */
  readonly words: string;
  readonly summary: string;
  run(cnc: Cnc<M>, block: Block): Task | void;
}

/** Keyed by `G83` or `M6`, or by a bare letter such as `F` for a word that acts by itself. */
export type CodeTable<M extends Modes = Modes> = Readonly<Record<string, Code<M>>>;

export interface IndexedCode<M extends Modes = Modes> {
  readonly code: Code<M>;
  readonly name: string;
  readonly groupBit: number;
  readonly place: number;
  readonly wordMask: number;
}

/** A table made ready for dispatch. */
export class Codes<M extends Modes = Modes> {
  /** The letters that have a row of their own. */
  readonly loneWords: number;
  private readonly index = new Map<number, IndexedCode<M>>();

  /** `order` lists up to 31 groups, in the order in which a block's codes run. */
  constructor(
    readonly order: readonly string[],
    readonly table: CodeTable<M>,
  ) {
    const names = Object.keys(table);
    this.loneWords = maskOf(names.filter((name) => name.length === 1).join(""));
    for (const name of names) {
      const code = table[name];
      const group = order.indexOf(code.group);
      const place = order.indexOf(code.runsAt ?? code.group);
      if (Math.min(group, place) < 0 || order.length > 31) throw new Error(`${name} has no place in the order`);
      const key = keyOf(LETTERS.indexOf(name[0]), name.length === 1 ? undefined : Number(name.slice(1)));
      this.index.set(key, { code, name, groupBit: 1 << group, place, wordMask: maskOf(code.words) });
    }
  }

  find(letter: number, number?: number): IndexedCode<M> | undefined {
    return this.index.get(keyOf(letter, number));
  }
}

/** Codes go in tenths, and one that an expression gives may be a rounding error off. */
function keyOf(letter: number, number: number | undefined): number {
  return number === undefined ? 32 + letter : Math.round(number * 1000) * 64 + letter;
}
