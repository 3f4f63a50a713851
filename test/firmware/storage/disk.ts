// The virtual mill's disk, made to count steps, fail or lose power at any of them, and ignore case as a card does.
import { expect } from "vitest";
import { FileError } from "../../../firmware/board/board.ts";
import { Library } from "../../../firmware/storage/library.ts";
import { Disk as VirtualDisk } from "../../../host/virtual/disk.ts";

export class PowerCut extends Error {}

export class Disk {
  private readonly store = new VirtualDisk(Infinity);
  private readonly files = this.store.boardEnd({
    alive: () => !this.broken,
    writing: (_, bytes) => {
      const count = Math.min(bytes, Math.min(this.cutAt, this.failAt) - this.steps);
      this.steps += count;
      if (count < bytes) this.broken = true;
      return count;
    },
  });
  private broken = false;
  /** A step is one byte written, or one create, close, rename or remove. */
  steps = 0;
  cutAt = Infinity;
  /** This one step fails, and the disk goes on working. */
  failAt = Infinity;
  handles = 0;
  renames = 0;
  largestWrite = 0;

  constructor(readonly caseBlind = false) {}

  set capacity(bytes) {
    this.store.capacityBytes = bytes;
  }
  /** The same contents after a restart. */
  copy() {
    const disk = new Disk(this.caseBlind);
    for (const path of this.paths()) disk.put(path, this.get(path));
    return disk;
  }
  put(path, content) {
    this.store.put(path, content);
    return this;
  }
  get = (path) => this.store.get(path);
  paths = () => this.store.paths();
  used = () => this.store.usedBytes;
  list = (folder) => this.files.list(folder);

  open(path) {
    const file = this.files.open(this.spelt(path));
    if (file) this.handles++;
    return file && { ...file, close: () => (this.handles--, file.close()) };
  }
  create(path, append = false) {
    this.step();
    const writer = this.files.create(this.spelt(path), append);
    this.handles++;
    return {
      write: (bytes) => {
        this.largestWrite = Math.max(this.largestWrite, bytes.length);
        try {
          writer.write(bytes);
        } catch (error) {
          if (!this.broken) throw error;
          this.broken = false;
          this.step();
        }
      },
      close: () => {
        this.handles--;
        writer.close();
        this.step();
      },
    };
  }
  rename(from, to) {
    this.step();
    this.files.rename(this.spelt(from), this.spelt(to));
    this.renames++;
  }
  remove(path) {
    this.step();
    this.files.remove(this.spelt(path));
  }

  private spelt(path) {
    return (this.caseBlind && this.paths().find((other) => other.toUpperCase() === path.toUpperCase())) || path;
  }
  private step() {
    if (this.steps >= this.cutAt) throw new PowerCut();
    if (this.steps++ !== this.failAt) return;
    this.failAt = Infinity;
    throw new FileError("I/O error", "failed");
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
