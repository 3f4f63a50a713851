// The files that hold a whole rewritten program until it is saved or undone. They lie on the program's own disk.
import type { FileReader, FileWriter } from "../../board/board.ts";
import { readExactly, type Disk, type Steps } from "../disk.ts";
import { ifPossible, onDisk, StorageError } from "../error.ts";

const ACTION = "keep the changed program";

/** The folder is all its own. */
export class Scratch {
  private last = 0;
  /** Only one is kept open, since a card allows few. */
  private open: { readonly file: number; readonly reader: FileReader } | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly folder: string,
  ) {}

  /** Returns the new file's number, from 1 up. If it fails, `keepOnly` clears what it left. */
  *write(chunks: Iterable<Uint8Array | undefined>): Steps<number> {
    const { disk } = this;
    const file = ++this.last;
    let writer: FileWriter | undefined;
    try {
      for (const bytes of chunks) {
        disk.refuseWriting();
        if (bytes) onDisk(ACTION, () => (writer ??= disk.library.files.create(`${this.folder}/${file}`)).write(bytes));
        yield;
      }
      disk.refuseWriting();
      onDisk(ACTION, () => writer?.close());
      writer = undefined;
      return file;
    } finally {
      if (writer) disk.whenWritable(() => ifPossible(() => writer!.close()));
    }
  }

  read(file: number, into: Uint8Array, offset: number): void {
    onDisk("read the changed program", () => {
      if (this.open?.file !== file) {
        this.close();
        const reader = this.disk.library.files.open(`${this.folder}/${file}`);
        if (!reader)
          throw new StorageError("The changes are no longer on the disk. Open the program again.", "missing");
        this.open = { file, reader };
      }
      readExactly(this.open.reader, into, offset);
    });
  }

  /** Also clears what a power cut left. */
  keepOnly(needed: (file: number) => boolean): void {
    const { files } = this.disk.library;
    this.close();
    this.disk.whenWritable(() =>
      ifPossible(() => {
        for (const name of [...files.list(this.folder)])
          if (/^\d+$/.test(name) && !needed(Number(name))) files.remove(`${this.folder}/${name}`);
      }),
    );
  }

  private close(): void {
    const { open } = this;
    this.open = undefined;
    ifPossible(() => open?.reader.close());
  }
}
