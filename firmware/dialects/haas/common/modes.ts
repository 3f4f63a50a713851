// What the Haas mill and lathe share of their modal state, and the tables in which they differ.
import type { Cnc } from "../../../machining/cnc.ts";
import type { Dialect, Statement } from "../../../machining/dialect.ts";
import type { Task } from "../../../machining/codes.ts";
import { Modes } from "../../../machining/modes.ts";
import type { SettingTable } from "../../../machining/settings.ts";
import type { Block } from "../../../program/block.ts";
import type { Value } from "../../../program/expression.ts";

export class HaasModes extends Modes {
  /** The macro's number, by the code that calls it, such as G6. Undefined when there are none. */
  aliases: Readonly<Record<string, number>> | undefined = undefined;
  /** While an address is being read, its least increment. ROUND keeps to it. */
  resolution = 1;
  /** Whether the last probe move tripped. */
  tripped = false;
  /** #3004, as written. */
  lockBits = 0;
}

export type Haas<M extends HaasModes = HaasModes> = Cnc<M>;

/** A run of system variables. `index` counts from `first`. Without `write` it is read-only. */
export interface Run<M extends HaasModes = HaasModes> {
  readonly first: number;
  readonly count: number;
  /** For a table of `count` rows, which lie ROW_STRIDE numbers apart: the variables in a row. */
  readonly width?: number;
  read(cnc: Haas<M>, index: number): Value;
  write?(cnc: Haas<M>, index: number, value: number): Task | void;
}

export interface Differences<M extends HaasModes = HaasModes> {
  /** Those that a program reads, which are checked before it starts. */
  readonly settings: SettingTable;
  /** They come before the common ones. */
  readonly variables: readonly Run<M>[];
  /** Letters that count least increments when they have no point. */
  readonly dimensionWords: number;
  /** Those whose increment is 0.001 whatever the unit: in a block, and as an argument of G65. */
  readonly degreeWords: number;
  readonly argumentDegreeWords: number;
  /** The axes, in the order of a run of variables. */
  readonly axisOrder: readonly number[];
  /** M codes that may share a block with another. `check` takes them out. */
  readonly sharingM?: readonly number[];
  /** The dimension words that are plain numbers in this block. */
  countWords(cnc: Haas<M>, block: Block): number;
  /** Millimetres or degrees in one unit of a variable for this axis. */
  axisUnit(cnc: Haas<M>, axis: number): number;
  /** The G number in force, by group. */
  groupCodes(cnc: Haas<M>): Readonly<Record<number, number>>;
  /** At the start of a program or an MDI line. */
  begin?(cnc: Haas<M>, mdi: boolean): void;
  /** As a dialect's `before`, once the numbers are in whole units. */
  check?(cnc: Haas<M>, block: Block): Statement | void;
  /** As a dialect's `read`. It is tried first. */
  readItem?(cnc: Haas<M>, block: Block, next: number): Statement | boolean;
}

export function differences(cnc: Haas): Differences {
  return cnc.dialect as Dialect<HaasModes> & Differences;
}

export function hasCode(block: Block, letter: number, number: number): boolean {
  if (!block.has(letter)) return false;
  return (
    block.values[letter] === number || block.earlier.some((word) => word.letter === letter && word.value === number)
  );
}

export function removeCode(block: Block, letter: number, number: number): void {
  const kept = block.all(letter).filter(({ value }) => value !== number);
  block.earlier = block.earlier.filter((word) => word.letter !== letter);
  block.words &= ~(1 << letter);
  for (const { value, column, whole } of kept) block.add(letter, value, column, whole);
}
