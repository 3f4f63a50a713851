// Which pin carries what, as a board sees it once the machine file is checked. Whatever is not fitted is undefined.
import type { ChipName } from "./chips.ts";
import type { SerialFormat } from "./machine.ts";
import type { Pin } from "./pin.ts";

export interface MotorWiring {
  readonly step: Pin;
  /** Active while the motor goes in the minus direction. The file's `reverse` is already in `inverted`. */
  readonly direction: Pin;
  /** Active to switch the driver off. */
  readonly disable?: Pin;
  /** Switches at both ends on one pin, or only the home switch. Any of the three sets the motor's limit bit. */
  readonly limit?: Pin;
  readonly limitMin?: Pin;
  readonly limitMax?: Pin;
  readonly tmc2209?: {
    readonly address: number;
    /** Active to connect this driver to the UART, where several share an address. */
    readonly select?: Pin;
    /** RMS. */
    readonly runAmps: number;
    readonly holdAmps: number;
    readonly microsteps: number;
  };
}

export interface Quadrature {
  readonly a: Pin;
  readonly b: Pin;
}

/** The display's SPI clock, unless the file gives another. */
export const DISPLAY_MHZ = 40;

export interface DisplayWiring {
  readonly cs: Pin;
  readonly dc: Pin;
  readonly reset?: Pin;
  readonly backlight?: Pin;
  readonly controller: "ili9341" | "st7789";
  readonly rotation: 0 | 180;
  readonly invertColours: boolean;
  readonly swapRedBlue: boolean;
  readonly clockMhz: number;
}

export interface Wiring {
  readonly chip: ChipName;
  readonly flashMb: number;
  /** The I2S bit clock, word select and data that feed the shift registers. */
  readonly i2s?: { readonly bck: Pin; readonly ws: Pin; readonly data: Pin };
  /** Eight entries, numbered as in native/pulse.h. */
  readonly motors: readonly (MotorWiring | undefined)[];
  /** Active to switch every driver off. */
  readonly disable?: Pin;
  readonly tmcUart?: { readonly tx: Pin; readonly rx: Pin; readonly baud: number; readonly senseOhms: number };
  readonly probe?: Pin;
  readonly toolSetter?: Pin;
  readonly emergencyStop?: Pin;
  readonly start?: Pin;
  readonly hold?: Pin;
  readonly door?: Pin;
  readonly lock?: Pin;
  readonly debounceMs: number;
  readonly spindle: {
    readonly pwm?: Pin;
    readonly pwmHz: number;
    /** Active while the spindle turns either way. */
    readonly on?: Pin;
    /** Active while spindleOn is, and spindleReverse is not. */
    readonly forward?: Pin;
    readonly reverse?: Pin;
  };
  readonly flood?: Pin;
  readonly mist?: Pin;
  /** By number: entry 3 is the board interface's "input3" or "output3". */
  readonly inputs: Readonly<Record<string, Pin>>;
  readonly outputs: Readonly<Record<string, Pin>>;
  readonly handwheel?: Quadrature;
  readonly encoder?: Quadrature;
  /** Its baud rate, format and handshake are in Machine.serial. */
  readonly rs232?: { readonly tx: Pin; readonly rx: Pin; readonly rts?: Pin; readonly cts?: Pin };
  readonly rs485?: {
    readonly tx: Pin;
    readonly rx: Pin;
    /** Active while sending; undefined when the transceiver turns round by itself. */
    readonly direction?: Pin;
    readonly baud: number;
    readonly format: SerialFormat;
  };
  /** One bus, which the card and the display share. */
  readonly spi?: { readonly sck: Pin; readonly mosi: Pin; readonly miso?: Pin };
  readonly card?: { readonly cs: Pin; readonly detect?: Pin };
  readonly display?: DisplayWiring;
  readonly keypad?: { readonly rows: readonly Pin[]; readonly columns: readonly Pin[] };
}
