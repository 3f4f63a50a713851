// A whole machine for a test: the real firmware on a virtual mill, worked through its service port and read at its pins.
import { encodePacket } from "../../firmware/link/packet.ts";
import { crc32, crcText } from "../../firmware/storage/crc32.ts";
import main from "../../firmware/main.ts";
import { VirtualMill } from "../../host/virtual/mill.ts";
import { Operator } from "../../host/virtual/operator.ts";

/** Quick axes, so that a test takes little machine time. It has no switches for homing, and needs none. */
export const AXIS = { stepsPerUnit: 400, maxRate: 6000, acceleration: 1000, min: -200, max: 200 };

export class TestMachine extends Operator {
  /** Every event so far, such as messages and warnings. */
  events = [];

  /**
   * `file` is a machine file's keys; each of its `axes` is laid over AXIS, or is null. `programs` are names and texts for the card.
   * The firmware runs on Node, which is far cheaper, unless `xs`. `prepare` is given the mill before its power comes on.
   */
  constructor(file = {}, { programs = {}, xs = false, prepare = undefined, ...options } = {}) {
    const axes = Object.entries({ X: {}, Y: {}, Z: {}, ...file.axes })
      .filter(([, own]) => own)
      .map(([name, own]) => [name, { ...AXIS, ...own }]);
    const data = { ...file, axes: Object.fromEntries(axes), spindle: { spinUp: 0.2, ...file.spindle } };
    super(new VirtualMill(data, { firmware: xs ? undefined : main, ...options }));
    this.onEvent = (event) => this.events.push(event);
    for (const [name, text] of Object.entries(programs)) this.store(name, text);
    prepare?.(this.mill);
    this.powerOn();
  }

  get mechanics() {
    return this.mill.mechanics;
  }

  /** Where X, Y and Z truly are, to a ten-thousandth of a millimetre. */
  get at() {
    return [0, 1, 2].map((motor) => Number(this.mechanics.position(motor).toFixed(4)) + 0);
  }

  get steps() {
    return [0, 1, 2].map((motor) => this.mechanics.steps(motor));
  }

  /** The outputs that are on, but for the motors'. */
  get outputs() {
    return [...this.mechanics.outputs].filter((name) => name !== "motors").sort();
  }

  /** Also after a power cut. Returns once the pendant has drawn its first screen. */
  powerOn() {
    this.mill.powerOn();
    this.mill.advance(80);
  }

  store(name, text) {
    (this.mill.without.includes("card") ? this.mill.flash : this.mill.card).put(`programs/${name}`, text);
  }

  /** Through the service port, so that the controller knows of it. The text must fit one packet. */
  upload(path, text) {
    const bytes = Buffer.from(text);
    this.send("put", { path });
    const { console: port } = this.mill;
    const { onData } = port;
    port.onData = () => {};
    port.write(encodePacket({ do: "write", at: 0 }, bytes));
    this.mill.advance(100);
    port.onData = onData;
    this.send("commit", { size: bytes.length, crc32: crcText(crc32(bytes)) });
  }

  /** Sends a command and returns at its reply. A refusal is thrown. */
  send(command, more = {}) {
    return this.request({ do: command, ...more });
  }

  /** Lets time pass until the machine is idle, held or in alarm, and returns its status. */
  wait(limitMs = 120_000) {
    this.mill.advance(1);
    // A jog begins in the controller's next turn, which comes before any further reply.
    this.status();
    if (!this.settle(limitMs)) throw new Error(`still ${this.state} after ${limitMs} ms`);
    return this.status();
  }

  /** Lets time pass until `done`, which must come. */
  until(done, limitMs = 60_000) {
    if (!this.mill.advanceUntil(done, limitMs))
      throw new Error(`never came, and the machine is ${this.state}: ${done}`);
  }

  /** Sends a command, and waits. */
  do(command, more = {}) {
    this.send(command, more);
    return this.wait();
  }

  /** Starts these lines as the program main.nc. */
  begin(...lines) {
    this.store("main.nc", lines.map((line) => `${line}\n`).join(""));
    this.send("run", { program: "main.nc" });
  }

  /** Runs them until the program ends, asks or fails. */
  run(...lines) {
    this.begin(...lines);
    return this.wait();
  }

  mdi(text) {
    return this.do("mdi", { text });
  }

  /** Presses start at each hold until the job is over. */
  finish() {
    for (let starts = 0; starts < 1000; starts++) {
      const status = this.wait();
      if (status.state !== "held") return status;
      this.send("start");
    }
    throw new Error("the job keeps holding");
  }

  /** Sets a button or a switch, such as "door", "emergency", "limit0" or "input1". Undefined leaves it to the machine. */
  set(name, active) {
    if (active === undefined) this.mechanics.switches.delete(name);
    else this.mechanics.switches.set(name, active);
  }
}
