// Collects each motor's position once a millisecond, and hands the rows on in batches.
import { MOTOR_COUNT } from "../../firmware/machine/machine.ts";
import { PORT } from "./port.ts";

/** `steps` holds MOTOR_COUNT numbers a row, and is written over once this returns. */
export type SampleListener = (firstMs: number, steps: Int32Array) => void;

const BATCH_ROWS = 4096;

export class Sampler {
  readonly #batch = new Int32Array(BATCH_ROWS * MOTOR_COUNT);
  #length = 0;
  #firstMs = 0;

  constructor(readonly listener: SampleListener) {}

  add(nowMs: number, port: Float64Array): void {
    if (this.#length === 0) this.#firstMs = nowMs;
    for (let motor = 0; motor < MOTOR_COUNT; motor++) this.#batch[this.#length++] = port[PORT.steps + motor];
    if (this.#length === this.#batch.length) this.flush();
  }

  flush(): void {
    const steps = this.#batch.subarray(0, this.#length);
    this.#length = 0;
    if (steps.length > 0) this.listener(this.#firstMs, steps);
  }
}
