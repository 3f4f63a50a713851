// A terminal at a Fadal's command prompt.
import { expect } from "vitest";
import { Bench } from "./bench.ts";

export const PROMPT = "ENTER NEXT COMMAND\r\n";
export const SEVEN = "N1O7\nN2G90G0X1.\nN3Y2.\nN4M0\n";

export class Terminal extends Bench {
  constructor(file = {}, options = {}) {
    const programs = { "O7.nc": SEVEN, "O8.nc": "N1O8\nN2G2X9.I1.F99.\nN3M2\n" };
    super({ dialect: "fadal2", serial: { baud: 38_400 }, ...file }, { programs, ...options });
  }

  /** Expects the echo, exactly these lines, and the prompt. */
  says(command, ...lines) {
    this.exchange(`${command}\r`, [command, ...lines, PROMPT].join("\r\n"));
  }

  refuses(command, why) {
    expect(this.ask(`${command}\r`, /COMMAND\r\n/)).toContain(`ERROR: ${why}`);
  }

  /** A command that starts a job, which must not move before start. */
  waits(command) {
    const { at } = this;
    this.ask(`${command}\r`, /WAITING\r\n/, 500);
    expect([this.state, this.at]).toEqual(["held", at]);
  }
}
