// A named JSON document with a format version and a checksum: the counters, the checkpoint, a page of alarms.
import type { FileReader } from "../board/board.ts";
import { ifPossible, onDisk } from "./error.ts";
import { isCutShort, isSound, lineStart, readLine, writeLine } from "./lines.ts";
import { RecordFile } from "./record-file.ts";
import { readCurrent, removeCurrent, settle } from "./replace.ts";

/** A save adds a line to a file smaller than this, which takes no rename; otherwise it replaces the file. */
const APPEND_BELOW_BYTES = 8192;

/** Keep one for each record: it remembers what it has checked, so that the next save need not. */
export class StoredRecord<T> extends RecordFile {
  /** The format in which the last `load` found the value, for a caller that converts older ones. */
  storedFormat = this.format;
  /** The size that the file had when it was last known to be sound, in this format, and to end with a whole line. */
  private soundBytes = -1;

  /** Undefined only when nothing was ever saved. Throws a StorageError when it is damaged or newer. Never writes. */
  load(): T | undefined {
    return onDisk(`read ${this.path}`, () =>
      readCurrent(this.files, this.path, (file) => readLine(file, ...this.check(file)) as T),
    );
  }

  /**
   * Refuses to write over a damaged or newer record. Anything iterable, such as a typed array or a generator, is
   * stored as an array. Numbers must be finite.
   */
  save(value: T): void {
    onDisk(`save ${this.path}`, () => {
      const size = readCurrent(this.files, this.path, (file) => {
        if (file.size !== this.soundBytes) this.check(file);
        return file.size;
      });
      const appendable = size === this.soundBytes && size < APPEND_BELOW_BYTES;
      this.soundBytes = -1;
      this.soundBytes = appendable ? size + this.append(value) : this.replace((sink) => writeLine(sink, value));
    });
  }

  /** Refuses a damaged or newer record. */
  remove(): void {
    onDisk(`delete ${this.path}`, () => {
      readCurrent(this.files, this.path, (file) => this.check(file));
      this.soundBytes = -1;
      removeCurrent(this.files, this.path);
    });
  }

  /** Returns where the value's line starts and ends. */
  protected check(file: FileReader): [number, number] {
    this.soundBytes = -1;
    const { headEnd, format } = this.checkHead(file);
    const end = lineStart(file, file.size);
    const start = lineStart(file, end - 1);
    if (start < headEnd || !isCutShort(file, end) || !isSound(file, start, end)) throw this.damaged();
    this.storedFormat = format;
    if (end === file.size && format === this.format) this.soundBytes = end;
    return [start, end];
  }

  private append(value: T): number {
    settle(this.files, this.path);
    const writer = this.files.create(this.path, true);
    let count: number;
    try {
      count = writeLine(writer, value);
    } catch (error) {
      ifPossible(() => writer.close());
      throw error;
    }
    writer.close();
    return count;
  }
}
