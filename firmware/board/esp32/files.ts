// The board's Files on an ECMA-419 Directory: LittleFS in flash, or the SD card.
import { FileError, type FileReader, type Files, type FileWriter } from "../board.ts";
import type { Directory } from "./sdk.ts";

export class DirectoryFiles implements Files {
  /** Writing and listing take seconds at a time, so each step of them calls `feedWatchdog`. Reading does not. */
  constructor(
    protected readonly root: Directory,
    private readonly medium: string,
    private readonly feedWatchdog: () => void,
  ) {}

  open(path: string): FileReader | undefined {
    return this.attempt("read", path, () => {
      const status = this.root.status(path);
      if (!status.isFile()) return undefined;
      const file = this.root.openFile({ path, mode: "r" });
      const size = status.size ?? 0;
      return {
        size,
        read: (into, offset) => {
          try {
            return offset < size ? file.read(into, offset) : 0;
          } catch (error) {
            throw this.failure("read", path, error);
          }
        },
        close: () => this.attempt("close", path, () => file.close()),
      };
    });
  }

  create(path: string, append = false): FileWriter {
    const writing = <Result>(work: () => Result): Result => {
      this.feedWatchdog();
      return this.attempt("write", path, work);
    };
    return writing(() => {
      const status = this.root.status(path);
      const exists = status.isFile();
      if (!exists) this.makeFolders(path);
      const file = this.root.openFile({ path, mode: append && exists ? "r+" : "w" });
      let position = append && exists ? (status.size ?? 0) : 0;
      let closed = false;
      return {
        write: (bytes) =>
          writing(() => {
            file.write(bytes, position);
            position += bytes.length;
          }),
        close: () =>
          writing(() => {
            if (closed) return;
            closed = true;
            // The SDK's close hides a failure to store the last bytes.
            try {
              file.flush();
            } finally {
              file.close();
            }
          }),
      };
    });
  }

  rename(from: string, to: string): void {
    this.attempt("rename", from, () => {
      // LittleFS would replace it.
      const status = this.root.status(to);
      if (status.isFile() || status.isDirectory()) throw new Error(`${to} exists`);
      this.makeFolders(to);
      this.root.move(from, to);
    });
  }

  remove(path: string): void {
    this.feedWatchdog();
    this.attempt("remove", path, () => this.root.status(path).isFile() && this.root.delete(path));
  }

  *list(folder: string): Iterable<string> {
    try {
      if (folder !== "" && !this.root.status(folder).isDirectory()) return;
      for (const name of this.root.scan(folder)) {
        this.feedWatchdog();
        if (this.listsAsFile(folder === "" ? name : `${folder}/${name}`)) yield name;
      }
    } catch (error) {
      throw this.failure("list", folder, error);
    }
  }

  protected listsAsFile(path: string): boolean {
    return this.root.status(path).isFile();
  }

  private makeFolders(path: string): void {
    for (let end = path.indexOf("/"); end > 0; end = path.indexOf("/", end + 1))
      if (!this.root.status(path.slice(0, end)).isDirectory()) this.root.createDirectory(path.slice(0, end));
  }

  private attempt<Result>(verb: string, path: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.failure(verb, path, error);
    }
  }

  private failure(verb: string, path: string, error: unknown): FileError {
    const { message } = error as Error;
    // A release build of the SDK gives only LittleFS's number for it.
    const full = message.endsWith("LFS ERR -28") || message.endsWith("No space left on device");
    if (full) return new FileError(`Cannot ${verb} ${path}: ${this.medium} is full.`, "full");
    return new FileError(`Cannot ${verb} ${path} on ${this.medium}: ${message}.`, "failed");
  }
}
