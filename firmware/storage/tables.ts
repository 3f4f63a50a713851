// The tables' record: a line of JSON that lists the parts and the settings, then each part's bytes as they are in memory.
// On XS, turning thousands of numbers into text and back would outlast the watchdog.
import type { FileReader, Files } from "../board/board.ts";
import { newPart, pageCount } from "../machining/pages.ts";
import { Tables } from "../machining/tables.ts";
import { crc32 } from "./crc32.ts";
import { onDisk } from "./error.ts";
import { isSound, lineEnd, readLine, writeLine } from "./lines.ts";
import { RecordFile } from "./record-file.ts";
import { readCurrent } from "./replace.ts";

interface Contents {
  readonly parts: [name: string, pages: number][];
  readonly settings: Tables["settings"];
}

export class StoredTables extends RecordFile {
  /** The size that the file had when it was last known to be sound. */
  private soundBytes = -1;

  constructor(files: Files) {
    super(files, "tables");
  }

  /** Undefined only when nothing was ever saved. Throws a StorageError when it is damaged or newer. Never writes. */
  load(): Tables | undefined {
    const parts = new Map<string, Float64Array>();
    const contents = onDisk(`read ${this.path}`, () =>
      readCurrent(this.files, this.path, (file) => this.check(file, parts)),
    );
    return contents && new Tables(parts, contents.settings);
  }

  /** Refuses to write over a damaged or newer record. */
  save({ parts, settings }: Tables): void {
    onDisk(`save ${this.path}`, () => {
      readCurrent(this.files, this.path, (file) => file.size === this.soundBytes || this.check(file));
      this.soundBytes = this.replace((sink) => {
        let count = writeLine(sink, { parts: Array.from(parts, ([name, part]) => [name, pageCount(part)]), settings });
        for (const part of parts.values()) {
          // A part keeps its checksum until it is written to, so a save works only on what has changed.
          if (part[part.length - 1] < 0) part[part.length - 1] = checksum(part);
          sink.write(new Uint8Array(part.buffer));
          count += part.byteLength;
        }
        return count;
      });
    });
  }

  protected check(file: FileReader, keep?: Map<string, Float64Array>): Contents {
    this.soundBytes = -1;
    const { headEnd } = this.checkHead(file);
    let at = lineEnd(file, headEnd);
    if (!isSound(file, headEnd, at)) throw this.damaged();
    const contents = readLine(file, headEnd, at) as Contents | null;
    if (!Array.isArray(contents?.parts)) throw this.damaged();
    for (const [name, pages] of contents.parts) {
      const part = newPart(pages);
      if (at + part.byteLength > file.size) throw this.damaged();
      file.read(new Uint8Array(part.buffer), at);
      if (part[part.length - 1] !== checksum(part)) throw this.damaged();
      keep?.set(name, part);
      at += part.byteLength;
    }
    if (at !== file.size) throw this.damaged();
    this.soundBytes = at;
    return contents;
  }
}

function checksum(part: Float64Array): number {
  return crc32(new Uint8Array(part.buffer, 0, part.byteLength - 8));
}
