// The spindle, coolant and numbered outputs: what the program wants of them, and what they are doing.
// The two differ once a door, a fault or the operator has stopped them, and `restore` brings them back together.
import type { Hardware, OutputName } from "../board/board.ts";
import type { Machine } from "../machine/machine.ts";
import type { SpindleDirection, SurfaceSpeed, Variation } from "../machining/toolpath.ts";
import { rpmAt } from "../machining/turning/surface.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import { createSpindle } from "./spindle/create.ts";
import type { Spindle } from "./spindle/spindle.ts";

/** While the speed follows X or varies, a smaller change than this is not passed on to the drive. */
const SURFACE_SLACK = 0.005;

export class Accessories {
  readonly spindle: Spindle;
  /** As programmed. */
  direction: SpindleDirection = "off";
  rpm = 0;
  surface: SurfaceSpeed | undefined;
  variation: Variation | undefined;
  override = 1;
  /** As switched. */
  flood = false;
  mist = false;
  /** What the override applies to: the programmed speed, or the operator's own during a hold. */
  private turningRpm = 0;
  private wantsFlood = false;
  private wantsMist = false;
  private readonly outputsOn = new Set<OutputName>();
  /** The output that is in the middle of a pulse. */
  private pulsed: number | undefined = undefined;

  constructor(
    machine: Machine,
    private readonly hardware: Hardware,
  ) {
    this.spindle = createSpindle(machine, hardware);
  }

  /** 1 for clockwise, -1 for counter-clockwise, 0 for off. */
  get sign(): 1 | -1 | 0 {
    return this.direction === "off" ? 0 : this.direction === "cw" ? 1 : -1;
  }

  /** The real speed over the one that feeds per revolution are planned for. */
  get speedRatio(): number {
    if (!this.rpm || !this.sign) return 1;
    return (
      (this.spindle.measured ? Math.abs(this.spindle.rpm) : this.spindle.targetRpm) / (this.surface?.maxRpm ?? this.rpm)
    );
  }

  setSpindle(direction: SpindleDirection, rpm: number): void {
    this.direction = direction;
    this.rpm = rpm;
    this.turn(direction, rpm);
  }

  /** Leaves the program's wish as it is. */
  turn(direction: SpindleDirection, rpm: number): void {
    this.turningRpm = rpm;
    if (direction === "off") this.spindle.stop();
    else this.spindle.run(direction === "cw" ? 1 : -1, rpm * this.override);
  }

  /** Call as the program moves the tool. `x` is its machine position. */
  follow(x: number, nowMs: number): void {
    const { surface, variation } = this;
    if (surface) this.rpm = rpmAt(surface, x);
    const swing = variation ? variation.rpm * Math.sin((2 * Math.PI * nowMs) / (1000 * variation.seconds)) : 0;
    const rpm = Math.min(Math.max(this.rpm + swing, this.rpm / 2), variation?.maxRpm ?? Infinity);
    if (Math.abs(rpm - this.turningRpm) > SURFACE_SLACK * rpm)
      this.spindle.changeSpeed((this.turningRpm = rpm) * this.override);
  }

  setOverride(factor: number): void {
    this.override = factor;
    this.spindle.changeSpeed(this.turningRpm * factor);
  }

  /** A machine without coolant cuts dry, as it must. */
  setCoolant(flood: boolean, mist: boolean): void {
    this.switchCoolant((this.wantsFlood = flood), (this.wantsMist = mist));
  }

  setOutput(number: number, on: boolean, momentary = false): void {
    const name = `output${number}` as const;
    if (!this.hardware.output(name, on))
      throw new Alarm(
        "output",
        `Output ${number} is not fitted. Give it a pin in the machine file, or change the program.`,
      );
    if (on) this.outputsOn.add(name);
    else this.outputsOn.delete(name);
    if (momentary) this.pulsed = on ? number : undefined;
  }

  /** Switches an output off if it is on, so it need not be fitted. */
  releaseOutput(number: number): void {
    if (this.outputsOn.has(`output${number}`)) this.setOutput(number, false);
  }

  /** Waits until the spindle has done as it was told. A fault is for the controller to notice. */
  *settle(): Procedure {
    while (!this.spindle.ready) yield;
  }

  /** Stops the spindle and coolant, but remembers them. */
  suspend(): void {
    this.spindle.stop();
    this.switchCoolant(false, false);
  }

  *restore(): Procedure {
    const turning = this.spindle.direction !== 0;
    this.turn(this.direction, this.rpm);
    this.switchCoolant(this.wantsFlood, this.wantsMist);
    if (this.sign) yield* this.settle();
    else while (turning && !this.spindle.ready && !this.spindle.fault) yield;
  }

  /** Numbered outputs may hold a clamp or a tool, so they stay unless `outputsToo`. A pulse always ends. */
  stopAll(outputsToo: boolean): void {
    this.surface = this.variation = undefined;
    this.setSpindle("off", this.rpm);
    this.setCoolant(false, false);
    if (this.pulsed !== undefined) this.setOutput(this.pulsed, false, true);
    if (!outputsToo) return;
    for (const name of this.outputsOn) this.hardware.output(name, false);
    this.outputsOn.clear();
  }

  switchCoolant(flood: boolean, mist: boolean): void {
    this.hardware.output("flood", (this.flood = flood));
    this.hardware.output("mist", (this.mist = mist));
  }
}
