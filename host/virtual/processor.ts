// What script's work would cost on an ESP32. The benchmark fits these figures to counted instructions, and checks them.

/** 240 MHz, at an assumed 1.6 cycles an instruction. */
export const INSTRUCTIONS_PER_SECOND = 150e6;
const INSTRUCTIONS_PER_BYTECODE = 62;
/**
 * For each byte of the slot heap, in one garbage collection. That takes about 5, but the virtual mill's tight heap is
 * collected some ten times as often as a board's.
 */
const INSTRUCTIONS_PER_COLLECTED_BYTE = 0.5;

export class Processor {
  /** Lower it to slow the chip down. */
  instructionsPerSecond = INSTRUCTIONS_PER_SECOND;
  /** Charged so far. */
  instructions = 0;
  #owedUs = 0;

  /** Returns the whole microseconds that are now due. */
  charge(bytecodes: number, collectedBytes: number): number {
    const instructions = bytecodes * INSTRUCTIONS_PER_BYTECODE + collectedBytes * INSTRUCTIONS_PER_COLLECTED_BYTE;
    const us = this.#owedUs + (1e6 * instructions) / this.instructionsPerSecond;
    this.instructions += instructions;
    this.#owedUs = us % 1;
    return Math.floor(us);
  }
}
