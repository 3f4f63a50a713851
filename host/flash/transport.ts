// Lets esptool-js, which is written for the browser's Web Serial, speak through a Port.
import { Transport } from "esptool-js";
import type { Lines, Port, SerialControls } from "../link/port.ts";

/** An escape that SLIP forbids: it ends a read that would otherwise wait out its timeout. */
const BROKEN_FRAME = [0xdb, 0x00];

export class PortTransport extends Transport {
  constructor(
    private readonly port: Port,
    serial: SerialControls,
    usbId = "",
  ) {
    super(webSerialPort(port, serial, usbId));
  }

  override write(data: Uint8Array): Promise<void> {
    return this.port.lost ? Promise.reject(new Error("the port is gone")) : super.write(data);
  }

  override read(timeoutMs: number): Promise<Uint8Array> {
    return this.port.lost ? Promise.reject(new Error("the port is gone")) : super.read(timeoutMs);
  }

  // The library traces some steps even when asked not to, on standard output.
  override trace(): void {}
}

function webSerialPort(port: Port, serial: SerialControls, usbId: string): Transport["device"] {
  const [usbVendorId, usbProductId] = usbId ? usbId.split(":").map((id) => parseInt(id, 16)) : [];
  let lines: Lines = { dtr: false, rts: false };
  const device = {
    readable: null as ReadableStream<Uint8Array> | null,
    writable: new WritableStream<Uint8Array>({ write: (bytes) => port.write(bytes) }),
    getInfo: () => ({ usbVendorId, usbProductId }),
    setBaudRate: (baudRate: number) => serial.setBaudRate(baudRate),

    // The port stays open throughout, since closing it would move DTR and RTS and so reset the chip.
    async open({ baudRate }: { baudRate: number }): Promise<void> {
      await serial.setBaudRate(baudRate);
      device.readable = new ReadableStream({
        start(queue) {
          port.onData = (bytes) => queue.enqueue(bytes);
          port.onLost = () => queue.enqueue(Uint8Array.from(BROKEN_FRAME));
        },
        cancel: () => void device.close(),
      });
    },
    async close(): Promise<void> {
      port.onData = port.onLost = () => {};
      device.readable = null;
    },

    // Web Serial changes only the lines that are named; serialport sets both.
    setSignals(signals: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void> {
      lines = { dtr: signals.dataTerminalReady ?? lines.dtr, rts: signals.requestToSend ?? lines.rts };
      return serial.setLines(lines);
    },
  };
  return device as unknown as Transport["device"];
}
