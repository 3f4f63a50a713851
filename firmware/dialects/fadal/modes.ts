// The modal state that a Fadal adds, and the notes that a block's codes leave for its move.
import { AXIS_COUNT, type Units } from "../../machine/machine.ts";
import type { Cnc } from "../../machining/cnc.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { Modes } from "../../machining/modes.ts";
import type { Shuttle } from "../../machining/shuttle.ts";
import type { Transform } from "../../machining/transform.ts";
import type { Block } from "../../program/block.ts";
import type { Place } from "../../program/reader.ts";

export const ZEROS: readonly number[] = new Array(AXIS_COUNT).fill(0);

export interface Cycle {
  readonly code: string;
  /** The levels are millimetres above the program's zero, so that they follow a change of fixture. */
  readonly initial: number;
  readonly r: number;
  readonly bottom: number;
  /** F, P, Q, I, J and K by letter, in whole units. */
  readonly words: Readonly<Partial<Record<number, number>>>;
}

export interface Call {
  readonly subroutine: number;
  readonly repeats: number;
}

/** Where the parts of a main program with subroutines begin. */
export interface Layout {
  readonly main: Place;
  /** By subroutine number: the offset and the line after its heading, or zeros. */
  readonly heads: Int32Array;
}

export type Step = (cnc: Fadal, block: Block) => Task | void;

/** What one block asks for. Unlike the modes it is changed in place, since no block sees another's. */
export class Intent {
  /** The words that are left for the move and the cycle. */
  words = 0;
  cycleWords = 0;
  /** The words that G91 governs. */
  incremental = 0;
  /** A bit for each R parameter that the block assigns. */
  assigned = 0;
  /** A change of offset that this block's move makes good, whatever axes it names. */
  step = ZEROS;
  /** The L word: a line repeat, a call, or a fixed subroutine's number. */
  repeats: number | undefined = undefined;
  call: Call | undefined = undefined;
  routine = 0;
  /** What follows the `(` of an engraving block. */
  text: string | undefined = undefined;
  /** G17 has a Q that nothing else wants. */
  wraps = false;
  /** So has H99. */
  overridesDiameter = false;
  /** The feed before the block's F. */
  oldFeed = 0;
  /** G5 */
  rapid = false;
  /** G45 to G48 */
  stretchMm: number | undefined = undefined;
  /** A change of compensation that waits for the move. */
  side: Modes["compensation"] | undefined = undefined;
  /** The cycle that the block defines. */
  cycle: string | undefined = undefined;
  /** M45, or a G68 that has turned the hole's position. */
  forcesHole = false;
  /** What runs between the move and the hole, and what runs after both. */
  readonly beforeHole: Step[] = [];
  readonly later: Step[] = [];
}

export class FadalModes extends Modes {
  /** Of the last G2 (-1) or G3 (1). */
  arcDirection: -1 | 0 | 1 = 0;
  /** G8 or G9, and the line of the last G9. */
  ramps = 9;
  rampLine = -1;
  /** Degrees a minute; 0 until a block with a rotary move has an F. */
  rotaryFeed = 0;
  /** Kept through G93. */
  feedPerMinute = 0;
  /** G91.1 */
  fastBlocks = false;
  /** G15 */
  yzaArcs = false;
  /** G17.1 */
  swapsAB = false;
  shuttle: Shuttle | undefined = undefined;

  /** The active H, and -1 under G44. */
  lengthRow = 0;
  lengthSign = 1;
  /** Undefined until an H or a D gives one. */
  diameterMm: number | undefined = undefined;
  /** M97 */
  sharpCorners = false;
  /** A change of offset that waits until its axis is named. The programmed point is this far from the tool. */
  lag = ZEROS;
  /** From M6 to the next H or Z word, the fixture's Z is not applied. */
  zSuspended = false;
  /** The parts of `frame.shift` that are replaced as a whole. */
  g52 = ZEROS;
  homeShift = ZEROS;
  rotation: Transform | undefined = undefined;
  /** Where a G28 left the tool, under the rotation in force. */
  rotatedHome: Float64Array | undefined = undefined;
  mirroredAxes = 0;
  mirrorAbout = ZEROS;

  cycle: Cycle | undefined = undefined;
  /** M46; 0 when off. */
  approachMm = 0;
  /** G66 */
  modalCall: Call | undefined = undefined;
  /** The M60 and M62 in force, as axis bits. */
  brakedAxes = 0;
  sensor: "probe" | "toolSetter" = "probe";
  /** Where the last G31 left Z, since AZ then counts from home. */
  probedZ = NaN;

  radians = false;
  roundingPlaces = 4;
  /** What a PRINT and an SPRINT that ended in a comma have left, and the last whole line of PRINT. */
  openLines: readonly string[] = ["", ""];
  lastPrinted = "";

  /** Whether the start state has been set since power-up. */
  started = false;
  /** Whether the main program has run a block, after which it may head neither a subroutine nor itself. */
  begun = false;
  layout: Layout | undefined = undefined;
  /** The lines of this run that engrave a serial number, in the order in which they were first met. */
  serialLines: readonly string[] = [];
  /** As `intent.assigned`, while the line is being read. */
  assigned = 0;
  intent = new Intent();

  constructor(
    units: Units,
    readonly format: 1 | 2,
  ) {
    super(units);
    this.work = 0;
  }
}

export type Fadal = Cnc<FadalModes>;
export type Row = Code<FadalModes>;
export type Rows = CodeTable<FadalModes>;

/** A row number for a text, in a column that is keyed so: its FNV-1a hash, without the sign bit. */
export function rowFor(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 1;
}

export function row(group: string, words: string, summary: string, run: Step): Row {
  return { group, words, summary, run };
}

/** The same code, acting once the block's move and hole are made. */
export function afterMove(code: Row): Row {
  return { ...code, run: ({ modes }) => void modes.intent.later.push(code.run) };
}

export function mixing(rows: Rows): Rows {
  return Object.fromEntries(Object.entries(rows).map(([name, code]) => [name, { ...code, mixes: true }]));
}
