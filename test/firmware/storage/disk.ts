// A disk in memory that is as strict as a FAT card, and can fill up or lose power at any step.
import { expect } from "vitest";
import { FileError } from "../../../firmware/board/board.ts";
import { Library } from "../../../firmware/storage/library.ts";

export class PowerCut extends Error {}

export class Disk {
  files = new Map();
  /** A step is one byte written, or one create, close, rename or remove. */
  steps = 0;
  cutAt = Infinity;
  /** This one step fails, and the disk goes on working. */
  failAt = Infinity;
  capacity = Infinity;
  handles = 0;
  renames = 0;
  largestWrite = 0;

  constructor(readonly caseBlind = false) {}

  /** The same contents after a restart. */
  copy() {
    const disk = new Disk(this.caseBlind);
    for (const [key, file] of this.files) disk.files.set(key, { path: file.path, bytes: [...file.bytes] });
    return disk;
  }
  put(path, content) {
    this.files.set(this.key(path), { path, bytes: [...Buffer.from(content)] });
    return this;
  }
  get(path) {
    return Buffer.from(this.files.get(this.key(path)).bytes);
  }
  paths() {
    return [...this.files.values()].map((file) => file.path).sort();
  }
  used() {
    return [...this.files.values()].reduce((sum, file) => sum + file.bytes.length, 0);
  }

  open(path) {
    const bytes = this.files.get(this.key(path))?.bytes;
    if (!bytes) return undefined;
    this.handles++;
    return {
      size: bytes.length,
      read(into, offset) {
        const part = bytes.slice(offset, offset + into.length);
        into.set(part);
        return part.length;
      },
      close: () => void this.handles--,
    };
  }
  create(path, append = false) {
    this.step();
    if (!append || !this.files.has(this.key(path))) this.put(path, "");
    const { bytes } = this.files.get(this.key(path));
    this.handles++;
    return {
      write: (more) => {
        this.largestWrite = Math.max(this.largestWrite, more.length);
        let room = this.capacity - this.used();
        for (const byte of more) {
          this.step();
          if (room-- <= 0) throw new FileError("no space", "full");
          bytes.push(byte);
        }
      },
      close: () => {
        this.handles--;
        this.step();
      },
    };
  }
  rename(from, to) {
    this.step();
    const file = this.files.get(this.key(from));
    if (!file || this.files.has(this.key(to))) throw new FileError("cannot rename", "failed");
    this.renames++;
    this.files.delete(this.key(from));
    this.files.set(this.key(to), { path: to, bytes: file.bytes });
  }
  remove(path) {
    this.step();
    this.files.delete(this.key(path));
  }
  list(folder) {
    return this.paths().flatMap((path) => (path.startsWith(`${folder}/`) ? [path.slice(folder.length + 1)] : []));
  }

  private key(path) {
    return this.caseBlind ? path.toUpperCase() : path;
  }
  private step() {
    if (this.steps >= this.cutAt) throw new PowerCut();
    if (this.steps++ === this.failAt) throw new FileError("I/O error", "failed");
  }
}

export function store(library, name, text) {
  const draft = library.create(name);
  draft.write(Buffer.from(text));
  draft.commit();
}

export function read(library, name) {
  const file = library.open(name);
  if (!file) return undefined;
  const bytes = Buffer.alloc(file.size);
  file.read(bytes, 0);
  file.close();
  return bytes.toString("latin1");
}

export function programs(disk) {
  const library = new Library(disk);
  return [...library.names()].sort().map((name) => [name, read(library, name)]);
}

export function refusal(reason, message = /./) {
  return expect.objectContaining({ reason, message: expect.stringMatching(message) });
}
