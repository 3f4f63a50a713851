// A named JSON document with a format version and a checksum: a table, the settings, the checkpoint.
import type { FileReader, Files } from "../board/board.ts";
import { ifPossible, onDisk, StorageError } from "./error.ts";
import { firstLineEnd, isCutShort, isSound, lineStart, readLine, writeLine } from "./lines.ts";
import { openCurrent, readCurrent, removeCurrent, Replacement, settle } from "./replace.ts";

export const RECORDS_FOLDER = "records";

/** A save adds a line to a file smaller than this, which takes no rename; otherwise it replaces the file. */
const APPEND_BELOW_BYTES = 8192;

/** Keep one for each record: it remembers what it has checked, so that the next save need not. */
export class StoredRecord<T> {
  /** The format in which the last `load` found the value, for a caller that converts older ones. */
  storedFormat: number;
  private readonly path: string;
  /** The size that the file had when it was last known to be sound, in this format, and to end with a whole line. */
  private soundBytes = -1;

  /** Raise `format` when an earlier release would misread the value. */
  constructor(
    private readonly files: Files,
    private readonly name: string,
    private readonly format = 1,
  ) {
    if (!/^[a-z][a-z0-9-]*$/.test(name)) throw new RangeError(`"${name}" cannot name a record.`);
    this.path = `${RECORDS_FOLDER}/${name}`;
    this.storedFormat = format;
  }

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
      this.soundBytes = appendable ? size + this.append(value) : this.replace(value);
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

  /** If the record is damaged, keeps it as NAME.damaged so that a fresh one can be saved. Tell the operator first. */
  setAside(): void {
    const { files, path } = this;
    onDisk(`set aside ${path}`, () => {
      const file = openCurrent(files, path);
      try {
        if (file) this.check(file);
        return;
      } catch (error) {
        if (!(error instanceof StorageError) || error.reason !== "damaged") throw error;
      } finally {
        file?.close();
      }
      settle(files, path);
      files.remove(`${path}.damaged`);
      files.rename(path, `${path}.damaged`);
    });
  }

  /** Returns where the value's line starts and ends. */
  private check(file: FileReader): [number, number] {
    this.soundBytes = -1;
    const headEnd = firstLineEnd(file);
    if (!isSound(file, 0, headEnd)) throw this.damaged();
    const { record, format } = (readLine(file, 0, headEnd) ?? {}) as { record: string; format: number };
    if (format > this.format)
      throw new StorageError(
        `${this.path} was written by a newer xsmill, in format ${format}; this one reads up to ${this.format}. ` +
          "It is left as it is. Install the newer firmware again.",
        "newer",
      );
    const end = lineStart(file, file.size);
    const start = lineStart(file, end - 1);
    if (record !== this.name || start < headEnd || !isCutShort(file, end) || !isSound(file, start, end))
      throw this.damaged();
    this.storedFormat = format;
    if (end === file.size && format === this.format) this.soundBytes = end;
    return [start, end];
  }

  private damaged(): StorageError {
    return new StorageError(
      `${this.path} is damaged. Restore it from a backup, or set it aside and enter its values again.`,
      "damaged",
    );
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

  private replace(value: T): number {
    const replacement = new Replacement(this.files, this.path);
    try {
      const count = writeLine(replacement, { record: this.name, format: this.format }) + writeLine(replacement, value);
      replacement.commit();
      return count;
    } finally {
      replacement.cancel();
    }
  }
}
