// The quick route: a plain G0 or G1 block goes straight to the tool path, past dispatch, checkpoint and outbox.
// It takes only blocks that cannot be refused, and everything that depends on the modes is worked out beforehand.
import type { Block } from "../program/block.ts";
import { AXIS_WORDS, F, G, N, ROTARY_WORDS } from "../program/letters.ts";
import { readPlainLine, type WordScanner } from "../program/plain.ts";
import type { Reader } from "../program/reader.ts";
import type { Cnc } from "./cnc.ts";
import { MAX_BLOCK_NUMBER } from "./dispatch.ts";
import { type Chord, LINE, type Move, RAPID, type ToolPath } from "./toolpath.ts";

const F_WORD = 1 << F;
const G_WORD = 1 << G;
const N_WORD = 1 << N;
const LINEAR_WORDS = AXIS_WORDS & ~ROTARY_WORDS;
/** What a block that is sent as a move takes, against one that only lengthens a chord. */
export const MOVE_EFFORT = 4;

/** How a run ended: with all that it read taken, or at a line for the long way, whose words it has read or not. */
export const ALL_TAKEN = 0;
export const PLAIN_LINE = 1;
export const OTHER_LINE = 2;

export class QuickRoute {
  // XS finds a property by walking a list, so these are in the order of use.
  /** How many blocks it has sent. */
  taken = 0;
  /** From the last move, if nothing has happened since. */
  private chord: Chord | undefined = undefined;
  /** Words that send a block the long way. */
  private barred = -1;
  private readonly scaledWords: number;
  private readonly move: Move;
  /** Words that need more than `word × unitMm + origin`. */
  private indirect = 0;
  private unitMm = 1;
  private readonly from: Float64Array;
  private originX = 0;
  private originY = 0;
  private originZ = 0;
  private sending = false;
  private readonly path: ToolPath;
  private readonly reader: Reader;
  private readonly lastNumber: number;
  private readonly cnc: Cnc;

  constructor(
    cnc: Cnc,
    path: ToolPath,
    private readonly scanWords: WordScanner | undefined,
  ) {
    this.scaledWords = cnc.dialect.scaledWords;
    this.move = cnc.quickMove;
    this.from = cnc.lastStart;
    this.path = path;
    this.reader = cnc.scanner.reader;
    this.lastNumber = cnc.dialect.lastBlockNumber ?? MAX_BLOCK_NUMBER;
    this.cnc = cnc;
  }

  /** Call whenever the modes or the frame may have changed. */
  prepare(): void {
    const { cnc, move } = this;
    const modes = cnc.modes;
    const { motion, feed } = modes;
    this.barred = -1;
    this.chord = undefined;
    if ((motion !== 0 && (motion !== 1 || feed === 0)) || cnc.outbox.filter) return;
    if ((motion === 0 && cnc.dialect.rapidShape) || cnc.frame.mapping?.kept) return;
    if (modes.feedMode !== "perMinute" || !cnc.outbox.idle || !cnc.dialect.movesPlainly(cnc)) return;

    const { origin, scale } = cnc.frame;
    const unitMm = (this.unitMm = cnc.unitMm);
    // In inches, the F of a move that only turns is not the F of the others.
    this.barred = ~((cnc.fittedAxes & ~(unitMm === 1 ? 0 : ROTARY_WORDS)) | F_WORD | G_WORD | N_WORD);
    this.barred |= cnc.dialect.slowWords ?? 0;
    const even = scale[0] === unitMm && scale[1] === unitMm && scale[2] === unitMm;
    this.indirect = modes.incremental || !even || cnc.frame.mapping ? AXIS_WORDS : ROTARY_WORDS;
    this.originX = origin[0];
    this.originY = origin[1];
    this.originZ = origin[2];
    move.kind = motion === 0 ? RAPID : LINE;
    move.feed = motion === 0 ? modes.rapidFeed : feed;
    move.exactStop = modes.exactStop && modes.heedsExactStop;
    move.toleranceMm = modes.toleranceMm;
    move.fixedFeed = !modes.overrides;
    move.program = cnc.flow.frame.program.name;
  }

