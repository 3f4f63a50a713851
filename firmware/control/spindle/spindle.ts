// The spindle as the controller sees it, whatever the drive: commands, the wait for speed, and faults.
import type { Machine } from "../../machine/machine.ts";
import type { Direction, Drive } from "./drive.ts";
import type { Tachometer } from "./tachometer.ts";

/** At speed is within CLOSE of the command, or within NEAR for NEAR_MS, since a speed map is never exact. */
const CLOSE = 0.03;
const NEAR = 0.15;
const NEAR_MS = 1000;
const STOPPED_RPM = 5;
/** A stall is less than half the speed for this long. */
const STALL_MS = 250;
/** Allowed beyond twice the expected time, before a spindle that has not got there is a fault. */
const GRACE_MS = 3000;
/** A fault shows for at least this long, even if its cause is gone at once. */
const FAULT_MS = 1000;

/** No call waits. Commands go to the drive at once, and the rest happens in `poll`. */
export class Spindle {
  /** What is commanded. A fault sets it to 0. */
  direction: Direction = 0;
  /** The commanded speed, within the machine's range. */
  targetRpm = 0;
  /** In plain words. It switches the spindle off, and clears once the drive answers and the spindle has stopped. */
  fault: string | undefined;

  /** The last command was to run, and a fault overrode it. */
  private dropped = false;
  /** What the drive was told. It lags `direction` while a reversal waits for the stop. */
  private driven: Direction = 0;
  private drivenRpm = 0;
  /** The way that the spindle last turned. */
  private turned: Direction = 0;
  /** False at first, since a drive may still be running from before a restart. */
  private arrived = false;
  private arrivedRpm = 0;
  /** Time left until it should get there, and until it is a fault that it has not. */
  private leftMs = 0;
  private patienceMs = 0;
  /** Without an encoder, the two directions read alike, so a reversal with no stop has to be timed. */
  private mustTime = false;
  private estimateRpm = 0;
  /** Unset from a change of direction until the drive has taken it. */
  private obeyedMs: number | undefined;
  /** How long the speed has been near the target or, once there, stalled. */
  private heldMs = 0;
  private faultMs = 0;
  private polledMs: number | undefined;

  constructor(
    private readonly drive: Drive,
    private readonly settings: Machine["spindle"],
    private readonly tachometer?: Tachometer,
  ) {
    this.patienceMs = 2000 * settings.spinDownSeconds + GRACE_MS;
    drive.set(0, 0);
  }

  /** At the commanded speed, or at rest after `stop`. Once a fault has stopped it, false until the next command. */
  get ready(): boolean {
    return this.arrived && this.drivenRpm === this.targetRpm && !this.dropped && !this.fault;
  }

  /** Whether `rpm` comes from an encoder or the drive. If not, it is an estimate from the time. */
  get measured(): boolean {
    return this.tachometer !== undefined || this.drive.reports;
  }

  /** The actual speed, above zero when clockwise. */
  get rpm(): number {
    if (this.tachometer) return this.tachometer.reading?.rpm ?? 0;
    const reading = this.drive.reading;
    return reading && !this.mustTime ? reading.rpm && reading.rpm * (this.turned || 1) : this.estimateRpm;
  }

  /**
   * A reversal waits for a stop first, unless `atOnce`, which is for tapping. At 0 rpm the spindle stays off until it is
   * given a speed, unless it is on a relay. During a fault nothing starts.
   */
  run(direction: 1 | -1, rpm: number, atOnce = false): void {
    this.dropped = this.fault !== undefined;
    if (this.dropped) return;
    this.direction = direction;
    const { minRpm, maxRpm } = this.settings;
    this.targetRpm = rpm > 0 ? Math.min(maxRpm, Math.max(minRpm, rpm)) : this.oneSpeed ? maxRpm : 0;
    this.steer(atOnce);
  }

  /** For S and overrides: it does nothing unless the spindle is commanded on. */
  changeSpeed(rpm: number): void {
    if (this.direction) this.run(this.direction, rpm);
  }

  stop(): void {
    this.dropped = false;
    this.switchOff();
  }

  /** Call every 10 ms or so, in every state of the machine. */
  poll(nowMs: number): void {
    const elapsedMs = nowMs - (this.polledMs ?? nowMs);
    this.polledMs = nowMs;
    this.drive.poll(nowMs);
    this.tachometer?.poll(nowMs);
    this.faultMs -= elapsedMs;
    if (this.drive.fault) return this.fail(this.drive.fault);
    if (!this.drive.obeyed) return;
    // Time counts from the first poll after the drive took the command, so that a wait is never short.
    this.obeyedMs ??= nowMs;
    this.follow(Math.min(elapsedMs, nowMs - this.obeyedMs));
    if (this.arrived && this.faultMs <= 0) this.fault = undefined;
    this.steer(false);
  }

