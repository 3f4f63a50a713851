// The converted program while it is not yet known to be whole. Nobody sees it until it is.
import { closeSync, ftruncateSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writing } from "../files/writing.ts";
import type { Draft } from "./convert.ts";

const CHUNK_BYTES = 1 << 16;

export class DraftFile implements Draft {
  private readonly folder = writing(tmpdir(), () => mkdtempSync(join(tmpdir(), "xsmill-")));
  private readonly descriptor = writing(tmpdir(), () => openSync(join(this.folder, "draft"), "w+"));
  private size = 0;

  constructor() {
    // A file with no name leaves nothing behind, even after Ctrl-C.
    if (process.platform !== "win32") rmSync(this.folder, { recursive: true });
  }

  write(text: string): void {
    for (let bytes = Buffer.from(text); bytes.length > 0;) {
      const count = writing(tmpdir(), () => writeSync(this.descriptor, bytes, 0, bytes.length, this.size));
      this.size += count;
      bytes = bytes.subarray(count);
    }
  }

  clear(): void {
    ftruncateSync(this.descriptor, (this.size = 0));
  }

  /** Each chunk is valid until the next is asked for. */
  *chunks(): Generator<Uint8Array> {
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let offset = 0, count; (count = readSync(this.descriptor, chunk, 0, CHUNK_BYTES, offset)) > 0; offset += count)
      yield chunk.subarray(0, count);
  }

  close(): void {
    closeSync(this.descriptor);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
