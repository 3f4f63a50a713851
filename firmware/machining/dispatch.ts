// Checks a block's codes and words against the dialect's table, then runs the codes in the dialect's order.
import { Block, showNumber } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { AXIS_WORDS, firstOf, G, LETTERS, M, N } from "../program/letters.ts";
import type { Numbering } from "../program/labels.ts";
import type { Cnc } from "./cnc.ts";
import type { IndexedCode, Task } from "./codes.ts";
import type { Dialect, Statement } from "./dialect.ts";

export const MAX_BLOCK_NUMBER = 10_000_000;
const CODE_WORDS = (1 << G) | (1 << M);

export function numberingOf({ numbering, lastBlockNumber }: Dialect): Numbering {
  return numbering ?? { last: lastBlockNumber ?? MAX_BLOCK_NUMBER, places: 0, jumps: [] };
}

export class Dispatch {
  readonly block = new Block();
  readonly statements: Statement[] = [];
  /** Whether any part of the block is still to run. */
  busy = false;
  /** Of the code being run, for an error that names no word. */
  column = 0;
  /** A bit for each place in the order whose code is still to run. */
  private pending = 0;
  private groups = 0;
  private readWords = 0;
  private readonly codes: IndexedCode[];
  private readonly columns: Int32Array;
  /** Codes that wait for their place, which one further left in the block has. */
  private mixed: { code: IndexedCode; column: number }[] = [];

  constructor(private readonly cnc: Cnc) {
    this.codes = new Array(cnc.dialect.codes.order.length);
    this.columns = new Int32Array(this.codes.length);
  }

  clear(): void {
    this.block.clear();
    if (this.statements.length > 0) this.statements.length = 0;
    if (this.mixed.length > 0) this.mixed = [];
    this.pending = this.groups = this.readWords = this.column = 0;
    this.busy = false;
  }

  /** Refuses unknown and clashing codes, and words that nothing reads. */
  plan(): void {
    const { block, cnc } = this;
    const { dialect } = cnc;
    const statement = dialect.before?.(cnc, block);
    // A call that the block makes comes before a jump that it holds.
    if (statement?.last) this.statements.unshift(statement);
    else if (statement) this.statements.push(statement);
    const { words, values, columns } = block;
    if (block.earlier.length > 0) this.addEarlierWords();
    if (words & (1 << G)) this.addCode(G, values[G], columns[G]);
    if (words & (1 << M)) this.addCode(M, values[M], columns[M]);
    for (let lone = words & dialect.codes.loneWords & ~this.readWords; lone !== 0; lone &= lone - 1)
      this.addCode(firstOf(lone), undefined, columns[firstOf(lone)]);

    const data = words & ~CODE_WORDS & ~(1 << N);
    if (dialect.readsAfter) this.readWords |= dialect.readsAfter(cnc, data & ~this.readWords, block);
    const implied = data & ~this.readWords ? dialect.impliedCode?.(cnc, data & ~this.readWords, block) : undefined;
    const impliedCode = implied === undefined ? undefined : dialect.codes.find(G, implied);
    if (impliedCode && !(this.groups & impliedCode.groupBit)) this.add(impliedCode, 0);

    if (words & AXIS_WORDS & ~cnc.fittedAxes) {
      const axis = firstOf(words & ~cnc.fittedAxes);
      throw block.error(
        axis,
        `this machine has no ${LETTERS[axis]} axis. Remove the word, or add the axis to the machine file.`,
      );
    }
    if (data & ~this.readWords) {
      const letter = firstOf(data & ~this.readWords);
      throw block.error(
        letter,
        `nothing in this block uses ${block.show(letter)}. Remove it, or add the code that it is for.`,
      );
    }
    const lastNumber = this.cnc.dialect.lastBlockNumber ?? MAX_BLOCK_NUMBER;
    if (words & (1 << N) && !(values[N] >= 0 && values[N] <= lastNumber))
      throw block.error(N, `${block.show(N)} is out of range. Number blocks from 0 to ${lastNumber}.`);
    this.busy = true;
  }

