// Claims pins, and says which one it was when that fails.
import { pinName, type Pin } from "../../machine/pin.ts";
import type { Wiring } from "../../machine/wiring.ts";
import { NO_PIN, type Sdk } from "./sdk.ts";

export function claiming<Result>(what: string, claim: () => Result): Result {
  try {
    return claim();
  } catch (error) {
    throw new Error(`Cannot set up ${what}: ${(error as Error).message}. Check the machine file's wiring.`);
  }
}

/** Returns a function that tells whether the input is active. */
export function openInput({ Digital, port }: Sdk, pin: Pin, onEdge?: () => void): () => boolean {
  const mode = pin.pull === "up" ? Digital.InputPullUp : pin.pull === "down" ? Digital.InputPullDown : Digital.Input;
  const edges = onEdge && { edge: Digital.Rising | Digital.Falling, onReadable: onEdge };
  const digital = claiming(pinName(pin), () => {
    const opened = new Digital({ pin: pin.number, mode, ...edges });
    port.selectGpio(pin.number);
    return opened;
  });
  return () => (digital.read() !== 0) !== pin.inverted;
}

export function openBus(sdk: Sdk, { spi, card, display }: Wiring): void {
  const selects = [card, display].flatMap((part) => part?.cs.number ?? []);
  if (!spi || selects.length === 0) return;
  claiming("the SPI bus", () => sdk.openBus(spi.sck.number, spi.mosi.number, spi.miso?.number ?? NO_PIN, ...selects));
}
