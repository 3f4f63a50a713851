// A virtual mill that keeps real time, or a multiple of it: its flash in a folder, and its serial port on TCP.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BANNER } from "../../firmware/link/grbl/reports.ts";
import type { VirtualMill } from "./mill.ts";
import { Operator } from "./operator.ts";

const SLICE_MS = 4;
/** A computer that falls further behind than this lets the machine's clock slip. */
const MOST_CATCH_UP_MS = 50;
/** Virtual time between two looks at the speed. */
const STEP_MS = 20;
/** Real time after which the ports and the page get their turn. */
const BUSY_MS = 20;
const START_MS = 5000;

export class LiveMill {
  readonly operator: Operator;
  /** Called after each slice of time. */
  readonly onSlice: (() => void)[] = [];
  /** How many times faster than real time the mill is to go just now. */
  speed = (): number => 1;
  #started = false;
  #powerWasCut = false;

  constructor(readonly mill: VirtualMill) {
    this.operator = new Operator(mill);
    this.operator.onEvent = ({ event }) => void (this.#started ||= event === "started");
  }

  /** Loads the folder into flash, but for the paths that have been `given`, and writes each change back. */
  mirror(folder: string, given: readonly string[]): void {
    const saved = new Map<string, Buffer>();
    const disks = [
      [this.mill.flash, folder],
      [this.mill.card, join(folder, "card")],
    ] as const;
    for (const [disk, root] of disks) {
      const listed = (part: string): string[] =>
        existsSync(join(root, part)) ? readdirSync(join(root, part)).map((name) => `${part}/${name}`) : [];
      for (const path of [...listed("programs"), ...listed("records"), "machine.json"]) {
        const file = join(root, path);
        if (given.includes(path) || !statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
        saved.set(file, readFileSync(file));
        disk.put(path, saved.get(file)!);
      }
    }
    let changes = -1;
    const save = (): void => {
      const now = this.mill.flash.changes + this.mill.card.changes;
      if (changes === now) return;
      changes = now;
      const gone = new Set(saved.keys());
      for (const [disk, root] of disks) {
        for (const path of disk.paths().filter((each) => !/(~new|^transfer\.tmp)$/.test(each))) {
          const [file, bytes] = [join(root, path), disk.get(path)!];
          gone.delete(file);
          if (saved.get(file)?.equals(bytes)) continue;
          mkdirSync(dirname(file), { recursive: true });
          writeFileSync(`${file}~new`, bytes);
          renameSync(`${file}~new`, file);
          saved.set(file, bytes);
        }
      }
      for (const file of gone) if (saved.delete(file)) rmSync(file, { force: true });
    };
    save();
    // Ahead of the serial port, so that a file is in the folder before the sender hears that it is stored.
    this.onSlice.unshift(save);
  }

  /** On loopback only. Like a cable, it has one far end: a new connection takes over. */
  async listen(port: number): Promise<Server> {
    const { serial, machine } = this.mill;
    let client: Socket | undefined;
    const unsent: Buffer[] = [];
    this.onSlice.push(() => {
      const bytes = client?.writableNeedDrain ? undefined : serial.read();
      if (bytes?.length && client?.writable) client.write(bytes);
      while (unsent.length > 0 && (unsent[0] = unsent[0].subarray(serial.write(unsent[0]))).length === 0)
        unsent.shift();
      if (unsent.length === 0) client?.resume();
    });
    const server = createServer({ noDelay: true }, (socket) => {
      client?.destroy();
      client = socket;
      socket.on("error", () => socket.destroy());
      socket.on("data", (bytes: Buffer) => {
        unsent.push(bytes);
        socket.pause();
      });
      // Opening the port resets a Grbl board, and senders wait for what it then prints.
      if (machine.serial.protocol === "grbl") socket.write(BANNER);
    });
    await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
    return server.on("close", () => client?.destroy());
  }

  /** After this start, and after a restart, the machine counts as homed where its carriages stand. */
  powerOn(): void {
    this.mill.powerOn();
    this.mill.advanceUntil(() => this.#started, START_MS);
    this.advance(STEP_MS);
  }

  /** After a power cut nobody vouches for the position, so the operator must home. */
  switchPower(on: boolean): void {
    this.#powerWasCut = true;
    if (on) this.mill.powerOn();
    else this.mill.cutPower();
  }

  async run(signal: AbortSignal): Promise<void> {
    for (let lastMs = performance.now(); !signal.aborted; await sleep(SLICE_MS)) {
      const nowMs = performance.now();
      let owedMs = Math.min(nowMs - lastMs, MOST_CATCH_UP_MS);
      lastMs = nowMs;
      while (owedMs > 0.001 && performance.now() - nowMs < BUSY_MS) {
        const speed = this.speed();
        const fromMs = this.mill.nowMs;
        this.advance(Math.min(owedMs * speed, STEP_MS));
        owedMs -= (this.mill.nowMs - fromMs) / speed;
      }
    }
  }

  /** One slice of virtual time. */
  advance(ms: number): void {
    const { mill, operator } = this;
    mill.advance(ms);
    if (this.#started && this.#powerWasCut) this.#started = this.#powerWasCut = false;
    if (this.#started) {
      this.#started = false;
      const { problems } = operator.request<{ problems: string[] }>({ do: "hello" });
      const axes =
        problems.length === 0 && operator.status().state === "idle" ? Object.keys(operator.status().position) : [];
      const position = Object.fromEntries(axes.map((name) => [name, mill.mechanics.position("XYZABC".indexOf(name))]));
      if (axes.length > 0) operator.request({ do: "trust", position });
    }
    for (const task of this.onSlice) task();
  }
}
