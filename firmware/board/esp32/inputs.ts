// Switches and counters. The tick reads what must act at once; script reads the rest, debounced.
import { pinName, type Pin } from "../../machine/pin.ts";
import type { Quadrature, Wiring } from "../../machine/wiring.ts";
import type { Counter, Hardware } from "../board.ts";
import { claiming, openInput } from "./pins.ts";
import { COUNTER_ENCODER, COUNTER_HANDWHEEL, type Sdk } from "./sdk.ts";

// As in native/pulse.h.
const PROBE = 1 << 8;
const TOOL_SETTER = 1 << 9;
const EMERGENCY = 1 << 10;
const HOLD = 1 << 11;
const DOOR = 1 << 12;

/** An internal pull-up of 45 kΩ takes this long to charge a filter of 100 nF past the threshold. */
const SETTLE_MS = 10;

class Debounced {
  active = false;
  private readonly read: () => boolean;
  private timer: object | undefined;

  constructor({ Timer }: Sdk, open: (onEdge: () => void) => () => boolean, steadyMs: number) {
    this.read = open(() => {
      if (this.timer) Timer.clear(this.timer);
      this.timer = Timer.set(() => this.settle(), steadyMs);
    });
  }

  settle(): void {
    this.timer = undefined;
    this.active = this.read();
  }
}

export function openInputs(sdk: Sdk, wiring: Wiring): Pick<Hardware, "input" | "handwheel" | "encoder"> {
  const buttons = new Map<string, Debounced>();

  function watch(pin: Pin | undefined, bit: number, name?: string): void {
    if (!pin) return;
    if (name) buttons.set(name, new Debounced(sdk, (onEdge) => openInput(sdk, pin, onEdge), wiring.debounceMs));
    else openInput(sdk, pin);
    if (bit) claiming(pinName(pin), () => sdk.port.watchInput(pin.number, pin.inverted, bit));
  }

  wiring.motors.forEach((motor, index) => {
    for (const pin of [motor?.limit, motor?.limitMin, motor?.limitMax]) watch(pin, 1 << index);
  });
  watch(wiring.probe, PROBE);
  watch(wiring.toolSetter, TOOL_SETTER);
  watch(wiring.emergencyStop, EMERGENCY);
  watch(wiring.hold, HOLD, "hold");
  watch(wiring.door, DOOR, "door");
  watch(wiring.start, 0, "start");
  watch(wiring.lock, 0, "lock");
  for (const [number, pin] of Object.entries(wiring.inputs)) watch(pin, 0, `input${number}`);
  const encoder = wiring.encoder && openCounter(sdk, COUNTER_ENCODER, wiring.encoder, "the encoder");
  const handwheel = wiring.handwheel && openCounter(sdk, COUNTER_HANDWHEEL, wiring.handwheel, "the handwheel");

  sdk.Timer.delay(SETTLE_MS);
  for (const button of buttons.values()) button.settle();
  return { input: (name) => buttons.get(name)?.active, encoder, handwheel };
}

function openCounter(sdk: Sdk, counter: number, { a, b }: Quadrature, what: string): Counter {
  const { port } = sdk;
  openInput(sdk, a);
  openInput(sdk, b);
  // Inverting one line of the two reverses the count, and so does swapping them.
  const [first, second] = a.inverted === b.inverted ? [a, b] : [b, a];
  claiming(what, () => port.openCounter(counter, first.number, second.number));
  let total = 0;
  // C's count has 32 bits, which a spindle fills within a day.
  return { read: () => (total += (port.count(counter) - total) | 0) };
}
