// A program's size and CRC-32, worked out a slice at a time so that the controller never waits for it.
import { crc32, crcText } from "./crc32.ts";
import { type Library, missing } from "./library.ts";

export interface Fingerprint {
  readonly size: number;
  /** Eight hex digits. */
  readonly crc32: string;
}

/** Holds no file between steps, so it can be dropped at any time. */
export class ProgramChecksum {
  private offset = 0;
  private crc = 0;
  private revision: number;

  constructor(
    private readonly library: Library,
    private readonly name: string,
  ) {
    this.revision = library.revision;
  }

  /** Reads the next slice. Returns the result once the end is reached. Starts over if the library has changed. */
  step(sliceBytes = 512): Fingerprint | undefined {
    if (this.revision !== this.library.revision) {
      this.revision = this.library.revision;
      this.offset = this.crc = 0;
    }
    const file = this.library.open(this.name);
    if (!file) throw missing(this.name);
    try {
      const bytes = new Uint8Array(sliceBytes);
      const count = file.read(bytes, this.offset);
      this.crc = crc32(bytes.subarray(0, count), this.crc);
      this.offset += count;
      return count < sliceBytes ? { size: this.offset, crc32: crcText(this.crc) } : undefined;
    } finally {
      file.close();
    }
  }
}
