// The host's side of firmware/native/virtual/port.c: the pulse engine, its clock and the motors that it turns.
import type { PulseEngine } from "../../firmware/board/board.ts";
import { MOTOR_COUNT } from "../../firmware/machine/machine.ts";
import type { Wasm } from "./wasm.ts";

// From pulse.h.
export const PULSE = {
  wake: 1 << 16,
  halt: 1 << 17,
  probe: 1 << 8,
  toolSetter: 1 << 9,
  emergency: 1 << 10,
  hold: 1 << 11,
  door: 1 << 12,
} as const;

/** Where each field of the port's state starts. The first five have an entry for each motor. */
export const PORT = {
  steps: 0,
  carriage: MOTOR_COUNT,
  backlash: 2 * MOTOR_COUNT,
  lowest: 3 * MOTOR_COUNT,
  highest: 4 * MOTOR_COUNT,
  tickUs: 5 * MOTOR_COUNT,
  directionSetupUs: 5 * MOTOR_COUNT + 1,
  lastTickUs: 5 * MOTOR_COUNT + 2,
  lastStepUs: 5 * MOTOR_COUNT + 3,
  directionViolations: 5 * MOTOR_COUNT + 4,
  turns: 5 * MOTOR_COUNT + 5,
  turnsPerTick: 5 * MOTOR_COUNT + 6,
  countsPerTurn: 5 * MOTOR_COUNT + 7,
  length: 5 * MOTOR_COUNT + 8,
} as const;

export function portState(wasm: Wasm): Float64Array {
  return new Float64Array(wasm.bytes.buffer, wasm.exports.port_state(), PORT.length);
}

/** The engine for firmware that runs on Node. It checks its arrays as binding.c does. */
export function pulseEngine(wasm: Wasm): PulseEngine {
  const { exports } = wasm;
  const lengths = [0, 1, 2].map((array) => exports.port_words(array));
  const [settingsWords, segmentWords, statusWords] = lengths;
  const address = exports.malloc(4 * Math.max(...lengths));
  let scratch: Int32Array = new Int32Array(0);

  function checked(array: Int32Array, words: number): Int32Array {
    if (!(array instanceof Int32Array)) throw new TypeError("the pulse engine takes an Int32Array");
    if (array.length !== words) throw new RangeError(`the pulse engine takes ${words} words here`);
    if (scratch.length === 0) scratch = new Int32Array(wasm.bytes.buffer, address, Math.max(...lengths));
    return scratch;
  }

  return {
    configure(settings) {
      checked(settings, settingsWords).set(settings);
      exports.pulse_configure(address);
    },
    push(segment) {
      checked(segment, segmentWords).set(segment);
      return exports.pulse_push(address);
    },
    command: (command, a, b) => exports.pulse_command(command, a, b),
    status(into) {
      const words = checked(into, statusWords);
      exports.pulse_status(address);
      for (let i = 0; i < statusWords; i++) into[i] = words[i];
    },
    onWake: undefined,
  };
}
