// Ports and files that live on the host, as script sees them. Classes, since each closure would take about 200 bytes of heap.
import type { SerialFormat } from "../../machine/machine.ts";
import {
  FileError,
  type Counter,
  type FileReader,
  type Files,
  type FileWriter,
  type SerialLine,
  type SerialPort,
} from "../board.ts";
import type { Colour, Display, Font, Keypad } from "../pendant.ts";

/** A number that stands for one of the host's objects. */
export type Handle = number;
type Argument = number | boolean | string | Uint8Array | undefined;

/**
 * Calls a method of a host's object, or reads a property. An object comes back as a handle, and an error is thrown as
 * the text "reason:message".
 */
export type Host = <Result = void>(object: Handle, name: string, ...values: Argument[]) => Result;

export class Remote {
  constructor(
    protected readonly host: Host,
    protected readonly handle: Handle,
  ) {}

  /** For calls that may fail. */
  call<Result = void>(name: string, ...values: Argument[]): Result {
    try {
      return this.host(this.handle, name, ...values);
    } catch (thrown) {
      if (typeof thrown !== "string") throw thrown;
      const colon = thrown.indexOf(":");
      const reason = thrown.slice(0, colon);
      const message = thrown.slice(colon + 1);
      throw reason === "full" || reason === "failed" ? new FileError(message, reason) : new Error(message);
    }
  }
}

export class RemotePort extends Remote implements SerialPort {
  read(into: Uint8Array): number {
    return this.host(this.handle, "read", into);
  }

  write(bytes: Uint8Array): number {
    return this.host(this.handle, "write", bytes);
  }
}

export class RemoteLine extends RemotePort implements SerialLine {
  faulted(): boolean {
    return this.host(this.handle, "faulted");
  }

  configure(baud: number, format: SerialFormat): boolean {
    return this.host(this.handle, "configure", baud, format);
  }
}

export class RemoteCounter extends Remote implements Counter {
  read(): number {
    return this.host(this.handle, "read");
  }
}

export class RemoteDisplay extends Remote implements Display {
  fill(x: number, y: number, width: number, height: number, colour: Colour): void {
    this.host(this.handle, "fill", x, y, width, height, colour);
  }

  text(x: number, y: number, text: string, font: Font, ink: Colour, paper: Colour): void {
    this.host(this.handle, "text", x, y, text, font, ink, paper);
  }

  line(x0: number, y0: number, x1: number, y1: number, colour: Colour): void {
    this.host(this.handle, "line", x0, y0, x1, y1, colour);
  }
}

export class RemoteKeypad extends Remote implements Keypad {
  take(): number {
    return this.host(this.handle, "take");
  }

  held(): number {
    return this.host(this.handle, "held");
  }
}

class RemoteReader extends Remote implements FileReader {
  readonly size = this.call<number>("size");

  read(into: Uint8Array, offset: number): number {
    return this.call("read", into, offset);
  }

  close(): void {
    this.call("close");
  }
}

class RemoteWriter extends Remote implements FileWriter {
  write(bytes: Uint8Array): void {
    this.call("write", bytes);
  }

  close(): void {
    this.call("close");
  }
}

export class RemoteFiles extends Remote implements Files {
  open(path: string): FileReader | undefined {
    const file = this.call<Handle | undefined>("open", path);
    return file === undefined ? undefined : new RemoteReader(this.host, file);
  }

  create(path: string, append?: boolean): FileWriter {
    return new RemoteWriter(this.host, this.call("create", path, append));
  }

  rename(from: string, to: string): void {
    this.call("rename", from, to);
  }

  remove(path: string): void {
    this.call("remove", path);
  }

  *list(folder: string): Iterable<string> {
    const names = new Remote(this.host, this.call("list", folder));
    try {
      for (let name; (name = names.call<string | undefined>("shift")) !== undefined;) yield name;
    } finally {
      names.call("close");
    }
  }
}
