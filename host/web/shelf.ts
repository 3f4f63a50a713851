// A virtual mill's programs and tables, as the host sees them on its disks.
import type { Files } from "../../firmware/board/board.ts";
import { Tables } from "../../firmware/machining/tables.ts";
import type { Programs, Source } from "../../firmware/program/source.ts";
import { StorageError } from "../../firmware/storage/error.ts";
import { Library, PROGRAMS_FOLDER } from "../../firmware/storage/library.ts";
import { StoredTables } from "../../firmware/storage/tables.ts";
import type { Disk } from "../virtual/disk.ts";
import type { VirtualMill } from "../virtual/mill.ts";
import { Refused } from "../virtual/operator.ts";

export class Shelf implements Programs {
  readonly #flash: Library;
  readonly #card: Library;

  constructor(private readonly mill: VirtualMill) {
    this.#flash = new Library(filesOn(mill.flash));
    this.#card = new Library(filesOn(mill.card));
  }

  /** Flash first, as on the controller. */
  open(name: string): Source | undefined {
    return this.#flash.open(name) ?? this.#card.open(name);
  }

  names(): string[] {
    return [...this.#flash.names(), ...this.#card.names()];
  }

  /** Whether `put` would replace a program. */
  has(name: string): boolean {
    return this.#flash.find(name) !== undefined;
  }

  /** With NEW as the `ending`, it fills the program's draft. */
  put(name: string, bytes: Uint8Array | string, ending = ""): void {
    const { flash } = this.mill;
    if (flash.usedBytes + bytes.length > flash.capacityBytes)
      throw new Refused("The flash is full. Delete some programs first.");
    flash.put(`${PROGRAMS_FOLDER}/${this.#flash.find(name) ?? name}${ending}`, bytes);
    flash.changes++;
  }

  /** Empty if they cannot be read, which the controller reports. */
  tables(): Tables {
    try {
      return new StoredTables(filesOn(this.mill.flash)).load() ?? new Tables();
    } catch (error) {
      if (error instanceof StorageError) return new Tables();
      throw error;
    }
  }
}

function filesOn(disk: Disk): Files {
  return disk.boardEnd({ alive: () => true, writing: (_, bytes) => bytes });
}
