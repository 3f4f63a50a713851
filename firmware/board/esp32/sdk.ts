// What the board takes from the Moddable SDK and from native/esp32. boot.js hands over the real ones.
import type { Pin } from "../../machine/pin.ts";
import type { Board, PulseEngine } from "../board.ts";
import type { Display } from "../pendant.ts";
import type { ChipName } from "../../machine/chips.ts";

export interface Sdk {
  readonly Digital: DigitalClass;
  readonly PWM: new (options: { pin: number; hz: number; resolution: number }) => { write(value: number): void };
  /** Its constructor sets the controller up. */
  readonly ILI9341: new (options: object) => { command(command: number, data?: Uint8Array): void };
  readonly Timer: Timer;
  readonly flash: Directory;
  readonly pulse: Omit<PulseEngine, "onWake">;
  readonly scanWords: Board["scanWords"];
  readonly growChord: Board["growChord"];
  readonly port: Port;
  readonly uart: Uart;
  /** The SPI bus, with every chip select high. */
  openBus(sck: number, mosi: number, miso: number, ...selects: number[]): void;
  readonly card: Card;
  readonly display: Screen;
  readonly keys: Keys;
}

export interface DigitalClass {
  new (options: { pin: number; mode: number; edge?: number; onReadable?: () => void }): { read(): number };
  readonly Input: number;
  readonly InputPullUp: number;
  readonly InputPullDown: number;
  readonly Rising: number;
  readonly Falling: number;
}

export interface Timer {
  set(task: () => void, delayMs?: number): object;
  repeat(task: () => void, intervalMs: number): object;
  clear(timer: object): void;
  /** Blocks until that many turns of the millisecond clock, so for up to one less. */
  delay(ms: number): void;
}

/** The part of ECMA-419's Directory that the board uses. */
export interface Directory {
  openFile(options: { path: string; mode: "r" | "r+" | "w" }): OpenFile;
  status(path: string): { readonly size?: number; isFile(): boolean; isDirectory(): boolean };
  createDirectory(path: string): void;
  move(from: string, to: string): void;
  delete(path: string): void;
  scan(path: string): Iterable<string>;
}

export interface OpenFile {
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  flush(): void;
  close(): void;
}

/** native/esp32/port_binding.c. Pins are described first; `start` then switches the outputs off and starts the tick. */
export interface Port {
  begin(onWake: (halted: boolean) => void): void;
  chip(): ChipName;
  nowMs(): number;
  feedWatchdog(): void;
  claimOutput(pin: number, inverted: boolean, role: number): void;
  selectGpio(gpio: number): void;
  watchInput(gpio: number, inverted: boolean, bit: number): void;
  openCounter(counter: number, a: number, b: number): void;
  count(counter: number): number;
  start(tickUs: number, pulseUs: number, ...clockLatchData: number[]): void;
  /** A held pin keeps its level whatever is done to it. */
  hold(gpio: number, held: boolean): void;
  adoptPwm(): void;
  write(pin: number, on: boolean): void;
  /** Makes the pulse engine see an emergency stop. */
  trip(on: boolean): void;
  stop(): void;
  restart(): void;
}

// As in native/esp32/port.h.
export const ROLE_STEP = 0;
export const ROLE_DIRECTION = 8;
export const ROLE_PLAIN = 16;
export const ROLE_OFF_AT_HALT = 17;
export const ROLE_PWM = 18;
export const ROLE_ROW = 19;
export const KEY_COLUMNS = 8;
export const COUNTER_ENCODER = 0;
export const COUNTER_HANDWHEEL = 1;
export const NO_PIN = -1;
const SHIFT_PIN = 64;

export function portPin(pin: Pin): number {
  return pin.shifted ? SHIFT_PIN + pin.number : pin.number;
}

export interface UartOptions {
  readonly tx: number;
  readonly rx: number;
  readonly rts: number;
  readonly cts: number;
  readonly direction: number;
  /** Bits 0 to 3: tx, rx, rts or direction, and cts. */
  readonly inverted: number;
  readonly baud: number;
  readonly dataBits: number;
  /** None, odd or even: 0, 1 or 2. */
  readonly parity: number;
  readonly stopBits: number;
}

/** Stands where a UART's number would. */
export const USB_PORT = -1;

/** native/esp32/uart_binding.c. */
export interface Uart {
  open(uart: number, options: UartOptions): void;
  /** False on a chip without USB. */
  openUsb(): boolean;
  read(uart: number, into: Uint8Array): number;
  write(uart: number, bytes: Uint8Array): number;
  faulted(uart: number): boolean;
  /** Takes up the baud rate and the format, unless it is still sending. */
  configure(uart: number, options: UartOptions): boolean;
}

/** native/esp32/card_binding.c. Paths are whole, and a file is a descriptor. */
export interface Card {
  mount(select: number): boolean;
  answers(): boolean;
  unmount(): void;
  /** -1 for a folder. */
  size(path: string): number | undefined;
  open(path: string, mode: string): number;
  read(file: number, into: Uint8Array, position: number): number;
  write(file: number, bytes: Uint8Array, position: number): void;
  flush(file: number): void;
  close(file: number): void;
  remove(path: string): void;
  rename(from: string, to: string): void;
  makeFolder(path: string): void;
  list(path: string, first: number, count: number): string[];
}

/** native/esp32/display_binding.c. It is opened before the driver is made, and draws once it has adopted that. */
export interface Screen extends Display {
  open(select: number, data: number, dataInverted: boolean, hz: number): void;
  adopt(driver: object): void;
}

/** native/esp32/keys.c. A crossing is its row times KEY_COLUMNS, plus its column; -1 is none. */
export interface Keys {
  watchColumn(gpio: number, inverted: boolean): void;
  start(tickUs: number): void;
  take(): number;
  held(): number;
}
