// Receives a file between % marks. It is spooled whole, and only then stored, so a failed transfer changes nothing.
import type { Files, FileWriter } from "../../board/board.ts";
import { ifPossible, onDisk } from "../../storage/error.ts";
import { bytesOf, CR, DEL, LF, SPACE, TAB } from "../ascii.ts";
import type { Port } from "../protocol.ts";
import { BAD_CODE, decode, EIA_PERCENT, PARITY_PERCENT, PERCENT, TapeChecksum } from "./code.ts";
import { Contents } from "./contents.ts";
import { blocksOf, headingOf, isComment, linesOf, LONGEST_LINE, nameOf, open } from "./programs.ts";
import { wordsOf, type Sink } from "./transfer.ts";
import { ProgramWriter, WRITE_BYTES } from "./writer.ts";

const SPOOL = "transfer.tmp";
const LINES_PER_POLL = 48;
const [LEADER_MS, BODY_MS, TRAILER_MS] = [120_000, 10_000, 1000];
const LINE_TROUBLE = "Check the baud rate, the parity, the handshake, and that the cable is a null modem.";

/** What differs between controls. */
export interface TapeRules {
  /** Whether a checksum may follow the closing %, and the tape may be in EIA code. */
  readonly fadal?: boolean;
  readonly ignoresParity?: boolean;
  /** Only reads, and stores nothing. */
  readonly verifies?: boolean;
  /** For blocks that come before any O line; with `appends`, for all of them. */
  readonly name?: string;
  readonly appends?: boolean;
  /** As each line comes: false drops it, and a Refusal ends the transfer. */
  accepts(line: string): boolean;
  /** Whether the line is an entry for a table, or heads some. */
  isTable(line: string): boolean;
  /** Once the file is known to be whole: true if the line is an entry for a table, and has been entered. */
  enters(line: string): boolean;
  nameFor(number: number): string;
}

export class TapeIn implements Sink {
  failure: string | undefined;
  /** Whether the file came with a checksum, and it matched. */
  checked = false;
  /** Set for an operator who is to be asked before anything is replaced. */
  asks = false;
  /** What would be. Nothing is stored until this is cleared. */
  question: Contents | undefined;
  readonly stored = new Contents();
  private lines = 0;
  private phase: "leader" | "body" | "trailer" | "storing" | "done" = "leader";
  private mark = 0;
  private line = "";
  private unwritten = "";
  /** A sender whose lines end in LF alone may have counted a CR for each, or none. */
  private readonly sums = [new TapeChecksum(), new TapeChecksum()];
  private readonly disk: Files;
  private spool: FileWriter | undefined;
  private spooled = false;
  private storing: Generator<unknown> | undefined;

  constructor(
    private readonly port: Port,
    private readonly rules: TapeRules,
  ) {
    this.disk = port.controller.rig.hardware.card ?? port.store.board.files;
  }

  get room(): number {
    return this.rules.verifies || this.port.store.atRest ? Infinity : 0;
  }

  get closing(): boolean {
    return this.phase === "storing";
  }

  get binary(): boolean {
    return this.mark === EIA_PERCENT && this.phase !== "done";
  }

  get done(): boolean {
    return this.phase === "done";
  }

  take(raw: number, damaged: boolean): void {
    const { phase, rules } = this;
    if (phase === "leader") {
      const eia = raw === EIA_PERCENT && rules.fadal;
      if (!eia && raw !== PERCENT && raw !== PARITY_PERCENT) return;
      this.mark = raw;
      this.phase = "body";
    } else if (phase !== "body" && phase !== "trailer") return;
    let byte = decode(this.mark, raw, damaged);
    if (byte === BAD_CODE && rules.ignoresParity && !this.binary) byte = raw & 0x7f;
    if (byte === BAD_CODE) this.fail(`A character near line ${this.lines + 1} was damaged or lost. ${LINE_TROUBLE}`);
    else if (byte === CR || byte === LF) this.attempt(() => this.endLine(byte === CR));
    else if (this.line.length === LONGEST_LINE)
      this.fail(`Line ${this.lines + 1} has over ${LONGEST_LINE} characters.`);
    else if ((byte >= SPACE && byte !== DEL) || byte === TAB) this.line += String.fromCharCode(byte);
  }

  end(): void {
    // The last line may lack its end, but only the closing mark shows that it is the last.
    if (this.phase === "trailer" || this.atClosingMark) this.attempt(() => this.endLine(true));
    if (this.phase === "trailer") this.close();
    else if (this.phase === "leader") this.fail(`No file came: it must start with %. ${LINE_TROUBLE}`);
    else if (this.phase === "body") this.fail(`The file broke off after line ${this.lines}, with no closing %.`);
  }

