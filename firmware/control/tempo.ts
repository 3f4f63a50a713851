// Keeps motion in step with reading: when the tool sets off, when it gives up waiting, and how fast it may go.
import type { Rig } from "./rig.ts";

/** The tool finishes what it has when no move has come for this long. */
const PATIENCE_MS = 250;
/** The same, from rest, for lines that may have been typed: nobody should wait for a move that stands alone. */
const BY_HAND_PATIENCE_MS = 30;
/** While moves keep coming, it waits no longer than this for look-ahead to fill before it sets off. */
const PRIMING_MS = 1000;

/** Before the tool sets off, no segments are made; afterwards they add about this much to a move's cost. */
const INTERPOLATION = 1.2;

export class Tempo {
  private lastSerial = 0;
  private quietMs = 0;
  private primingMs = 0;
  /** When a turn last ended with room for more; 0 if it ended full. */
  private hungrySinceMs = 0;

  constructor(private readonly rig: Rig) {}

  /** Call when there is no room to read, and after the tool has stood still for any reason. */
  rest(): void {
    this.quietMs = this.primingMs = this.hungrySinceMs = 0;
    this.rig.axes.priming = false;
  }

  /** Call after a turn of reading. A restart's scan, or an operator's typing, says nothing about the pace of the cut. */
  afterReading(full: boolean, byHand: boolean, scanning: boolean): void {
    const { rig } = this;
    const { axes } = rig;
    const motion = axes.program;
    const atRest = !axes.engine.queued;
    const typed = byHand && atRest;
    this.quietMs = motion.serial === this.lastSerial ? this.quietMs + rig.elapsedMs : 0;
    this.primingMs = atRest ? this.primingMs + rig.elapsedMs : 0;
    this.lastSerial = motion.serial;
    const patient = this.quietMs < (typed ? BY_HAND_PATIENCE_MS : PATIENCE_MS);
    axes.priming = !full && atRest && patient && !motion.primed && this.primingMs < PRIMING_MS;
    if (!full && !patient) motion.flush();
    axes.poll();
    // While look-ahead wants more, all the time that passes counts as reading.
    const nowMs = rig.board.nowMs();
    if (!scanning && !typed) motion.spent((nowMs - (this.hungrySinceMs || rig.nowMs)) * (atRest ? INTERPOLATION : 1));
    this.hungrySinceMs = full ? 0 : nowMs;
  }
}
