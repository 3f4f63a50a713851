// The key matrix. native/esp32/keys.c scans it, and knows crossings where the panel knows keys.
import { pinName } from "../../machine/pin.ts";
import type { Wiring } from "../../machine/wiring.ts";
import { keyAt } from "../matrix.ts";
import type { Keypad } from "../pendant.ts";
import { claiming, openInput } from "./pins.ts";
import { KEY_COLUMNS, portPin, ROLE_ROW, type Sdk } from "./sdk.ts";

/** Before the port starts. Nothing is down until `keys.start`, nor ever without a matrix. */
export function openKeypad(sdk: Sdk, { rows, columns }: Wiring["keypad"] = { rows: [], columns: [] }): Keypad {
  const { port, keys } = sdk;
  for (const pin of rows) claiming(pinName(pin), () => port.claimOutput(portPin(pin), pin.inverted, ROLE_ROW));
  for (const pin of columns) {
    openInput(sdk, pin);
    claiming(pinName(pin), () => keys.watchColumn(pin.number, pin.inverted));
  }
  const keyOf = (crossing: number): number =>
    crossing < 0 ? -1 : keyAt(Math.floor(crossing / KEY_COLUMNS), crossing % KEY_COLUMNS, columns.length);
  return {
    take() {
      for (let crossing; (crossing = keys.take()) >= 0;) if (keyOf(crossing) >= 0) return keyOf(crossing);
      return -1;
    },
    held: () => keyOf(keys.held()),
  };
}
