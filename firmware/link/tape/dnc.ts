// Drip feed from a shop's DNC software. The job waits for the operator's start, and nothing is stored.
import type { Controller } from "../../control/controller.ts";
import type { Prompt } from "../../control/rig.ts";
import { CR, DEL, LF, SPACE, TAB } from "../ascii.ts";
import { Drip, DRIP_BYTES } from "../drip.ts";
import { LineEnds } from "../lines.ts";
import { BAD_CODE, decode, EIA_PERCENT, PARITY_PERCENT, PERCENT } from "./code.ts";
import { blockNumberOf, LONGEST_LINE } from "./programs.ts";
import type { Sink } from "./transfer.ts";

export interface DncRules {
  /** Haas: the program is what stands between two % lines. */
  readonly needsMarks?: boolean;
  /** Blocks before this N number are ignored. */
  readonly skipToBlock?: number;
  /** Blocks before this N number only set the modes. */
  readonly runFromBlock?: number;
}

export class Dnc implements Sink {
  readonly closing = false;
  failure: string | undefined;
  /** Nothing more is taken: the file has ended, or failed. */
  ended = false;
  private readonly drip = new Drip();
  private readonly ends = new LineEnds();
  private readonly firstPrompt: Prompt | undefined;
  /** A restart's first line. It is known once its block has come, which is before the interpreter reads that. */
  private readonly from = { line: Infinity };
  private skipTo: number | undefined;
  private runFrom: number | undefined;
  /** The present line, while a block is being looked for. */
  private line = "";
  private lines = 0;
  private mark = 0;
  private atLineStart = true;
  private begun = false;

  /** Throws a Refusal. */
  constructor(
    private readonly controller: Controller,
    private readonly rules: DncRules,
  ) {
    this.skipTo = rules.skipToBlock;
    this.runFrom = rules.runFromBlock;
    this.drip.start(controller, "DNC. Start the sender, then press start.", this.runFrom ? this.from : undefined);
    this.firstPrompt = controller.prompt;
  }

  get room(): number {
    const { drip } = this;
    return drip.hasLines && !this.ended && !this.done ? Math.max(0, drip.room - this.line.length) : DRIP_BYTES;
  }

  get binary(): boolean {
    return this.mark === EIA_PERCENT && !this.ended;
  }

  get done(): boolean {
    return this.drip.over;
  }

  take(raw: number, damaged: boolean): void {
    if (this.ended || (!this.mark && !this.open(raw, damaged))) return;
    const code = decode(this.mark, raw, damaged);
    if (code === BAD_CODE)
      return this.fail("RS-232 ERROR DURING DNC: this block was damaged or lost. Check the cable and the handshake.");
    if (code === DEL || (code < SPACE && code !== LF && code !== CR && code !== TAB)) return;
    const byte = this.ends.read(code);
    if (byte === PERCENT && this.atLineStart && this.begun) return this.close();
    if (byte > SPACE || byte === LF) this.atLineStart = byte === LF;
    if (byte > SPACE && byte !== PERCENT) this.begun = true;
    if (byte < 0) return;
    if (this.skipTo === undefined && this.runFrom === undefined) this.drip.put(byte);
    else if (byte === LF) this.seek();
    else if (this.line.length < LONGEST_LINE) this.line += String.fromCharCode(byte);
    else this.fail(`a line has over ${LONGEST_LINE} characters. Shorten it.`);
  }

  end(): void {
    if (this.rules.needsMarks) this.fail("the file ends without its closing %. Send all of it.");
    else if (!this.ended) this.close();
  }

  /** The blocks that came whole before this are still run. */
  fail(why: string): void {
    if (this.ended) return;
    this.ended = true;
    this.failure = why;
    this.drip.fail(why);
  }

  /** Ends a job that has not been started, with no alarm. */
  withdraw(): void {
    if (!this.done && this.controller.prompt === this.firstPrompt) this.controller.command({ do: "abort" });
  }

  poll(): void {
    if (this.done && !this.controller.job.completed) this.fail("The job was stopped at the machine.");
  }

  private open(raw: number, damaged: boolean): boolean {
    const marked = raw === PERCENT || raw === PARITY_PERCENT || (raw === EIA_PERCENT && !this.rules.needsMarks);
    if (!marked && (this.rules.needsMarks || (raw <= SPACE && !damaged))) return false;
    this.mark = marked ? raw : PERCENT;
    if (this.rules.needsMarks) this.controller.rig.notify({ type: "message", text: "DNC Prog Found" });
    return true;
  }

  private close(): void {
    const sought = this.skipTo ?? this.runFrom;
    if (sought !== undefined) return this.fail(`there is no block N${sought} to start at. Check its number.`);
    if (this.rules.needsMarks) this.controller.rig.notify({ type: "message", text: "DNC END FOUND" });
    this.ended = true;
    this.drip.end();
  }

  /** Lines are counted as the interpreter will see them, so those that are ignored do not count. */
  private seek(): void {
    const { line, drip } = this;
    const number = blockNumberOf(line);
    this.line = "";
    if (number === this.skipTo) this.skipTo = undefined;
    if (this.skipTo !== undefined) return;
    this.lines++;
    if (number === this.runFrom) [this.from.line, this.runFrom] = [this.lines, undefined];
    for (let i = 0; i < line.length; i++) drip.put(line.charCodeAt(i));
    drip.put(LF);
  }
}
