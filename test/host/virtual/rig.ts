// Virtual mills with the stand-in engine, for tests of the mill itself.
import { readFileSync } from "node:fs";
import { VirtualMill } from "../../../host/virtual/mill.ts";
import { buildWasm, nativeSources } from "../../../scripts/wasm.ts";

const sources = Object.entries(nativeSources()).filter(([path]) => !/native\/pulse[^/]*\.c$/.test(path));
const engine = readFileSync(new URL("replay-engine.c", import.meta.url));
const wasmPath = await buildWasm({ ...Object.fromEntries(sources), "firmware/native/pulse.c": engine });

const header = readFileSync(new URL("../../../firmware/native/pulse.h", import.meta.url), "utf8");
const words = (name) => Number(new RegExp(`PULSE_${name}_WORDS (\\d+)`).exec(header)[1]);
export const WORDS = { settings: words("SETTINGS"), segment: words("SEGMENT"), status: words("STATUS") };

const axis = { stepsPerUnit: 100, min: -100, max: 100 };
export const MACHINE = {
  axes: { X: axis, Y: axis, Z: axis },
  spindle: { spinUp: 2, spinDown: 2, encoderCounts: 4096, maxRpm: 6000 },
};

export function newMill(options = {}, machine = MACHINE) {
  return new VirtualMill(machine, { wasmPath, firmware: () => {}, ...options });
}

function filled(length, ...first) {
  const array = new Int32Array(length);
  array.set(first);
  return array;
}

/** A mill that is switched on and open, with the test as its firmware. */
export function bench(options = {}, machine = MACHINE) {
  const mill = newMill(options, machine);
  const board = mill.powerOn();
  const hardware = board.open(mill.machine);
  const { pulses } = hardware;
  const push = (...segment) => pulses.push(filled(WORDS.segment, ...segment));
  const status = () => {
    const into = new Int32Array(WORDS.status);
    pulses.status(into);
    return { queued: into[0], inputs: into[1], encoder: into[2] };
  };
  /** Steps a motor every other tick, until the steps are done or one of the inputs in `stopOn` is active. */
  const move = (motor, steps, stopOn = 0) => {
    pulses.configure(filled(WORDS.settings, stopOn));
    push((1 << motor) | (steps < 0 ? 256 << motor : 0), 2, Math.abs(steps));
    mill.advanceUntil(() => status().queued === 0, 60_000);
  };
  return { mill, mechanics: mill.mechanics, board, hardware, push, status, move };
}

/** A mill whose `main` on XS is this body, with `say` to write a line to the console. */
export function onXs(body, { top = "", ...options } = {}) {
  const firmware = `${top}
    export default function main(board) {
      const say = (text) => board.console.write(new Uint8Array(ArrayBuffer.fromString(text + "\\n")));
      const open = () => board.open({ stepping: { tickUs: 10 } });
      ${body}
    }`;
  const mill = newMill({ firmware, ...options });
  return { mill, lines: () => mill.console.read().toString().split("\n").slice(0, -1) };
}
