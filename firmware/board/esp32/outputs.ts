// Step pins, relays and the spindle's speed signal. The tick drives them all, so that it can switch them off by itself.
import { pinName, type Pin } from "../../machine/pin.ts";
import type { Wiring } from "../../machine/wiring.ts";
import type { OutputName } from "../board.ts";
import { claiming } from "./pins.ts";
import { portPin, ROLE_DIRECTION, ROLE_OFF_AT_HALT, ROLE_PLAIN, ROLE_PWM, ROLE_STEP, type Sdk } from "./sdk.ts";

const PWM_CLOCK_HZ = 80_000_000;
const MOST_PWM_BITS = 14;

export class Outputs {
  private readonly pins = new Map<string, number[]>();
  private readonly switchedOn = new Set<OutputName>();
  private readonly spindle: Wiring["spindle"];
  private turning = false;
  private reversed = false;
  private pwm: { write(value: number): void } | undefined;
  private fullDuty = 0;

  constructor(
    private readonly sdk: Sdk,
    wiring: Wiring,
  ) {
    const spindle = (this.spindle = wiring.spindle);
    const enable = (disable: Pin | undefined): void =>
      this.claim(disable && { ...disable, inverted: !disable.inverted }, ROLE_PLAIN, "motors");
    enable(wiring.disable);
    wiring.motors.forEach((motor, index) => {
      this.claim(motor?.step, ROLE_STEP + index);
      this.claim(motor?.direction, ROLE_DIRECTION + index);
      this.claim(motor?.tmc2209?.select, ROLE_PLAIN);
      enable(motor?.disable);
    });
    this.claim(spindle.pwm, ROLE_PWM);
    for (const pin of [spindle.on, spindle.forward, spindle.reverse]) this.claim(pin, ROLE_OFF_AT_HALT);
    this.claim(wiring.flood, ROLE_OFF_AT_HALT, "flood");
    this.claim(wiring.mist, ROLE_OFF_AT_HALT, "mist");
    for (const [number, pin] of Object.entries(wiring.outputs)) this.claim(pin, ROLE_PLAIN, `output${number}`);
    for (const pin of [wiring.display?.reset, wiring.display?.backlight]) this.claim(pin, ROLE_PLAIN);
  }

  /** After the port has started, and so has put the pin at its off level. */
  openPwm(): void {
    const { pwm: pin, pwmHz: hz } = this.spindle;
    if (!pin) return;
    const { port, PWM } = this.sdk;
    const resolution = Math.min(MOST_PWM_BITS, Math.floor(Math.log2(PWM_CLOCK_HZ / hz)));
    this.fullDuty = 2 ** resolution - 1;
    claiming(`PWM on ${pinName(pin)}`, () => {
      // The class starts with the pin low, which on an inverted one is full speed.
      port.hold(pin.number, true);
      this.pwm = new PWM({ pin: pin.number, hz, resolution });
      port.adoptPwm();
      port.hold(pin.number, false);
    });
  }

  set(name: OutputName, on: boolean): boolean {
    if (name === "spindleOn" || name === "spindleReverse") return this.setSpindle(name, on);
    const pins = this.pins.get(name);
    if (!pins) return false;
    for (const pin of pins) this.sdk.port.write(pin, on);
    this.switchedOn[on ? "add" : "delete"](name);
    return true;
  }

  isOn(name: OutputName): boolean | undefined {
    const { on, forward, reverse } = this.spindle;
    if (name === "spindleOn") return (on ?? forward) && this.turning;
    if (name === "spindleReverse") return reverse && this.reversed;
    return this.pins.has(name) ? this.switchedOn.has(name) : undefined;
  }

  setDuty(duty: number): void {
    if (!this.pwm) return;
    const value = duty > 0 ? Math.round(Math.min(duty, 1) * this.fullDuty) : 0;
    this.pwm.write(value);
    this.write(this.spindle.pwm, value > 0);
  }

  /** C has switched the spindle and the coolant off. A change of direction must not start the spindle again. */
  halted(): void {
    this.turning = false;
    this.switchedOn.delete("flood");
    this.switchedOn.delete("mist");
  }

  private setSpindle(name: "spindleOn" | "spindleReverse", value: boolean): boolean {
    if (name === "spindleOn") this.turning = value;
    else this.reversed = value;
    const { turning, reversed } = this;
    const { on, forward, reverse, pwm } = this.spindle;
    // Where something else starts the spindle both ways, `reverse` is a direction line. Otherwise it is a run line.
    const isDirection = !forward && (on ?? pwm) !== undefined;
    const levels: [Pin | undefined, boolean][] = [
      [reverse, reversed && (turning || isDirection)],
      [forward, turning && !reversed],
      [on, turning],
    ];
    // Break before make.
    for (const [pin, level] of levels) if (!level) this.write(pin, false);
    for (const [pin, level] of levels) if (level) this.write(pin, true);
    return this.isOn(name) !== undefined;
  }

  private write(pin: Pin | undefined, on: boolean): void {
    if (pin) this.sdk.port.write(portPin(pin), on);
  }

  private claim(pin: Pin | undefined, role: number, name?: string): void {
    if (!pin) return;
    claiming(pinName(pin), () => this.sdk.port.claimOutput(portPin(pin), pin.inverted, role));
    if (name) this.pins.set(name, [...(this.pins.get(name) ?? []), portPin(pin)]);
  }
}
