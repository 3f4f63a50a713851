// From the keypad's presses to keys: SHIFT lasts for one key, and a cursor key repeats while it is held.
import { KEYS, SHIFTED_KEYS, type Key, type Keypad } from "../board/pendant.ts";

const FIRST_REPEAT_MS = 450;
const REPEAT_MS = 80;
const REPEATING: readonly Key[] = ["UP", "DOWN", "LEFT", "RIGHT", "PGUP", "PGDN"];

export class Keyboard {
  /** The number of the last key, until it is let go; then -1. */
  down = -1;
  shifted = false;
  /** Whether the last key came from holding, and not from a press. */
  repeated = false;
  private key: Key = "SHIFT";
  private repeatMs = 0;

  constructor(private readonly keypad: Keypad) {}

  next(nowMs: number): Key | undefined {
    const number = this.keypad.take();
    if (number >= 0) {
      const key = (this.key = (this.shifted ? SHIFTED_KEYS : KEYS)[number]);
      this.shifted = key === "SHIFT" && !this.shifted;
      this.down = number;
      this.repeated = false;
      this.repeatMs = nowMs + FIRST_REPEAT_MS;
      return key;
    }
    if (this.down < 0) return undefined;
    if (this.keypad.held() !== this.down) this.down = -1;
    if (this.down < 0 || nowMs < this.repeatMs || !REPEATING.includes(this.key)) return undefined;
    this.repeated = true;
    this.repeatMs = nowMs + REPEAT_MS;
    return this.key;
  }
}
