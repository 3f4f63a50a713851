// The console, and the two UARTs that RS-232, RS-485 and the motor drivers share out.
import type { Machine, SerialFormat } from "../../machine/machine.ts";
import type { Pin } from "../../machine/pin.ts";
import type { Wiring } from "../../machine/wiring.ts";
import type { SerialLine, SerialPort } from "../board.ts";
import { claiming, openInput } from "./pins.ts";
import { NO_PIN, USB_PORT, type Sdk, type UartOptions } from "./sdk.ts";

const CONSOLE_UART = 0;
const CONSOLE_BAUD = 115_200;

type Lines = Partial<Record<"tx" | "rx" | "rts" | "cts" | "direction", Pin>>;

function uartOptions({ tx, rx, rts, cts, direction }: Lines, baud: number, format: SerialFormat): UartOptions {
  const gpio = (pin: Pin | undefined): number => pin?.number ?? NO_PIN;
  return {
    tx: gpio(tx),
    rx: gpio(rx),
    rts: gpio(rts),
    cts: gpio(cts),
    direction: gpio(direction),
    inverted: [tx, rx, direction ?? rts, cts].reduce((bits, pin, bit) => (pin?.inverted ? bits | (1 << bit) : bits), 0),
    baud,
    dataBits: Number(format[0]),
    parity: "NOE".indexOf(format[1]),
    stopBits: Number(format[2]),
  };
}

/** UART 0 on the pins that the ROM gave it. An S3 listens on USB too, and answers where it was last spoken to. */
export function openConsole({ uart }: Sdk): SerialPort {
  uart.open(CONSOLE_UART, uartOptions({}, CONSOLE_BAUD, "8N1"));
  const hasUsb = uart.openUsb();
  let current = CONSOLE_UART;
  return {
    read(into) {
      const count = uart.read(current, into);
      if (count > 0 || !hasUsb) return count;
      const other = current === USB_PORT ? CONSOLE_UART : USB_PORT;
      const heard = uart.read(other, into);
      if (heard > 0) current = other;
      return heard;
    },
    write: (bytes) => uart.write(current, bytes),
  };
}

export function openPorts(
  sdk: Sdk,
  { rs232, rs485, tmcUart }: Wiring,
  { baud, format, handshake }: Machine["serial"],
): Record<"serial" | "modbus" | "drivers", SerialLine | undefined> {
  const { uart } = sdk;
  let last = CONSOLE_UART;

  function open(what: string, lines: Lines, baud: number, format: SerialFormat): SerialLine {
    const number = ++last;
    for (const pin of [lines.rx, lines.cts]) if (pin?.pull) openInput(sdk, pin);
    claiming(what, () => uart.open(number, uartOptions(lines, baud, format)));
    return {
      read: (into) => uart.read(number, into),
      write: (bytes) => uart.write(number, bytes),
      faulted: () => uart.faulted(number),
      configure: (baud, format) => uart.configure(number, uartOptions(lines, baud, format)),
    };
  }

  // RTS is served whatever the handshake: a PC that watches it would wait for ever on a line that nothing drives.
  const lines = { ...rs232, cts: handshake === "rtscts" ? rs232?.cts : undefined };
  return {
    serial: rs232 && open("RS-232", lines, baud, format),
    modbus: rs485 && open("RS-485", rs485, rs485.baud, rs485.format),
    drivers: tmcUart && open("the drivers' UART", tmcUart, tmcUart.baud, "8N1"),
  };
}
