// A whole machine with a cable in its RS-232 port, and the PC at the other end.
import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { Client } from "../../../host/link/client.ts";
import { bitsPerByte, Cable } from "../../../host/virtual/cable.ts";
import { TestMachine } from "../../support/machine.ts";

/** Without the tool a test is skipped, but under CI it runs, and fails. */
export const lacks = (tool) => !process.env.CI && spawnSync("which", [tool]).status !== 0;

export class Bench extends TestMachine {
  heard = "";

  constructor(file = {}, { pc = {}, usb = false, ...options } = {}) {
    super(file, options);
    const { mill } = this;
    const cable = (this.cable = new Cable(mill, pc, usb ? mill.console : mill.serial));
    this.channel = {
      name: "the cable",
      byteMs: (1000 * bitsPerByte(cable.pc.format)) / cable.pc.baud,
      get nowMs() {
        return mill.nowMs;
      },
      write: (bytes) => cable.write(bytes),
      async read(timeoutMs) {
        let bytes = cable.read();
        for (let ms = 0; bytes.length === 0 && ms < timeoutMs; ms += 2) {
          mill.advance(2);
          bytes = cable.read();
        }
        return bytes;
      },
    };
    this.client = new Client(this.channel);
  }

  write(text) {
    this.cable.write(Buffer.from(text, "latin1"));
  }

  /** Sends, and returns all that has come by the time that it matches. */
  ask(text, until, lingerMs = 20) {
    this.heard = "";
    this.write(text);
    this.mill.advanceUntil(() => until.test((this.heard += this.cable.read().toString("latin1"))), 30_000);
    expect(this.heard).toMatch(until);
    this.mill.advance(lingerMs);
    this.heard += this.cable.read().toString("latin1");
    return this.heard;
  }

  /** Sends, and expects exactly this back. */
  exchange(text, expected) {
    this.heard = "";
    this.write(text);
    const hear = () => (this.heard += this.cable.read().toString("latin1"));
    this.mill.advanceUntil(() => this.cable.toBoard.waiting.length === 0 && hear().length >= expected.length, 30_000);
    this.mill.advance(60);
    expect(hear()).toBe(expected);
  }

  stored(name) {
    return this.mill.flash.get(`programs/${name}`)?.toString("latin1");
  }
}
