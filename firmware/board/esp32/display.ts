// Starts the display. It is only ever written to, so one that is missing or unplugged holds nothing up.
import type { Pin } from "../../machine/pin.ts";
import type { DisplayWiring } from "../../machine/wiring.ts";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Display } from "../pendant.ts";
import { claiming } from "./pins.ts";
import { portPin, type Sdk } from "./sdk.ts";

// The commands that both controllers share.
const SOFTWARE_RESET = 0x01;
const SLEEP_OUT = 0x11;
const INVERSION_OFF = 0x20;
const INVERSION_ON = 0x21;
const MEMORY_ACCESS = 0x36;
const PIXEL_FORMAT = 0x3a;
const RGB565 = 0x55;

// The bits of MEMORY_ACCESS.
const MIRROR_ROWS = 0x80;
const MIRROR_COLUMNS = 0x40;
const LANDSCAPE = 0x20;
const BLUE_FIRST = 0x08;

const RESET_PULSE_MS = 10;
/** Both need 120 ms after a reset, and after waking. */
const RECOVERY_MS = 125;

/** After the port has started, since the tick drives the reset and the backlight. */
export function openDisplay({ display, ILI9341, port, Timer }: Sdk, wiring: DisplayWiring): Display {
  const { cs, dc, reset, backlight, controller, rotation, invertColours, swapRedBlue, clockMhz } = wiring;
  const write = (pin: Pin | undefined, on: boolean): void => pin && port.write(portPin(pin), on);
  port.feedWatchdog();
  claiming("the display", () => display.open(cs.number, dc.number, dc.inverted, clockMhz * 1e6));
  write(reset, true);
  Timer.delay(RESET_PULSE_MS);
  write(reset, false);
  Timer.delay(RECOVERY_MS);

  // The driver sends an ILI9341's settings as it is made. An ST7789 works from its own defaults, so it forgets those.
  const driver = new ILI9341({});
  if (controller === "st7789") {
    driver.command(SOFTWARE_RESET);
    Timer.delay(RECOVERY_MS);
  }
  driver.command(SLEEP_OUT);
  Timer.delay(RECOVERY_MS);
  const usual = LANDSCAPE | (controller === "st7789" ? MIRROR_COLUMNS : BLUE_FIRST);
  const access = usual ^ (rotation === 180 ? MIRROR_ROWS | MIRROR_COLUMNS : 0) ^ (swapRedBlue ? BLUE_FIRST : 0);
  driver.command(MEMORY_ACCESS, Uint8Array.of(access));
  driver.command(PIXEL_FORMAT, Uint8Array.of(RGB565));
  driver.command(invertColours ? INVERSION_ON : INVERSION_OFF);

  // The driver switches the picture on after the first drawing, so the noise in the display's memory never shows.
  display.adopt(driver);
  display.fill(0, 0, SCREEN_WIDTH, SCREEN_HEIGHT, 0);
  write(backlight, true);
  return display;
}