  /** Reads and sends blocks, at least one, until `most` effort is spent or the receiver is full. */
  run(block: Block, most: number, receiver: { readonly full: boolean } | undefined): number {
    for (;;) {
      let plain = readPlainLine(this.reader, block, this.scanWords);
      if (plain && this.chord) {
        const taken = this.taken;
        plain = this.join(this.chord, block, most);
        if ((most -= this.taken - taken) === 0) return ALL_TAKEN;
      }
      if (!plain) return OTHER_LINE;
      if (!this.take(block)) return PLAIN_LINE;
      if ((most -= MOVE_EFFORT) <= 0 || receiver?.full) return ALL_TAKEN;
    }
  }

  /**
   * Gives the chord this block and the next ones, up to `most`, for as long as it takes them. Returns whether the line
   * after those is plain. Most blocks of a finishing pass end here, so the position stays in locals until the end.
   */
  private join(chord: Chord, block: Block, most: number): boolean {
    const { reader, scanWords, scaledWords, unitMm, originX, originY, originZ } = this;
    const values = block.values;
    const to = this.move.to;
    let left = most;
    let plain = true;
    let x = to[0];
    let y = to[1];
    let z = to[2];
    let fromX = x;
    let fromY = y;
    let fromZ = z;
    for (let words, nextX, nextY, nextZ; plain; plain = readPlainLine(reader, block, scanWords)) {
      words = block.words;
      if (block.whole & scaledWords || !words || (words > LINEAR_WORDS && !this.changesNothing(words, values))) break;
      nextX = words & 1 ? values[0] * unitMm + originX : x;
      nextY = words & 2 ? values[1] * unitMm + originY : y;
      nextZ = words & 4 ? values[2] * unitMm + originZ : z;
      if (!chord.extend(nextX, nextY, nextZ)) break;
      fromX = x;
      fromY = y;
      fromZ = z;
      x = nextX;
      y = nextY;
      z = nextZ;
      if (--left === 0) break;
    }
    if (left === most) return plain;
    const from = this.from;
    this.taken += most - left;
    from.set(to);
    from[0] = fromX;
    from[1] = fromY;
    from[2] = fromZ;
    to[0] = x;
    to[1] = y;
    to[2] = z;
    return plain;
  }

  /** Whether a block moves in X, Y or Z, and its other words only say what is so already. */
  private changesNothing(words: number, values: readonly number[]): boolean {
    if (words & (this.barred | ROTARY_WORDS) || !(words & LINEAR_WORDS)) return false;
    if (words & G_WORD && values[G] !== LINE) return false;
    if (words & F_WORD && values[F] * this.unitMm !== this.move.feed) return false;
    return !(words & N_WORD) || (values[N] >= 0 && values[N] <= this.lastNumber);
  }

  /** Sends the block's move and returns true, or does nothing and returns false. */
  private take(block: Block): boolean {
    const words = block.words;
    if (words & this.barred || !(words & AXIS_WORDS) || block.whole & this.scaledWords) return false;
    const values = block.values;
    const move = this.move;
    if (words > AXIS_WORDS) {
      // RAPID and LINE are 0 and 1, as their G numbers are.
      if (words & G_WORD && values[G] !== move.kind) return false;
      if (words & N_WORD && (values[N] < 0 || values[N] > this.lastNumber)) return false;
      if (words & F_WORD) {
        if (values[F] <= 0 || move.kind === RAPID) return false;
        move.feed = this.cnc.modes.feed = values[F] * this.unitMm;
      }
    }
    move.line = block.line;
    const to = move.to;
    this.from.set(to);
    if (words & this.indirect) this.cnc.frame.resolve(block, this.cnc.modes.incremental, to);
    else {
      const unitMm = this.unitMm;
      if (words & 1) to[0] = values[0] * unitMm + this.originX;
      if (words & 2) to[1] = values[1] * unitMm + this.originY;
      if (words & 4) to[2] = values[2] * unitMm + this.originZ;
    }
    this.sending = true;
    this.path.move(move);
    this.sending = false;
    this.taken++;
    if (!((this.indirect | this.barred) & LINEAR_WORDS)) this.chord = this.path.chord;
    return true;
  }

  /** Call after any error. If the path refused a move, the position goes back to where that began. */
  undo(): void {
    if (this.sending) this.move.to.set(this.from);
    this.sending = false;
    this.chord = undefined;
  }
}
