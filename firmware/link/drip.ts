// A drip-fed job: bytes go in as they come, from any protocol, and the controller takes whole lines as it needs them.
import type { Controller } from "../control/controller.ts";
import type { StartPoint } from "../machining/start-point.ts";
import { ProgramError } from "../program/error.ts";
import type { Feed } from "../program/stream.ts";
import { LF, SUB } from "./ascii.ts";
import { LineEnds, LineQueue } from "./lines.ts";

export const DRIP_BYTES = 4096;

export class Drip implements Feed {
  private readonly queue = new LineQueue(DRIP_BYTES);
  private readonly ends = new LineEnds();
  private ended = false;
  private failure: string | undefined;
  private controller: Controller | undefined;

  /** Throws a Refusal. With `waitText`, the job holds until the operator starts it. */
  start(controller: Controller, waitText?: string, from?: StartPoint): void {
    controller.stream(this, waitText, from);
    this.controller = controller;
  }

  /** Whether the job has been started and has ended, in whatever way. */
  get over(): boolean {
    return this.controller !== undefined && this.controller.job.feed !== this;
  }

  get room(): number {
    return this.queue.room;
  }

  /** With none, taking lines will make no room, so the sender must not be held back. */
  get hasLines(): boolean {
    return this.queue.lines > 0;
  }

  put(raw: number): void {
    const { queue } = this;
    const byte = this.ends.read(raw);
    if (byte < 0 || byte === SUB || this.ended) return;
    if (!queue.put(byte) || (queue.lines === 0 && queue.room === 0))
      this.fail(
        queue.lines > 0
          ? "the sender did not stop when it was told to, and data was lost. Check its handshake."
          : `this line is over ${DRIP_BYTES} bytes long, too long to drip-feed. Shorten it.`,
      );
  }

  /** The last line needs no line end. */
  end(): void {
    this.ended = true;
  }

  /** The job runs the whole lines that came before this, and then stops with an alarm. */
  fail(why: string): void {
    if (!this.ended) this.failure = why;
    this.ended = true;
  }

  next(): Uint8Array | undefined | null {
    const line = this.queue.take();
    if (line || !this.ended) return line;
    if (this.failure) throw new ProgramError(this.failure);
    return this.queue.unfinished > 0 && this.queue.put(LF) ? this.queue.take() : null;
  }
}
