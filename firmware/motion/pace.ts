// Holds the feed to what the program can be read at, whether the processor or a serial line is the limit. The cap goes
// onto each piece as it enters look-ahead, so the tool slows down smoothly and in advance, and never runs dry.

/** Both averages reach back about this many moves. Look-ahead holds enough to ride out what they miss. */
const MOVES = 96;
/** Where lines are joined it holds many more, and the time is averaged over this many chords. */
const CHORDS = 40;
/** Reading may take 1/1.4 of the time. The rest is for interpolation, the panel and the link. */
const MARGIN = 1.4;
/** A longer wait is a pause, which no feed would make up for. */
const LONGEST_MS = 40;
/** One long move says little about the short ones after it, so it counts as no more than this, in millimetres. */
export const LONGEST_MOVE = 2;
/** These come among a program's slow opening blocks, and are not timed. */
const OPENING_MOVES = 4;

export class Pace {
  private length = 0;
  private lengthMoves = 0;
  private ms = 0;
  private msMoves = 0;
  private pendingMs = 0;
  private serial = 0;
  private opening = 0;
  /** How many moves the last stretch was made of. */
  private joined = 1;

  get known(): boolean {
    return this.msMoves > 0;
  }

  reset(serial: number): void {
    this.length = this.lengthMoves = this.ms = this.msMoves = this.pendingMs = 0;
    this.serial = serial;
    this.opening = OPENING_MOVES;
  }

  /** Reading up to the move numbered `serial` took so long. */
  spent(ms: number, serial: number): void {
    const moves = serial - this.serial;
    if (this.opening > 0) {
      this.opening -= moves;
      this.serial = serial;
      return;
    }
    this.pendingMs += ms;
    if (!moves) return;
    const reach = Math.max(MOVES, CHORDS * this.joined);
    const keep = reach / (Math.max(reach, this.msMoves) + moves);
    this.ms = this.ms * keep + Math.min(this.pendingMs, LONGEST_MS * moves);
    this.msMoves = this.msMoves * keep + moves;
    this.pendingMs = 0;
    this.serial = serial;
  }

  /** The square of the highest speed for the next stretch of the path, which is made of so many moves. */
  highestSquare(length: number, moves: number): number {
    const keep = MOVES / (MOVES + moves);
    this.joined = moves;
    const long = length > LONGEST_MOVE * moves;
    const sum = (this.length = this.length * keep + (long ? LONGEST_MOVE * moves : length));
    const count = (this.lengthMoves = this.lengthMoves * keep + moves);
    if (!this.ms) return Infinity;
    const speed = ((long ? length / moves : sum / count) * this.msMoves * (1000 / MARGIN)) / this.ms;
    return speed * speed;
  }
}
