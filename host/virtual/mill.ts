// The virtual mill: a board, the firmware on it and the machine behind its pins, on a clock that the host advances.
import { readFileSync } from "node:fs";
import type { Board } from "../../firmware/board/board.ts";
import type { Machine } from "../../firmware/machine/machine.ts";
import { describeProblem } from "../../firmware/machine/problem.ts";
import { readMachine } from "../../firmware/machine/read.ts";
import { VirtualBoard, type Part, type Surroundings } from "./board.ts";
import { FirmwareCrash } from "./crash.ts";
import { Disk } from "./disk.ts";
import { Mechanics } from "./mechanics.ts";
import { VirtualPendant } from "./pendant.ts";
import { Pipe } from "./pipe.ts";
import { Processor } from "./processor.ts";
import { Sampler, type SampleListener } from "./sampler.ts";
import { built, Wasm } from "./wasm.ts";
import { startOnXs } from "./xs.ts";

export interface MillOptions {
  /** A `main` to run on Node, or the source of a module to run on XS. By default, the built firmware on XS. */
  readonly firmware?: string | ((board: Board) => void);
  /** Everything is fitted but these, and an encoder only if the machine has one. */
  readonly without?: readonly Part[];
  /** The size of each buffer of each serial port. */
  readonly pipeBytes?: number;
  /** Has XS collect its garbage after each turn and at each call to the board, for `peakHeapBytes`. Slow. */
  readonly measureHeap?: boolean;
  /** Another build of the WebAssembly module. */
  readonly wasmPath?: string;
}

/** As on a board: a turn of script may last no longer. */
const WATCHDOG_US = 3_000_000;

export class VirtualMill implements Surroundings {
  readonly machine: Machine;
  readonly mechanics: Mechanics;
  /** What script's work costs on XS. */
  readonly processor = new Processor();
  readonly flash = new Disk(1 << 20);
  readonly card = new Disk(1 << 30);
  readonly console: Pipe;
  readonly serial: Pipe;
  readonly modbus: Pipe;
  readonly pendant: VirtualPendant;
  readonly without: readonly Part[];
  /** The path of each change to flash that was made while a motor was moving. */
  readonly flashWritesInMotion: string[] = [];
  /** Set it to cut the power in the write that goes past this many more bytes, on either disk. */
  bytesUntilPowerCut = Infinity;

  readonly #options: MillOptions;
  #board: VirtualBoard | undefined;
  #sampler: Sampler | undefined;
  #nowUs = 0;
  /** Infinity between turns, when only a test can call the board. */
  #turnStartUs = Infinity;

  /** `machineData` is what a machine file holds. The mill is made with its power off, so that files can go in first. */
  constructor(machineData: unknown, options: MillOptions = {}) {
    const { machine, errors } = readMachine(machineData);
    if (!machine) throw new Error(errors.map(describeProblem).join("\n"));
    const { pipeBytes = 4096, without = [] } = options;
    this.machine = machine;
    this.mechanics = new Mechanics(machine);
    this.flash.put("machine.json", JSON.stringify(machineData));
    this.console = new Pipe(pipeBytes);
    this.serial = new Pipe(pipeBytes);
    this.modbus = new Pipe(pipeBytes);
    this.pendant = new VirtualPendant(this, machine.wiring?.display?.clockMhz);
    this.without = without;
    this.#options = options;
  }

  /** Since the mill was made. */
  get nowUs(): number {
    return this.#nowUs;
  }

  get nowMs(): number {
    return this.#nowUs / 1000;
  }

  /** False before `powerOn`, and after a power cut or a crash. */
  get running(): boolean {
    return this.#board !== undefined && this.#board.state !== "off";
  }

