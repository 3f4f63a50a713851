// Ports, files and the pendant that live on the host, as script sees them.
import { FileError, type Files, type SerialLine, type SerialPort } from "../board.ts";
import type { Pendant } from "../pendant.ts";

/** A number that stands for one of the host's objects. */
export type Handle = number;

/**
 * Calls a method of a host's object, or reads a property. An object comes back as a handle, and an error is thrown as
 * the text "reason:message".
 */
export type Host = <Result = void>(
  object: Handle,
  name: string,
  ...values: (number | boolean | string | Uint8Array | undefined)[]
) => Result;

/** The same calls, for those that may fail. */
export function throwingErrors(host: Host): Host {
  return (object, name, ...values) => {
    try {
      return host(object, name, ...values);
    } catch (thrown) {
      if (typeof thrown !== "string") throw thrown;
      const colon = thrown.indexOf(":");
      const reason = thrown.slice(0, colon);
      const message = thrown.slice(colon + 1);
      throw reason === "full" || reason === "failed" ? new FileError(message, reason) : new Error(message);
    }
  };
}

export function remotePort(host: Host, port: Handle): SerialPort {
  return { read: (into) => host(port, "read", into), write: (bytes) => host(port, "write", bytes) };
}

export function remoteLine(host: Host, port: Handle): SerialLine {
  return {
    ...remotePort(host, port),
    faulted: () => host(port, "faulted"),
    configure: (baud, format) => host(port, "configure", baud, format),
  };
}

export function remotePendant(host: Host, pendant: Handle): Pendant {
  const display = host<Handle>(pendant, "display");
  const keypad = host<Handle>(pendant, "keypad");
  return {
    display: {
      fill: (x, y, width, height, colour) => host(display, "fill", x, y, width, height, colour),
      text: (x, y, text, font, ink, paper) => host(display, "text", x, y, text, font, ink, paper),
      line: (x0, y0, x1, y1, colour) => host(display, "line", x0, y0, x1, y1, colour),
    },
    keypad: { take: () => host(keypad, "take"), held: () => host(keypad, "held") },
  };
}

export function remoteFiles(host: Host, files: Handle): Files {
  const call = throwingErrors(host);
  return {
    open(path) {
      const file = call<Handle | undefined>(files, "open", path);
      if (file === undefined) return undefined;
      return {
        size: call(file, "size"),
        read: (into, offset) => call(file, "read", into, offset),
        close: () => call(file, "close"),
      };
    },
    create(path, append) {
      const file = call<Handle>(files, "create", path, append);
      return { write: (bytes) => call(file, "write", bytes), close: () => call(file, "close") };
    },
    rename: (from, to) => call(files, "rename", from, to),
    remove: (path) => call(files, "remove", path),
    *list(folder) {
      const names = call<Handle>(files, "list", folder);
      try {
        for (let name; (name = call<string | undefined>(names, "shift")) !== undefined;) yield name;
      } finally {
        call(names, "close");
      }
    },
  };
}
