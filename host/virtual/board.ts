// The simulated controller board, from one start to the next: its Board, its event loop and its pulse engine.
import type { Board, Files, Hardware, InputName, OutputName, SerialPort } from "../../firmware/board/board.ts";
import type { Disk } from "./disk.ts";
import { EventLoop } from "./loop.ts";
import type { Mechanics } from "./mechanics.ts";
import type { VirtualPendant } from "./pendant.ts";
import type { Pipe } from "./pipe.ts";
import { PORT, PULSE, pulseEngine } from "./port.ts";
import type { Wasm } from "./wasm.ts";

export type Part = InputName | OutputName | "handwheel" | "serial" | "modbus" | "card" | "pendant";

/** What the board is plugged into. */
export interface Surroundings {
  readonly mechanics: Mechanics;
  readonly flash: Disk;
  readonly card: Disk;
  readonly console: Pipe;
  readonly serial: Pipe;
  readonly modbus: Pipe;
  readonly pendant: VirtualPendant;
  readonly without: readonly Part[];
  readonly flashWritesInMotion: string[];
  readonly nowUs: number;
  /** Counts down as either disk is written; the power fails when a write would take it below zero. */
  bytesUntilPowerCut: number;
}

/** A motor counts as moving when the engine would step it within this time. */
const MOVING_US = 100_000;

export class VirtualBoard implements Board {
  readonly files: Files;
  readonly console: SerialPort;
  readonly loop = new EventLoop();
  /** In any state but the first, nothing that script does reaches a pin, a port or a disk. */
  state: "running" | "restarting" | "off" = "running";

  readonly #around: Surroundings;
  readonly #startUs: number;
  readonly #alive = (): boolean => this.state === "running";
  #hardware: Hardware | undefined;
  #shutDown = false;
  #wakeWaiting = false;

  constructor(
    around: Surroundings,
    readonly wasm: Wasm,
  ) {
    this.#around = around;
    this.#startUs = around.nowUs;
    this.files = this.#filesOn(around.flash);
    this.console = around.console.boardEnd(this.#alive);
    around.mechanics.connect(wasm);
  }

  nowMs(): number {
    return Math.floor((this.#around.nowUs - this.#startUs) / 1000);
  }

  every(intervalMs: number, task: () => void): void {
    this.loop.every(this.#around.nowUs, intervalMs, task);
  }

  soon(task: () => void): void {
    this.loop.soon(task);
  }

  open(machine: { stepping: { tickUs: number } }): Hardware {
    if (this.#hardware) throw new Error("the board is already open");
    const { mechanics, without, serial, modbus, card, pendant, nowUs } = this.#around;
    const fitted = (part: Part): boolean => !without.includes(part);
    const [wheelAtStart, encoderAtStart] = [mechanics.handwheel, mechanics.encoderCount];
    const encoder = { read: () => mechanics.encoderCount - encoderAtStart };
    mechanics.port[PORT.tickUs] = machine.stepping.tickUs;
    mechanics.port[PORT.lastTickUs] = nowUs;
    const cardFiles = this.#filesOn(card);
    return (this.#hardware = {
      pulses: pulseEngine(this.wasm),
      input: (name) => (fitted(name) ? (mechanics.switches.get(name) ?? false) : undefined),
      output: (name, on) => {
        if (fitted(name) && this.#driving) mechanics.outputs[on ? "add" : "delete"](name);
        return fitted(name);
      },
      isOn: (name) => (fitted(name) ? mechanics.outputs.has(name) : undefined),
      spindleDuty: (duty) => {
        if (this.#driving) mechanics.spindleDuty = Math.max(0, Math.min(1, duty));
      },
      handwheel: fitted("handwheel") ? { read: () => mechanics.handwheel - wheelAtStart } : undefined,
      encoder: mechanics.port[PORT.countsPerTurn] > 0 ? encoder : undefined,
      serial: fitted("serial") ? serial.boardEnd(this.#alive) : undefined,
      modbus: fitted("modbus") ? modbus.boardEnd(this.#alive) : undefined,
      get card() {
        return fitted("card") && card.inserted ? cardFiles : undefined;
      },
      pendant: fitted("pendant") ? pendant.boardEnd(this.#alive) : undefined,
    });
  }

  restart(): void {
    this.stop("restarting");
  }

  shutDown(): void {
    if (this.#alive()) this.#around.mechanics.switchOff();
    this.#shutDown = true;
  }

  stop(state: "restarting" | "off"): void {
    this.shutDown();
    if (this.#alive()) this.#around.pendant.goDark();
    if (this.state !== "off") this.state = state;
  }

  /** Ticks up to a time, and returns it; or returns the earlier time at which the engine woke script. */
  tickUntil(timeUs: number): number {
    if (!this.#driving) return timeUs;
    const { mechanics } = this.#around;
    const { port } = mechanics;
    for (let ticks; (ticks = Math.floor((timeUs - port[PORT.lastTickUs]) / port[PORT.tickUs])) > 0;) {
      const inputs = mechanics.sense();
      const stopOn = this.#wakeWaiting ? 0 : PULSE.wake;
      const seen = this.wasm.exports.port_run(ticks, inputs, mechanics.clearance, stopOn);
      if (seen & PULSE.halt) mechanics.halt();
      if (seen & stopOn) {
        this.#wakeWaiting = true;
        this.loop.soon(this.#wake);
        return port[PORT.lastTickUs];
      }
    }
    return timeUs;
  }

  readonly #wake = (): void => {
    this.#wakeWaiting = false;
    this.#hardware?.pulses.onWake?.();
  };

  get #driving(): boolean {
    return this.#hardware !== undefined && !this.#shutDown;
  }

  #filesOn(disk: Disk): Files {
    const around = this.#around;
    const writing = (path: string, bytes: number): number => {
      if (!this.#alive()) return 0;
      if (disk === around.flash && this.#moving()) around.flashWritesInMotion.push(path);
      const written = Math.min(bytes, around.bytesUntilPowerCut);
      around.bytesUntilPowerCut -= written;
      if (written < bytes) {
        around.bytesUntilPowerCut = Infinity;
        this.stop("off");
      }
      return written;
    };
    return disk.boardEnd({ alive: this.#alive, writing });
  }

  #moving(): boolean {
    const ticks = MOVING_US / this.#around.mechanics.port[PORT.tickUs];
    return this.#driving && this.wasm.exports.port_will_step(ticks) !== 0;
  }
}
