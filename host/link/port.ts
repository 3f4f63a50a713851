// Opens what --port names, a serial device or tcp://HOST:PORT, and says in plain words why it would not open.
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { promisify } from "node:util";
import { Failure, REFUSED, WRONG_USAGE } from "../cli/failure.ts";

export const CONSOLE_BAUD = 115_200;

export interface Lines {
  readonly dtr: boolean;
  readonly rts: boolean;
}

/** What only a serial device can do. */
export interface SerialControls {
  setBaudRate(baudRate: number): Promise<void>;
  /** Does nothing on a device without modem lines. */
  setLines(lines: Lines): Promise<void>;
}

export class Port {
  onData: (bytes: Uint8Array) => void = () => {};
  onLost: () => void = () => {};
  /** The cable was pulled, or the other end hung up. */
  lost = false;
  private closed = false;

  constructor(
    readonly name: string,
    private readonly stream: Duplex,
    private readonly release: () => Promise<void>,
    readonly serial?: SerialControls,
  ) {
    stream.on("data", (bytes: Uint8Array) => this.onData(bytes));
    for (const event of ["error", "end", "close"]) stream.on(event, () => this.lose());
  }

  /** A write that fails shows as `lost`, since the reader is the one who waits. */
  write(bytes: Uint8Array): void {
    if (!this.lost) this.stream.write(bytes);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.release();
  }

  private lose(): void {
    if (this.lost || this.closed) return;
    this.lost = true;
    this.onLost();
  }
}

export function isTcp(name: string): boolean {
  return /^tcp:/i.test(name);
}

export function openPort(name: string, baudRate = CONSOLE_BAUD, format = "8N1", rtscts = false): Promise<Port> {
  return isTcp(name) ? openTcp(name) : openSerial(name, baudRate, format, rtscts);
}

async function openTcp(name: string): Promise<Port> {
  const url = URL.canParse(name) ? new URL(name) : undefined;
  if (!url?.hostname || !url.port)
    throw new Failure(`${name} is not an address. Write it as tcp://127.0.0.1:PORT.`, WRONG_USAGE);
  const socket = connect({ host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port), noDelay: true });
  await new Promise<void>((resolve, reject) => {
    socket.once("connect", resolve).once("error", (error: NodeJS.ErrnoException) => {
      reject(new Failure(`Nothing answers at ${name} (${error.code}). Check the address.`, WRONG_USAGE));
    });
  });
  return new Port(name, socket, async () => void socket.destroy());
}

async function openSerial(name: string, baudRate: number, format: string, rtscts: boolean): Promise<Port> {
  if (name === "") throw new Failure("--port is empty. `xsmill ports` lists the serial ports.", WRONG_USAGE);
  const { SerialPort } = await import("serialport");
  const device = new SerialPort({
    path: name,
    baudRate,
    dataBits: Number(format[0]) as 7 | 8,
    parity: format[1] === "E" ? "even" : format[1] === "O" ? "odd" : "none",
    stopBits: Number(format[2]) as 1 | 2,
    rtscts,
    autoOpen: false,
  });
  try {
    await promisify(device.open.bind(device))();
  } catch (error) {
    throw whyNotOpen(name, (error as Error).message);
  }
  return new Port(name, device, () => new Promise((resolve) => device.close(() => resolve())), {
    setBaudRate: (baudRate) => promisify(device.update.bind(device))({ baudRate }),
    setLines: (lines) => new Promise((resolve) => device.set(lines, () => resolve())),
  });
}

export function permissionRemedy(name: string): string {
  return `Join the group that owns it (see \`ls -lL ${name}\`; usually \`sudo usermod -aG dialout $USER\`), then log in again.`;
}

/** serialport gives only the system's words, with no code. Windows says "Access denied" of a port in use. */
export function whyNotOpen(name: string, words: string): Failure {
  if (/no such file|file not found|no such device/i.test(words))
    return new Failure(`There is no port ${name}. Plug the board in; \`xsmill ports\` lists the ports.`, WRONG_USAGE);
  if (/permission denied/i.test(words))
    return new Failure(`You may not open ${name}. ${permissionRemedy(name)}`, WRONG_USAGE);
  if (/cannot lock|busy|access denied/i.test(words))
    return new Failure(`${name} is in use. Close the sender or serial monitor that has it open.`, REFUSED);
  return new Failure(`${name} does not open as a serial port (${words}). \`xsmill ports\` lists them.`, WRONG_USAGE);
}
