// A line to a control, as the PC's side of every protocol sees it. Tests give it a virtual clock.
import { Failure, REFUSED } from "../cli/failure.ts";
import type { Port } from "./port.ts";

export const LINE_TROUBLE =
  "Check the baud rate and the parity (--baud, --format), that the cable is a null modem, and the handshake.";

export interface Channel {
  readonly name: string;
  /** What a byte takes on the wire. */
  readonly byteMs: number;
  readonly nowMs: number;
  write(bytes: Uint8Array): void;
  /** What has come; empty only if nothing does in time. Throws a Failure once the port is lost. */
  read(timeoutMs: number): Promise<Uint8Array>;
}

export function channelOn(port: Port, baud: number): Channel {
  const heard: Uint8Array[] = [];
  let wake = (): void => {};
  port.onData = (bytes) => (heard.push(bytes), wake());
  port.onLost = () => wake();
  return {
    name: port.name,
    byteMs: 11_000 / baud,
    get nowMs() {
      return performance.now();
    },
    write: (bytes) => port.write(bytes),
    async read(timeoutMs) {
      if (heard.length === 0 && !port.lost)
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, timeoutMs);
          wake = () => (clearTimeout(timer), resolve());
        });
      if (heard.length === 0 && port.lost) throw new Failure(`${port.name} has gone away. Check the cable.`, REFUSED);
      return Buffer.concat(heard.splice(0));
    },
  };
}
