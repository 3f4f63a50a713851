// A drive on Modbus RTU: what to send next, and when to give up on it.
import type { Direction, Drive, Reading } from "./drive.ts";
import type { Protocol } from "./protocols.ts";
import type { Outcome, RtuLine } from "./rtu.ts";

const TRIES = 3;
const READ_EVERY_MS = 100;
const EXCEPTIONS: readonly string[] = Object.freeze([
  "unknown function",
  "unknown register",
  "value not allowed",
  "drive failure",
  "still working",
  "busy",
]);

type Errand = "control" | "speed" | "read";

export class ModbusDrive implements Drive {
  readonly reports: boolean;
  reading: Reading | undefined;
  fault: string | undefined;

  private direction: Direction = 0;
  private rpm = 0;
  /** What the drive has acknowledged; undefined while it may hold either an old value or a new. */
  private takenDirection: Direction | undefined;
  private takenRpm: number | undefined;
  private errand: Errand = "read";
  private sentValue = 0;
  private readMs = -Infinity;
  /** Nothing starts before the drive has answered a read. */
  private answered = false;
  private repeatStop = false;
  /** In a row, for each errand, so that good reads cannot hide a refused write. */
  private readonly failures = { control: 0, speed: 0, read: 0 };

  constructor(
    private readonly line: RtuLine,
    private readonly protocol: Protocol,
  ) {
    this.reports = protocol.rpmPerUnitRead !== undefined;
  }

  get obeyed(): boolean {
    return this.takenDirection === this.direction && (this.reports || !this.direction || this.takenRpm === this.rpm);
  }

  set(direction: Direction, rpm: number): void {
    // The drive may have been switched off and on while it stood, so each start sends the speed again.
    if (!this.direction) this.takenRpm = undefined;
    this.direction = direction;
    this.rpm = rpm;
  }

  poll(nowMs: number): void {
    const outcome = this.line.poll(nowMs);
    if (outcome) this.conclude(outcome);
    const errand = this.line.isFree(nowMs) && this.next(nowMs);
    if (errand) this.send(errand, nowMs);
  }

  private next(nowMs: number): Errand | undefined {
    const turning = this.takenDirection !== this.direction;
    const readDue = nowMs - this.readMs >= READ_EVERY_MS;
    if (this.fault) return this.errand === "read" ? "control" : readDue ? "read" : undefined;
    if (!this.direction) return turning || this.repeatStop ? "control" : readDue ? "read" : undefined;
    if (!this.answered) return "read";
    // A stream of speed changes must not crowd out the reads, nor a start.
    if (turning) return this.takenRpm === this.rpm || this.takenSpeedJustNow() ? "control" : "speed";
    if (this.takenRpm !== this.rpm && !(readDue && this.errand === "speed")) return "speed";
    return readDue ? "read" : undefined;
  }

  private takenSpeedJustNow(): boolean {
    return this.errand === "speed" && this.takenRpm !== undefined;
  }

  private send(errand: Errand, nowMs: number): void {
    const { line, protocol } = this;
    this.errand = errand;
    if (errand === "read") {
      this.readMs = nowMs;
      line.send(protocol.read, nowMs);
    } else if (errand === "speed") {
      this.takenRpm = undefined;
      line.send(protocol.speed((this.sentValue = this.rpm)), nowMs);
    } else {
      if (this.takenDirection !== this.direction) this.takenDirection = undefined;
      this.repeatStop = false;
      line.send(protocol.control((this.sentValue = this.direction)), nowMs);
    }
  }

  private conclude(outcome: Outcome): void {
    const { errand, failures } = this;
    // Where the read only asks whether the drive is there, a refusal says so just as well.
    const alive = outcome.kind === "refusal" && errand === "read" && !this.reports;
    if (outcome.kind !== "reply" && !alive) {
      if (++failures[errand] >= TRIES) this.giveUp(outcome);
      return;
    }
    failures[errand] = 0;
    if (errand === "speed") this.takenRpm = this.sentValue;
    else if (errand === "control") this.takenDirection = this.sentValue as Direction;
    else {
      this.answered = true;
      if (this.takenDirection === 0) this.fault = undefined;
      if (outcome.kind !== "reply" || !this.reports) return;
      this.reading = { rpm: outcome.value * this.protocol.rpmPerUnitRead!, sinceMs: this.readMs };
      // An acknowledgement can be a late one, meant for another command.
      this.repeatStop = !this.direction && outcome.value > 0;
    }
  }

  private giveUp(outcome: Outcome): void {
    const first = !this.fault;
    this.fault = describe(outcome, this.errand);
    this.direction = 0;
    this.takenDirection = undefined;
    this.failures.speed = 0;
    // So that the stop goes next.
    if (first) this.errand = "read";
  }
}

function describe(outcome: Outcome, errand: Errand): string {
  if (outcome.kind === "refusal") {
    const what = { control: "its run or stop command", speed: "its speed", read: "to tell its speed" }[errand];
    const why = EXCEPTIONS[outcome.code - 1] ?? "unknown cause";
    return `The spindle drive refuses ${what} (Modbus exception ${outcome.code}: ${why}). Check its display, and its registers in the machine file.`;
  }
  return outcome.kind === "noise"
    ? "The spindle drive's answers are garbled, and it may still be running. Check the baud rate, the parity and the RS-485 wiring."
    : "The spindle drive does not answer, and may still be running. Check its power, its address and the RS-485 wiring.";
}