  fail(why: string): void {
    if (this.done) return;
    this.failure = why;
    this.finish();
  }

  poll(silentMs: number): void {
    const { phase, storing } = this;
    if (!storing) {
      const last = phase === "trailer" || this.atClosingMark;
      if (silentMs > (last ? TRAILER_MS : phase === "leader" ? LEADER_MS : BODY_MS)) this.end();
    } else if (phase === "storing" && this.room > 0 && !this.question)
      this.attempt(() => {
        for (let lines = LINES_PER_POLL; lines > 0 && !this.question; lines--)
          if (storing.next().done) return this.finish();
      });
  }

  private get atClosingMark(): boolean {
    return this.phase === "body" && this.lines > 0 && this.line.trim()[0] === "%";
  }

  private endLine(withCr: boolean): void {
    const { line, rules, sums, atClosingMark } = this;
    this.line = "";
    if (this.phase === "trailer") return line.trim() === "" ? undefined : this.compare(line.trim());
    sums[0].add(line);
    sums[1].add(line, withCr);
    if (line.trim() === "" || this.lines++ === 0) return;
    if (atClosingMark && rules.fadal) this.phase = "trailer";
    else if (atClosingMark) this.close();
    else if (rules.accepts(line) && !rules.verifies && (this.unwritten += `${line}\n`).length > WRITE_BYTES)
      this.write();
  }

  private compare(given: string): void {
    const { sums } = this;
    this.checked = /^\d{1,4}$/.test(given) && sums.some(({ value }) => value === Number(given));
    if (this.checked) return this.close();
    this.fail(`CHECKSUM ERROR: the file adds up to ${sums[0].value}, and says ${given.slice(0, 8)}. Send it again.`);
  }

  private write(): void {
    this.spooled = true;
    onDisk("keep the transfer", () => (this.spool ??= this.disk.create(SPOOL)).write(bytesOf(this.unwritten)));
    this.unwritten = "";
  }

  private close(): void {
    this.phase = "storing";
    this.storing = this.store();
  }

  /** Each O line starts a program, which replaces the one of its number. */
  private *store(): Generator<unknown> {
    const { rules, disk } = this;
    const { store, controller } = this.port;
    if (rules.verifies) return;
    this.write();
    onDisk("keep the transfer", () => this.closeSpool());
    const file = onDisk("read the transfer", () => disk.open(SPOOL)!);
    const out = new ProgramWriter(store, this.stored);
    let above = "";
    const read = (into: Uint8Array, at: number): number => onDisk("read the transfer", () => file.read(into, at));
    try {
      if (this.asks) yield* this.ask(linesOf({ read, close() {} }));
      if (rules.appends) {
        out.begin(rules.name);
        for (const line of blocksOf(open(controller.memory, rules.name!))) yield out.add(line);
      }
      for (const line of linesOf({ read, close() {} })) {
        yield;
        if (line === "") continue;
        if (rules.enters(line)) {
          this.stored.tables = true;
          continue;
        }
        const number = rules.appends ? undefined : headingOf(line);
        if (number !== undefined) {
          out.commit();
          out.begin((yield* nameOf(controller.memory, number)) ?? rules.nameFor(number));
        } else if (!out.name && above.length < LONGEST_LINE && isComment(line)) {
          // Comments above the first O line are that program's.
          above += `${line}\n`;
          continue;
        } else if (!out.name) out.begin(rules.name);
        out.add(above + line);
        above = "";
      }
      out.commit();
    } finally {
      ifPossible(() => file.close());
      store.whenAtRest(() => out.cancel());
    }
  }

  private *ask(lines: Iterable<string>): Generator<unknown> {
    const { rules } = this;
    const { controller, store } = this.port;
    const replaced = new Contents();
    let named = rules.appends;
    for (const line of lines) {
      yield;
      const number = rules.appends ? undefined : headingOf(line);
      if (rules.isTable(line)) {
        replaced.tables = true;
        named ||= number !== undefined;
      } else if (number !== undefined || (!named && line !== "" && !isComment(line))) {
        named = true;
        const name =
          number === undefined ? rules.name : ((yield* nameOf(controller.memory, number)) ?? rules.nameFor(number));
        if (name !== undefined && store.libraryOf(name).find(name) !== undefined) replaced.add(name);
      }
    }
    if (replaced.text) this.question = replaced;
    yield;
  }

  private closeSpool(): void {
    const { spool } = this;
    this.spool = undefined;
    spool?.close();
  }

  private finish(): void {
    this.phase = "done";
    this.storing?.return(undefined);
    if (!this.spooled) return;
    this.port.store.whenAtRest(() => {
      ifPossible(() => this.closeSpool());
      ifPossible(() => this.disk.remove(SPOOL));
    });
  }

  private attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.fail(wordsOf(error));
    }
  }
}