  /** A relay gives whatever speed the pulleys do. */
  private get oneSpeed(): boolean {
    return this.settings.kind === "relay";
  }

  private switchOff(): void {
    this.direction = this.targetRpm = 0;
    this.steer(false);
  }

  private fail(fault: string): void {
    this.fault = fault;
    this.faultMs = FAULT_MS;
    this.dropped ||= this.direction !== 0;
    this.switchOff();
  }

  /** Tells the drive the next thing on the way to the command. */
  private steer(atOnce: boolean): void {
    const wanted = this.targetRpm ? this.direction : 0;
    const reversal = wanted !== 0 && wanted === -this.turned && (this.driven !== 0 || !this.arrived);
    const direction = reversal && !atOnce ? 0 : wanted;
    const rpm = direction && this.targetRpm;
    if (direction === this.driven && (rpm === this.drivenRpm || this.oneSpeed)) {
      this.drivenRpm = rpm;
      return;
    }

    const upMs = 1000 * this.settings.spinUpSeconds;
    const downMs = 1000 * this.settings.spinDownSeconds;
    if (direction === this.driven) {
      const share = (rpm - this.drivenRpm) / this.settings.maxRpm;
      const addedMs = share > 0 ? share * upMs : -share * downMs;
      this.leftMs = Math.min(this.leftMs + addedMs, Math.max(this.leftMs, upMs, downMs));
      // A stream of changes, as under constant surface speed, must not put off a fault for good.
      this.patienceMs = (this.arrived ? GRACE_MS : this.patienceMs) + 2 * addedMs;
    } else {
      this.leftMs = !direction ? downMs : reversal ? downMs + upMs : Math.max(upMs, this.leftMs);
      this.mustTime = reversal && atOnce && !this.tachometer;
      this.obeyedMs = undefined;
      this.patienceMs = 2 * this.leftMs + GRACE_MS;
    }
    this.arrived = false;
    this.heldMs = 0;
    this.driven = direction;
    this.drivenRpm = rpm;
    this.turned = direction || this.turned;
    this.drive.set(direction, rpm);
    if (this.drive.fault) this.fail(this.drive.fault);
  }

  private follow(elapsedMs: number): void {
    const goalRpm = this.driven * this.drivenRpm;
    if (elapsedMs < this.leftMs) this.estimateRpm += ((goalRpm - this.estimateRpm) * elapsedMs) / this.leftMs;
    else this.estimateRpm = goalRpm;
    this.leftMs = Math.max(0, this.leftMs - elapsedMs);
    this.mustTime &&= this.leftMs > 0;
    if (!this.measured) {
      this.arrived = this.leftMs === 0;
      return;
    }
    const reading = (this.tachometer ?? this.drive).reading;
    if (!reading || reading.sinceMs < this.obeyedMs! || this.mustTime) return;
    if (!this.arrived) this.awaitSpeed(elapsedMs, goalRpm);
    else if (this.driven) this.watchForStall(elapsedMs);
  }

  private awaitSpeed(elapsedMs: number, goalRpm: number): void {
    const errorRpm = Math.abs(this.rpm - goalRpm);
    this.heldMs = errorRpm < NEAR * this.drivenRpm ? this.heldMs + elapsedMs : 0;
    this.patienceMs -= elapsedMs;
    let there = errorRpm <= CLOSE * this.drivenRpm || this.heldMs >= NEAR_MS;
    if (!goalRpm) there = errorRpm <= STOPPED_RPM;
    else if (this.oneSpeed) there = this.leftMs === 0 && this.rpm * this.driven > STOPPED_RPM;
    if (there) {
      this.arrived = true;
      this.arrivedRpm = Math.abs(this.rpm);
      this.heldMs = this.leftMs = 0;
    } else if (this.patienceMs <= 0 && !this.heldMs) this.fail(this.whyNotThere());
  }

  private watchForStall(elapsedMs: number): void {
    this.heldMs = this.rpm * this.driven < this.arrivedRpm / 2 ? this.heldMs + elapsedMs : 0;
    if (this.heldMs < STALL_MS) return;
    this.fail(
      `The spindle fell to ${this.shownRpm()} from ${Math.round(this.arrivedRpm)} rpm. ` +
        "Check the drive for a trip, and the cut for an overload.",
    );
  }

  private whyNotThere(): string {
    if (!this.driven)
      return `The spindle still turns at ${this.shownRpm()} rpm after its stop. Keep clear, and check the drive and the spin-down time.`;
    if (this.rpm * this.driven < -STOPPED_RPM)
      return "The spindle turns the wrong way. Check the wiring of the motor and of the encoder.";
    return (
      `The spindle turns at ${this.shownRpm()} rpm, not the ${Math.round(this.drivenRpm)} asked for. ` +
      "Check the drive, and the spindle's speeds and spin-up time in the machine file."
    );
  }

  private shownRpm(): number {
    return Math.round(Math.abs(this.rpm));
  }
}
