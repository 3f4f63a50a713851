// A spindle with inertia, which need not turn at the speed that it is told.
import type { Machine } from "../../firmware/machine/machine.ts";

export class Spindle {
  /** The true speed, above zero when clockwise. */
  rpm = 0;
  /** How fast the speed can change. By default, it reaches top speed in the machine's spin-up time. */
  rpmPerSecond: number;
  /** What the drive makes of the speed signal. Replace it for a relay's fixed speed, or a drive that is not linear. */
  rpmAtDuty: (duty: number) => number;
  /** While set, the drive obeys this and not its pins, as it does under Modbus. */
  commandedRpm: number | undefined;
  /** By how much the speed is off at a given time: 0.1 is 10 % fast. */
  speedError: (seconds: number) => number = () => 0;
  encoderCountsPerTurn = 4096;

  constructor({ spindle }: Machine) {
    this.rpmPerSecond = spindle.maxRpm / spindle.spinUpSeconds;
    this.rpmAtDuty = (duty) => duty * spindle.maxRpm;
  }

  /** `direction` is 1, -1, or 0 when the spindle is switched off. */
  run(direction: number, duty: number, nowSeconds: number, forSeconds: number): void {
    const asked = this.commandedRpm ?? (direction && direction * this.rpmAtDuty(duty));
    const change = (asked && asked * (1 + this.speedError(nowSeconds))) - this.rpm;
    const most = this.rpmPerSecond * forSeconds;
    this.rpm += Math.max(-most, Math.min(most, change));
  }
}
