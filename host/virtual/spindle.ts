// A spindle with inertia, which need not turn at the speed that it is told.
import type { Machine } from "../../firmware/machine/machine.ts";
import { interpolate } from "./interpolate.ts";

/** It is made as the machine file says; change it to make that wrong. */
export class Spindle {
  /** The true speed, above zero when clockwise. */
  rpm = 0;
  gainRpmPerSecond: number;
  lossRpmPerSecond: number;
  /** What the drive makes of the speed signal. */
  rpmAtDuty: (duty: number) => number;
  /** While set, the drive obeys this and not its pins, as it does under Modbus. */
  commandedRpm: number | undefined;
  /** By how much the speed is off at a given time: 0.1 is 10 % fast. */
  speedError: (seconds: number) => number = () => 0;

  constructor({ spindle }: Machine) {
    this.gainRpmPerSecond = spindle.maxRpm / spindle.spinUpSeconds;
    this.lossRpmPerSecond = spindle.maxRpm / spindle.spinDownSeconds;
    const points = spindle.speedMap.toSorted((a, b) => a.duty - b.duty);
    const [duties, rpms] = [points.map(({ duty }) => duty), points.map(({ rpm }) => rpm)];
    this.rpmAtDuty = (duty) => (spindle.kind === "relay" ? spindle.maxRpm : interpolate(duties, rpms, duty));
  }

  /** `direction` is 1, -1, or 0 when the spindle is switched off. */
  run(direction: number, duty: number, nowSeconds: number, forSeconds: number): void {
    const asked = this.commandedRpm ?? (direction && direction * this.rpmAtDuty(duty));
    // To reverse, it must first stop.
    const goal = asked === 0 || asked * this.rpm < 0 ? 0 : asked * (1 + this.speedError(nowSeconds));
    const most = (Math.abs(goal) > Math.abs(this.rpm) ? this.gainRpmPerSecond : this.lossRpmPerSecond) * forSeconds;
    this.rpm += Math.max(-most, Math.min(most, goal - this.rpm));
  }
}
