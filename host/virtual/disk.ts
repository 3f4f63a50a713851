// The flash or the SD card: files in memory that outlast the power, within a capacity.
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { FileError, type FileReader, type Files, type FileWriter } from "../../firmware/board/board.ts";

interface Stored {
  /** Longer than the file, so that appending is cheap. */
  bytes: Uint8Array;
  size: number;
  /** Set instead of `bytes` for a file of the host's. */
  readonly hostPath?: string;
}

/** What a disk needs from the board that it is in. */
export interface DiskPower {
  alive(): boolean;
  /** Told of each change before it is made. Returns how many of its bytes are written before the power fails. */
  writing(path: string, bytes: number): number;
}

export class Disk {
  /** Rises whenever the board changes a file. */
  changes = 0;
  /** Clear it to pull a card out. The firmware notices on Node; on XS it keeps the card that it started with. */
  inserted = true;
  readonly #files = new Map<string, Stored>();

  /** Lower `capacityBytes` at any time to fill the disk. Mounted files take no room. */
  constructor(public capacityBytes: number) {}

  get usedBytes(): number {
    let bytes = 0;
    for (const file of this.#files.values()) if (!file.hostPath) bytes += file.size;
    return bytes;
  }

  paths(): string[] {
    return [...this.#files.keys()].sort();
  }

  get(path: string): Buffer | undefined {
    const file = this.#files.get(path);
    return file && (file.hostPath ? readFileSync(file.hostPath) : Buffer.from(file.bytes.subarray(0, file.size)));
  }

  put(path: string, content: Uint8Array | string): void {
    const bytes = Buffer.from(content);
    this.#files.set(path, { bytes, size: bytes.length });
  }

  delete(path: string): void {
    this.#files.delete(path);
  }

  /** Shows a file of the host's, read-only and without loading it. */
  mount(path: string, hostPath: string): void {
    this.#files.set(path, { bytes: new Uint8Array(0), size: statSync(hostPath).size, hostPath });
  }

  boardEnd(power: DiskPower): Files {
    const files = this.#files;
    const change = (path: string): void => {
      if (files.get(path)?.hostPath) throw new FileError(`${path} is read-only`, "failed");
      this.changes++;
      power.writing(path, 0);
      if (!power.alive()) throw new FileError("the power is off", "failed");
    };
    return {
      open: (path) => (files.has(path) ? reader(path, files.get(path)!) : undefined),
      create: (path, append) => {
        change(path);
        const file = (append && files.get(path)) || { bytes: new Uint8Array(0), size: 0 };
        files.set(path, file);
        return this.#writer(path, file, power);
      },
      rename(from, to) {
        if (!files.has(from)) throw new FileError(`there is no file ${from}`, "failed");
        if (files.has(to)) throw new FileError(`${to} exists`, "failed");
        change(from);
        files.set(to, files.get(from)!).delete(from);
      },
      remove(path) {
        if (!files.has(path)) return;
        change(path);
        files.delete(path);
      },
      list: (folder) => {
        const prefix = folder && folder.replace(/\/?$/, "/");
        const below = this.paths().filter((path) => path.startsWith(prefix));
        return below.map((path) => path.slice(prefix.length)).filter((name) => !name.includes("/"));
      },
    };
  }

  #writer(path: string, file: Stored, power: DiskPower): FileWriter {
    let open = true;
    return {
      write: (bytes) => {
        if (!open) throw new FileError("the file is closed", "failed");
        const room = Math.max(0, this.capacityBytes - this.usedBytes);
        const count = power.writing(path, Math.min(bytes.length, room));
        if (file.size + count > file.bytes.length) file.bytes = Buffer.concat([file.bytes], 2 * (file.size + count));
        file.bytes.set(bytes.subarray(0, count), file.size);
        file.size += count;
        this.changes++;
        if (!power.alive()) throw new FileError("the power is off", "failed");
        if (count < bytes.length) throw new FileError(`there is no room for ${path}`, "full");
      },
      close: () => void (open = false),
    };
  }
}

function reader(path: string, file: Stored): FileReader {
  const { size, hostPath } = file;
  let open = true;
  return {
    size,
    read(into, offset) {
      if (!open) throw new FileError("the file is closed", "failed");
      const count = Math.max(0, Math.min(into.length, size - offset));
      if (hostPath) return readHostFile(path, hostPath, into.subarray(0, count), offset);
      into.set(file.bytes.subarray(offset, offset + count));
      return count;
    },
    close: () => void (open = false),
  };
}

/** Opens the file for each read, so that a power cut or a crash leaves no descriptor behind. */
function readHostFile(path: string, hostPath: string, into: Uint8Array, offset: number): number {
  let descriptor;
  try {
    descriptor = openSync(hostPath, "r");
    return readSync(descriptor, into, 0, into.length, offset);
  } catch (error) {
    throw new FileError(`${path} cannot be read: ${(error as Error).message}`, "failed");
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
