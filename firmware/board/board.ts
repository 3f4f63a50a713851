// The one interface to hardware. An ESP32 and the virtual mill each implement it; the rest of the firmware names
// signals by what they do, and never by pin.
import type { ChipName } from "../machine/chips.ts";
import type { Machine, SerialFormat } from "../machine/machine.ts";
import type { WordScanner } from "../program/plain.ts";
import type { Pendant } from "./pendant.ts";

export interface Board {
  /** Undefined on the virtual mill, whose machine file needs no wiring. */
  readonly chip?: ChipName;
  /** A quicker twin of program/plain.ts's, where script runs on XS. */
  readonly scanWords?: WordScanner;
  /** The same, of motion/chord.ts's. */
  readonly growChord?: ChordGrower;
  /** The flash file system. Writing stalls the processor, so never write while an axis moves. */
  readonly files: Files;
  /** The USB port. It works without a machine file, so that a bad one can be replaced. */
  readonly console: SerialPort;
  /** Milliseconds since power-up. */
  nowMs(): number;
  /** Calls `task` from the event loop at this interval, for good. Returning to the event loop feeds the watchdog. */
  every(intervalMs: number, task: () => void): void;
  /** Calls `task` once from the event loop, after whatever is already waiting. */
  soon(task: () => void): void;
  /** Claims the machine's pins, with every output off. Called once; throws an Error that says what is wrong. */
  open(machine: Machine): Hardware;
  /** Stops the step pulses, switches every output off and starts the firmware afresh. */
  restart(): void;
  /** Stops the step pulses and switches every output off, until a restart. */
  shutDown(): void;
}

/** Swings a chord to a further point, writes that into `end` and returns true; or changes nothing. */
export type ChordGrower = (chord: Float64Array, end: Float64Array, x: number, y: number, z: number) => boolean;

export type InputName = "start" | "hold" | "door" | "lock" | `input${number}`;
export type OutputName = "motors" | "spindleOn" | "spindleReverse" | "flood" | "mist" | `output${number}`;

export interface Hardware {
  readonly pulses: PulseEngine;
  /** Debounced, and true when active whatever the wiring's polarity. Undefined when the input is not fitted. */
  input(name: InputName): boolean | undefined;
  /** Returns false when the output is not fitted. */
  output(name: OutputName, on: boolean): boolean;
  /** Whether an output is switched on, without changing it. Undefined when it is not fitted. */
  isOn(name: OutputName): boolean | undefined;
  /** The spindle's speed signal, 0 to 1. */
  spindleDuty(duty: number): void;
  /** Counts since power-up, four a line; absent when not fitted. */
  readonly handwheel?: Counter;
  readonly encoder?: Counter;
  /** RS-232, and RS-485 to a spindle drive; absent when not fitted. */
  readonly serial?: SerialLine;
  readonly modbus?: SerialPort;
  /** The SD card; absent when none is fitted or inserted. */
  readonly card?: Files;
  /** The front panel; absent when not fitted. */
  readonly pendant?: Pendant;
}

export interface Counter {
  read(): number;
}

/** native/pulse.h, function for function. motion/engine.ts knows what the arrays hold. */
export interface PulseEngine {
  configure(settings: Int32Array): void;
  push(segment: Int32Array): number;
  command(command: number, a: number, b: number): number;
  status(into: Int32Array): void;
  /** Called from the event loop after a tick has returned PULSE_WAKE. */
  onWake: (() => void) | undefined;
}

/** Neither call ever waits. */
export interface SerialPort {
  /** Returns how many bytes had arrived and were copied. */
  read(into: Uint8Array): number;
  /** Returns how many bytes there was room for. */
  write(bytes: Uint8Array): number;
}

export interface SerialLine extends SerialPort {
  /** Whether a parity error, a framing error or an overrun has come since the last call. Ask after each read. */
  faulted(): boolean;
  /** Returns false, and changes nothing, until all that was written has left. */
  configure(baud: number, format: SerialFormat): boolean;
}

/**
 * Paths are relative, with "/" between folders, and folders are made as needed. A failure throws a FileError.
 * A power cut may keep any first part of what was written since a file was opened; once `close` returns, all is kept.
 */
export interface Files {
  /** Undefined when there is no such file. */
  open(path: string): FileReader | undefined;
  /** Makes the file empty, or with `append` goes on at its end. */
  create(path: string, append?: boolean): FileWriter;
  /** Fails when `to` exists, as on an SD card. A power cut leaves the file under one name or the other. */
  rename(from: string, to: string): void;
  /** Does nothing when there is no such file. */
  remove(path: string): void;
  /** The names of a folder's files; none when there is no such folder. */
  list(folder: string): Iterable<string>;
}

export interface FileReader {
  readonly size: number;
  read(into: Uint8Array, offset: number): number;
  close(): void;
}

export interface FileWriter {
  write(bytes: Uint8Array): void;
  close(): void;
}

export class FileError extends Error {
  constructor(
    message: string,
    readonly reason: "full" | "failed",
  ) {
    super(message);
  }

  /** A board's boot module and the firmware are bundled apart, so each has a copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && "reason" in value && (value.reason === "full" || value.reason === "failed");
  }
}
