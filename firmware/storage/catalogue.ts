// The programs of several disks as one sorted list, of which only a window is ever in memory.
import type { Steps } from "./disk.ts";
import type { Library } from "./library.ts";

const WINDOW = 40;
const NAMES_PER_STEP = 4;
/** Sorts below any character of a name. */
const BREAK = "\x01";
/** Every key starts with a blank. */
const LAST = "~";
const NUMBER = /^(\D*)(\d+)([^]*)/;

export interface Listed {
  readonly name: string;
  /** An index into the catalogue's disks. */
  readonly disk: number;
  /** Whether an earlier disk has a program of this name, which is then the one that runs. */
  readonly hidden: boolean;
}

export class Catalogue {
  count = 0;
  /** The index of the first key. */
  private first = 0;
  private keys: readonly string[] = [];

  constructor(readonly disks: readonly Library[]) {}

  /** Undefined outside what `cover` was last asked for. */
  at(index: number): Listed | undefined {
    const key = this.keys[index - this.first];
    if (key === undefined) return undefined;
    const split = key.indexOf(BREAK) + 1;
    const hidden = key[split] !== "0" && this.keys[index - this.first - 1]?.startsWith(`${key.slice(0, split)}0`);
    return { name: key.slice(split + 1), disk: Number(key[split]), hidden: hidden === true };
  }

  /** Reads the disks afresh. Returns the index that this program has, or would have. */
  seek(name: string, disk = 0): Steps<number> {
    return this.load(keyOf(name, disk), WINDOW / 2);
  }

  /** Whether `cover` would have nothing to read. */
  covers(first: number, length: number): boolean {
    // One more above, which tells whether the first is hidden.
    const [from, to] = [Math.max(0, first - 1), Math.min(first + length, this.count)];
    return from >= to || (from >= this.first && to <= this.first + this.keys.length);
  }

  /** Brings these entries into the window. It is quick for those near it, and at either end of the list. */
  *cover(first: number, length: number): Steps {
    const from = Math.max(0, first - 1);
    while (!this.covers(first, length)) {
      const { keys, count } = this;
      const to = Math.min(first + length, count);
      const nearest = (index: number): string => keys[Math.max(0, Math.min(keys.length - 1, index - this.first))];
      if (from === 0 || keys.length === 0) yield* this.load("", 0);
      else if (to === count) yield* this.load(LAST, WINDOW);
      else if (from < this.first) yield* this.load(nearest(to), WINDOW - 1);
      else yield* this.load(nearest(from), 0);
    }
  }

  /** The first program in the list that passes the test. */
  *find(test: (name: string, library: Library) => boolean, perStep = NAMES_PER_STEP): Steps<Listed | undefined> {
    let best: Listed | undefined;
    let bestKey = LAST;
    yield* this.each(perStep, (name, disk) => {
      const key = test(name, this.disks[disk]) ? keyOf(name, disk) : LAST;
      if (key < bestKey) [best, bestKey] = [{ name, disk, hidden: false }, key];
    });
    return best;
  }

  /** Keeps so many keys below the anchor, and fills the window from it on. Returns how many are below it in all. */
  private *load(anchor: string, mostBelow: number): Steps<number> {
    const below: string[] = [];
    const rest: string[] = [];
    const mostRest = WINDOW - mostBelow;
    let [rank, count] = [0, 0];
    yield* this.each(NAMES_PER_STEP, (name, disk) => {
      const key = keyOf(name, disk);
      count++;
      if (key < anchor) {
        rank++;
        if ((below.length < mostBelow || key > below[0]) && insert(below, key) > mostBelow) below.shift();
      } else if ((rest.length < mostRest || key < rest[mostRest - 1]) && insert(rest, key) > mostRest) rest.pop();
    });
    this.keys = below.concat(rest);
    this.first = rank - below.length;
    this.count = count;
    return rank;
  }

  private *each(perStep: number, visit: (name: string, disk: number) => void): Steps {
    for (let disk = 0, seen = 0; disk < this.disks.length; disk++)
      for (const name of this.disks[disk].names()) {
        visit(name, disk);
        if (++seen % perStep === 0) yield;
      }
  }
}

/** Case is ignored, and a number's length goes before its digits, so that O2 comes before O10. */
function keyOf(name: string, disk: number): string {
  let key = " ";
  let rest = name.toUpperCase();
  for (let found; (found = NUMBER.exec(rest)); rest = found[3])
    key += `${found[1]}0${String.fromCharCode(64 + found[2].length)}${found[2]}`;
  return `${key}${rest}${BREAK}${disk}${name}`;
}

/** Returns the new length. */
function insert(sorted: string[], key: string): number {
  let low = 0;
  let high = sorted.length;
  if (key > sorted[high - 1]) low = high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  sorted.splice(low, 0, key);
  return sorted.length;
}