  /** The most live data that XS has held above the loaded code since it started. Needs `measureHeap`. */
  get peakHeapBytes(): number {
    if (!this.#options.measureHeap) throw new Error("peakHeapBytes needs the measureHeap option");
    return this.#board?.wasm.exports.heap_peak() ?? 0;
  }

  /** Starts the firmware afresh and runs its `main`. The Board is the one that firmware on Node is given. */
  powerOn(): Board {
    this.cutPower();
    const { firmware = readFileSync(built("firmware.js"), "utf8"), measureHeap, wasmPath } = this.#options;
    const wasm = new Wasm(wasmPath);
    const board = (this.#board = new VirtualBoard(this, wasm));
    const spend = (bytecodes: number, collectedBytes: number): void =>
      this.block(this.processor.charge(bytecodes, collectedBytes));
    if (measureHeap) wasm.exports.heap_measure();
    this.#turn(board, () => (typeof firmware === "string" ? startOnXs(board, wasm, firmware, spend) : firmware(board)));
    return board;
  }

  cutPower(): void {
    this.#board?.stop("off");
  }

  /** Keeps script from running for a time while the ticks go on, as a stuck loop or a long collection does. */
  stallScript(ms: number): void {
    this.#board?.loop.stallUntil(this.#nowUs + Math.round(ms * 1000));
  }

  /** From now on, gives `listener` the motors' steps at each whole millisecond, by the end of each `advance`. */
  sample(listener: SampleListener | undefined): void {
    this.#sampler?.flush();
    this.#sampler = listener && new Sampler(listener);
  }

  /** Lets time pass. Throws a FirmwareCrash if the firmware dies. */
  advance(ms: number): void {
    this.advanceUntil(() => false, ms);
  }

  /** The same, but asks `done` after each turn and each millisecond, and returns true as soon as it says so. */
  advanceUntil(done: () => boolean, limitMs: number): boolean {
    const endUs = this.#nowUs + Math.round(limitMs * 1000);
    try {
      while (!done()) {
        if (this.#nowUs >= endUs) return false;
        this.#step(endUs);
      }
      return true;
    } finally {
      this.#sampler?.flush();
    }
  }

  /** Runs one turn of script if one is due, and otherwise ticks up to the next turn or the next millisecond. */
  #step(endUs: number): void {
    if (this.#board?.state === "restarting") {
      this.powerOn();
      // Firmware that restarts at once must still let time pass.
      return this.#tick(undefined, endUs);
    }
    const board = this.running ? this.#board : undefined;
    const task = board?.loop.take(this.#nowUs);
    if (board && task) this.#turn(board, task);
    else this.#tick(board, Math.min(endUs, board?.loop.nextUs() ?? Infinity));
  }

  #tick(board: VirtualBoard | undefined, untilUs: number): void {
    const fromUs = this.#nowUs;
    const nextMsUs = (Math.floor(fromUs / 1000) + 1) * 1000;
    const toUs = Math.min(untilUs, nextMsUs);
    if (fromUs === nextMsUs - 1000) this.mechanics.spin(fromUs, 1000);
    this.#nowUs = board ? board.tickUntil(toUs) : toUs;
    if (this.#nowUs === nextMsUs) this.#sampler?.add(nextMsUs / 1000, this.mechanics.port);
  }

  /** Ticks on in the middle of a turn, for the time that script has just taken. */
  block(us: number): void {
    const untilUs = this.#nowUs + us;
    while (this.#nowUs < untilUs) this.#tick(this.running ? this.#board : undefined, untilUs);
    if (this.#nowUs - this.#turnStartUs > WATCHDOG_US) throw new FirmwareCrash("watchdog", "");
  }

  #turn(board: VirtualBoard, task: () => void): void {
    this.#turnStartUs = this.#nowUs;
    try {
      task();
    } catch (error) {
      // Once the power has gone, script that runs on to the end of its turn is only a ghost.
      if (board.state === "running") {
        board.stop("off");
        throw error instanceof FirmwareCrash ? error : new FirmwareCrash("exception", String(error), { cause: error });
      }
    } finally {
      this.#turnStartUs = Infinity;
      this.console.deliver();
      this.serial.deliver();
      this.modbus.deliver();
    }
  }
}
