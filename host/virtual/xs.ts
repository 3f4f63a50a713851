// Starts a firmware bundle on XS, and answers the calls that firmware/board/virtual makes to the simulated board.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { FileError } from "../../firmware/board/board.ts";
import type { Display, Pendant } from "../../firmware/board/pendant.ts";
import { SOON, WAKE } from "../../firmware/board/virtual/tasks.ts";
import type { VirtualBoard } from "./board.ts";
import { FirmwareCrash } from "./crash.ts";
import { BOX } from "./glyphs.ts";
import { built, type Imports, type Wasm } from "./wasm.ts";

// A Value in bridge.c is three doubles: a kind, a number or length, and an address.
const [UNDEFINED, NUMBER, BOOLEAN, STRING, BYTES, THROWN] = [0, 1, 2, 3, 4, 5];
const VALUE_BYTES = 24;

/** XS's UTF-8 also holds a zero, as two bytes, and lone surrogates. */
function decode(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return text;
  return bytes.toString("latin1").replace(/[\xc0-\xff][\x80-\xbf]+/g, (sequence) => {
    const [lead, ...rest] = Buffer.from(sequence, "latin1");
    return String.fromCodePoint(rest.reduce((code, byte) => (code << 6) | (byte & 0x3f), lead & (0x3f >> rest.length)));
  });
}

/** To XS a character beyond U+FFFF has a length of one, so it takes one cell. */
function withWholeCharacters({ display, keypad }: Pendant): Pendant {
  const text: Display["text"] = (x, y, string, font, ink, paper) =>
    display.text(x, y, string.replace(/[^\0-\uffff]/gu, BOX), font, ink, paper);
  return { display: { ...display, text }, keypad };
}

function readValue(wasm: Wasm, at: number): unknown {
  const { bytes } = wasm;
  const kind = bytes.readDoubleLE(at);
  const number = bytes.readDoubleLE(at + 8);
  const address = bytes.readDoubleLE(at + 16);
  if (kind === STRING) return decode(bytes.subarray(address, address + number));
  if (kind === BYTES) return new Uint8Array(bytes.buffer, address, number);
  return kind === UNDEFINED ? undefined : kind === BOOLEAN ? number !== 0 : number;
}

function writeValue(wasm: Wasm, at: number, value: unknown, textKind = STRING): void {
  if (typeof value === "string") {
    const address = wasm.newString(value);
    wasm.bytes.writeDoubleLE(textKind, at);
    wasm.bytes.writeDoubleLE(address, at + 16);
  } else {
    wasm.bytes.writeDoubleLE(value === undefined ? UNDEFINED : typeof value === "boolean" ? BOOLEAN : NUMBER, at);
    wasm.bytes.writeDoubleLE(Number(value), at + 8);
  }
}

/**
 * XS's interpreter is one huge function. V8 takes half a second to optimise it, to no gain, and Node cannot exit until
 * it has. Functions that are first called inside `work` stay as first compiled; the ticks come later, and are optimised.
 */
function withoutOptimising(work: () => void): void {
  setFlagsFromString("--wasm-tier-up-filter=0");
  try {
    work();
  } finally {
    setFlagsFromString("--wasm-tier-up-filter=-1");
  }
}

/** `firmware` is the source of an ES module with no imports, whose default export is `main`. */
export function startOnXs(board: VirtualBoard, wasm: Wasm, firmware: string, spend: Imports["spend"]): void {
  const turn = (task: number) => (): void => wasm.exports.script_turn(task);
  const soon = turn(SOON);
  // Functions and records cannot cross, so the calls that take them differ from the Board's.
  const root = {
    files: board.files,
    console: board.console,
    nowMs: () => board.nowMs(),
    every: (intervalMs: number, task: number) => board.every(intervalMs, turn(task)),
    soon: () => board.soon(soon),
    open(tickUs: number) {
      const hardware = board.open({ stepping: { tickUs } });
      hardware.pulses.onWake = turn(WAKE);
      return { ...hardware, pendant: hardware.pendant && withWholeCharacters(hardware.pendant) };
    },
    restart: () => board.restart(),
    shutDown: () => board.shutDown(),
  };
  const objects = new Map<number, object>([[0, root]]);
  let handles = 0;

  function call(handle: number, name: string, values: unknown[]): unknown {
    const object = objects.get(handle);
    if (name === "close") objects.delete(handle);
    else if (!object) throw new FileError("the file is closed", "failed");
    const member: unknown = object && Reflect.get(object, name);
    const result: unknown = typeof member === "function" ? member.apply(object, values) : member;
    if (typeof result !== "object" || !result) return result;
    objects.set(++handles, result);
    return handles;
  }

  wasm.host = {
    call(at, count) {
      const values = [];
      for (let i = 2; i < count; i++) values.push(readValue(wasm, at + i * VALUE_BYTES));
      try {
        writeValue(wasm, at, call(readValue(wasm, at) as number, readValue(wasm, at + VALUE_BYTES) as string, values));
      } catch (error) {
        if (error instanceof FirmwareCrash) throw error;
        writeValue(wasm, at, `${error instanceof FileError ? error.reason : ""}:${(error as Error).message}`, THROWN);
      }
    },
    spend,
    crash(reason, detail) {
      throw new FirmwareCrash(wasm.string(reason) as FirmwareCrash["reason"], wasm.string(detail));
    },
  };
  const boot = readFileSync(built("virtual-boot.js"), "utf8");
  withoutOptimising(() => wasm.exports.script_start(wasm.newString(boot), wasm.newString(firmware)));
}
