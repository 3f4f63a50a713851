// Loads the WebAssembly module that holds XS, the pulse engine and its virtual port.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Node's types leave WebAssembly to the DOM's library, which the host otherwise has no use for. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** The functions marked EXPORT in firmware/native/virtual, and those of pulse.h. Pointers are numbers. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  _initialize(): void;
  malloc(bytes: number): number;
  pulse_configure(settings: number): void;
  pulse_push(segment: number): number;
  pulse_command(command: number, a: number, b: number): number;
  pulse_status(status: number): void;
  port_words(array: number): number;
  port_state(): number;
  port_run(ticks: number, inputs: number, clearance: number, stopOn: number): number;
  port_will_step(ticks: number): number;
  script_start(bootSource: number, firmwareSource: number): void;
  script_turn(task: number): void;
  heap_measure(): void;
  heap_peak(): number;
}

/** The functions marked IMPORT. */
export interface Imports {
  call(values: number, count: number): void;
  crash(cause: number, detail: number): never;
  spend(bytecodes: number, collectedBytes: number): void;
}

/** The path of one of the files that the build leaves in dist/. */
export function built(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

const NOT_SUPPORTED = 52;
const modules = new Map<string, object>();

export class Wasm {
  readonly exports: Exports;
  /** Set by whoever starts XS; nothing else calls the host. */
  host: Imports | undefined;
  #bytes = Buffer.alloc(0);

  constructor(path = built("mill.wasm")) {
    if (!modules.has(path)) modules.set(path, new WebAssembly.Module(readFileSync(path)));
    const host: Imports = {
      call: (values, count) => this.host!.call(values, count),
      spend: (bytecodes, collectedBytes) => this.host!.spend(bytecodes, collectedBytes),
      crash: (cause, detail) => this.host!.crash(cause, detail),
    };
    // The C library links in system calls for files, the date and the like. The board has none of them.
    const system = new Proxy({}, { get: (_, name) => (name === "clock_time_get" ? clock : () => NOT_SUPPORTED) });
    const clock = (_id: number, _precision: bigint, time: number): number => (this.bytes.fill(0, time, time + 8), 0);
    this.exports = new WebAssembly.Instance(modules.get(path)!, { host, wasi_snapshot_preview1: system }).exports;
    this.exports._initialize();
  }

  /** The module's memory. A view of it goes empty when it grows, so keep none across a call. */
  get bytes(): Buffer {
    if (this.#bytes.length === 0) this.#bytes = Buffer.from(this.exports.memory.buffer);
    return this.#bytes;
  }

  /** Copies text to memory from malloc, as a C string. */
  newString(text: string): number {
    const length = Buffer.byteLength(text);
    const address = this.exports.malloc(length + 1);
    this.bytes.write(text, address);
    this.bytes[address + length] = 0;
    return address;
  }

  string(address: number): string {
    return this.bytes.toString("utf8", address, this.bytes.indexOf(0, address));
  }
}
