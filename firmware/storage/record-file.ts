// What every record's file has: a first line with its name and format, and the way out when it is damaged.
import type { FileReader, Files } from "../board/board.ts";
import { onDisk, StorageError } from "./error.ts";
import { firstLineEnd, isSound, readLine, writeLine } from "./lines.ts";
import { openCurrent, Replacement, settle } from "./replace.ts";

export const RECORDS_FOLDER = "records";

export abstract class RecordFile {
  protected readonly path: string;

  /** Raise `format` when an earlier release would misread the value. */
  constructor(
    protected readonly files: Files,
    private readonly name: string,
    protected readonly format = 1,
  ) {
    if (!/^[a-z][a-z0-9-]*$/.test(name)) throw new RangeError(`"${name}" cannot name a record.`);
    this.path = `${RECORDS_FOLDER}/${name}`;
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

  /** Throws a StorageError when the file is damaged or newer. */
  protected abstract check(file: FileReader): unknown;

  protected checkHead(file: FileReader): { headEnd: number; format: number } {
    const headEnd = firstLineEnd(file);
    if (!isSound(file, 0, headEnd)) throw this.damaged();
    const { record, format } = (readLine(file, 0, headEnd) ?? {}) as { record: string; format: number };
    if (format > this.format)
      throw new StorageError(
        `${this.path} was written by a newer xsmill, in format ${format}; this one reads up to ${this.format}. ` +
          "It is left as it is. Install the newer firmware again.",
        "newer",
      );
    if (record !== this.name) throw this.damaged();
    return { headEnd, format };
  }

  protected damaged(): StorageError {
    return new StorageError(
      `${this.path} is damaged. Restore it from a backup, or set it aside and enter its values again.`,
      "damaged",
    );
  }

  /** `write` adds what follows the first line, and says how many bytes that was. Returns the file's size. */
  protected replace(write: (sink: Replacement) => number): number {
    const replacement = new Replacement(this.files, this.path);
    try {
      const count = writeLine(replacement, { record: this.name, format: this.format }) + write(replacement);
      replacement.commit();
      return count;
    } finally {
      replacement.cancel();
    }
  }
}
