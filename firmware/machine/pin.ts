// A pin, and the short text that names it: "gpio17 inverted pullup", or "q3" for a bit of the shift registers.

export interface Pin {
  /** Whether `number` is a bit of the shift-register chain, and not a GPIO. */
  readonly shifted: boolean;
  readonly number: number;
  /** Active when low. */
  readonly inverted: boolean;
  readonly pull: "up" | "down" | undefined;
}

/** A "signal" is an output that a peripheral drives, or that a bus must change at once: no shift register can. */
export type PinRole = "input" | "output" | "signal";

export const SHIFT_BITS = 32;
export const PIN_PATTERN = "^(gpio|GPIO|q|Q)(\\d{1,2})( +inverted)?(?: +pull(up|down))?( +inverted)?$";

export function parsePin(text: string): Pin | undefined {
  const match = new RegExp(PIN_PATTERN).exec(text);
  if (!match || (match[3] && match[5])) return undefined;
  const pull = match[4] as Pin["pull"];
  return { shifted: match[1].length === 1, number: Number(match[2]), inverted: !!(match[3] ?? match[5]), pull };
}

export function pinName(pin: Pin): string {
  return `${pin.shifted ? "q" : "gpio"}${pin.number}`;
}