  /** Runs the block on until it is done, hands back a task, or calls a routine. */
  run(): Task | void {
    const { block, cnc, statements } = this;
    const frame = cnc.flow.frame;
    while (statements.length > 0 || this.pending !== 0) {
      let task;
      const next = statements.length > 0 ? statements.findIndex(({ last }) => !last || this.pending === 0) : -1;
      if (next >= 0) task = statements.splice(next, 1)[0]();
      else {
        const place = firstOf(this.pending);
        this.pending &= this.pending - 1;
        this.column = this.columns[place];
        const { code } = this.codes[place];
        if (this.mixed.length > 0) this.takeMixed(place);
        task = code.run(cnc, block);
      }
      if (task || (cnc.flow.frame !== frame && this.hasCodes)) return task;
    }
    this.busy = false;
    this.column = 0;
    return cnc.dialect.after?.(cnc, block);
  }

  /** Whether codes are still to run. After a call, they wait for its return. */
  get hasCodes(): boolean {
    return this.pending !== 0 || this.statements.length > 0;
  }

  private addEarlierWords(): void {
    const block = this.block;
    for (const { letter, value, column } of block.earlier) {
      if ((1 << letter) & CODE_WORDS) this.addCode(letter, value, column);
      else if (!((1 << letter) & this.cnc.dialect.repeatableWords))
        throw block.error(letter, `this block has a second ${LETTERS[letter]} word. Remove one, or split the block.`);
    }
  }

  private addCode(letter: number, number: number | undefined, column: number): void {
    const dialect = this.cnc.dialect;
    const code = dialect.codes.find(letter, number);
    if (code) return this.add(code, column);
    const name = LETTERS[letter] + showNumber(number ?? 0);
    throw new ProgramError(
      `${name} is not a code of the ${dialect.name} dialect. Check the code, and the choice of dialect.`,
      column,
    );
  }

  private add(code: IndexedCode, column: number): void {
    const shared = code.wordMask & this.readWords & this.block.words;
    if (this.groups & code.groupBit && !shared && code.code.mixes && this.codes[code.place].code.mixes)
      return this.mix(code, column);
    if (shared || this.groups & code.groupBit) this.refuseClash(code, column, shared);
    this.groups |= code.groupBit;
    this.readWords |= code.wordMask;
    this.pending |= 1 << code.place;
    this.codes[code.place] = code;
    this.columns[code.place] = column;
  }

  private mix(code: IndexedCode, column: number): void {
    const { place } = code;
    this.readWords |= code.wordMask;
    this.mixed.push({ code, column }, { code: this.codes[place], column: this.columns[place] });
    this.mixed.sort((a, b) => a.column - b.column);
    this.takeMixed(place);
  }

  private takeMixed(place: number): void {
    const index = this.mixed.findIndex(({ code }) => code.place === place);
    if (index < 0) return;
    const [{ code, column }] = this.mixed.splice(index, 1);
    this.pending |= 1 << place;
    this.codes[place] = code;
    this.columns[place] = column;
  }

  private refuseClash(code: IndexedCode, column: number, shared: number): void {
    for (let places = this.pending; places !== 0; places &= places - 1) {
      const other = this.codes[firstOf(places)];
      const otherColumn = this.columns[firstOf(places)];
      const sameGroup = other.groupBit === code.groupBit;
      if (!sameGroup && !(other.wordMask & shared)) continue;
      const both = otherColumn < column ? `${other.name} and ${code.name}` : `${code.name} and ${other.name}`;
      const why = sameGroup ? "are of one group" : `would both use ${LETTERS[firstOf(other.wordMask & shared)]}`;
      throw new ProgramError(`${both} ${why}. Put them in separate blocks.`, Math.max(column, otherColumn));
    }
    throw new ProgramError(
      `${code.name} and another code would both use ${LETTERS[firstOf(shared)]}. Put them in separate blocks.`,
      column,
    );
  }
}
