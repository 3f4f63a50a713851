// Holds the feed to what the program can be read at, whether the processor or a serial line is the limit. The cap goes
// onto each piece as it enters look-ahead, so the tool slows down smoothly and in advance, and never runs dry.

/** Both averages reach back about this many moves. Look-ahead holds enough to ride out what they miss. */
const MOVES = 96;
/** Reading may take 1/1.4 of the time. The rest is for interpolation, the panel and the link. */
const MARGIN = 1.4;
/** A longer wait is a pause, which no feed would make up for. */
const LONGEST_MS = 40;
/** One long move says little about the short ones after it, so it counts as no more than this, in millimetres. */
const LONGEST_MOVE = 2;

export class Pace {
  private length = 0;
  private lengthMoves = 0;
  private ms = 0;
  private msMoves = 0;
  private pendingMs = 0;
  private serial = 0;

  reset(serial: number): void {
    this.length = this.lengthMoves = this.ms = this.msMoves = this.pendingMs = 0;
    this.serial = serial;
  }

  /** Reading up to the move numbered `serial` took so long. */
  spent(ms: number, serial: number): void {
    const moves = serial - this.serial;
    this.pendingMs += ms;
    if (!moves) return;
    const keep = MOVES / (MOVES + moves);
    this.ms = this.ms * keep + Math.min(this.pendingMs, LONGEST_MS * moves);
    this.msMoves = this.msMoves * keep + moves;
    this.pendingMs = 0;
    this.serial = serial;
  }

  /** The square of the highest speed for the next stretch of the path, which is made of so many moves. */
  highestSquare(length: number, moves: number): number {
    const keep = MOVES / (MOVES + moves);
    const long = length > LONGEST_MOVE * moves;
    const sum = (this.length = this.length * keep + (long ? LONGEST_MOVE * moves : length));
    const count = (this.lengthMoves = this.lengthMoves * keep + moves);
    if (!this.ms) return Infinity;
    const speed = ((long ? length / moves : sum / count) * this.msMoves * (1000 / MARGIN)) / this.ms;
    return speed * speed;
  }
}
