// The service's requests for files. A path is one of a few fixed forms, so none reaches anything else on a disk.
import { Refusal } from "../control/alarm.ts";
import { crc32, crcText } from "../storage/crc32.ts";
import { onDisk } from "../storage/error.ts";
import { missing, type Draft, type Library, type ProgramFile } from "../storage/library.ts";
import { checkMachineFileSize, MACHINE_FILE } from "../storage/machine-file.ts";
import { RECORDS_FOLDER } from "../storage/record-file.ts";
import { OLD, openCurrent, Replacement } from "../storage/replace.ts";
import type { Store } from "./store.ts";

export const READ_BYTES = 1024;
const FILES_PER_REPLY = 24;
/** An upload that has been silent for this long is given up, to free its space. */
const ABANDONED_MS = 60_000;
/** A checkpoint is a place in a job on this very machine, so it is never copied. */
const RECORD = /^records\/(?!checkpoint$)[a-z][a-z0-9-]{0,31}$/;

export type FileRequest =
  | { readonly do: "files"; readonly from?: number }
  | { readonly do: "read"; readonly path: string; readonly at: number; readonly count?: number }
  | { readonly do: "put" | "remove"; readonly path: string }
  | { readonly do: "write"; readonly at: number }
  | { readonly do: "commit"; readonly size: number; readonly crc32: string };

export const FILE_REQUESTS: readonly string[] = ["files", "read", "put", "remove", "write", "commit"];

export interface FileEntry {
  readonly path: string;
  readonly size: number;
}

interface Upload {
  readonly path: string;
  readonly place: Place;
  readonly draft: Draft;
  size: number;
  crc: number;
  heardMs: number;
}

/** Without a library, `name` is the path of one of the controller's own files. */
interface Place {
  readonly library?: Library;
  readonly name: string;
}

export class FileService {
  private upload: Upload | undefined;

  constructor(private readonly store: Store) {}

  serve(request: FileRequest, data: Uint8Array | undefined): object | undefined {
    switch (request.do) {
      case "files":
        return this.list(request.from ?? 0);
      case "read":
        return this.read(this.placeOf(request.path), request.at, request.count ?? READ_BYTES);
      case "put":
        return this.put(request.path);
      case "write":
        return this.write(request.at, data ?? new Uint8Array(0));
      case "commit":
        return this.commit(request.size, request.crc32);
      case "remove": {
        const { library, name } = this.writable(this.placeOf(request.path));
        if (!library) throw new Refusal("Only a program can be removed.");
        return void library.remove(name);
      }
    }
  }

  poll(nowMs: number): void {
    if (this.upload && nowMs - this.upload.heardMs > ABANDONED_MS) this.cancel();
  }

  /** Throws a Refusal. */
  placeOf(path: unknown): Place {
    const { flash } = this.store;
    const text = typeof path === "string" ? path : "";
    if (text === MACHINE_FILE || RECORD.test(text)) return { name: text };
    const [, disk, name] = /^(programs|card)\/(.*)$/s.exec(text) ?? [];
    if (!disk) throw new Refusal("A path is programs/NAME, card/NAME, records/NAME or machine.json.");
    const card = disk === "card" ? this.store.card : undefined;
    if (disk === "card" && !card) throw new Refusal("There is no card. Put one in, then try again.");
    return { library: card ?? flash, name };
  }

  private writable(place: Place): Place {
    if (!place.library || place.library === this.store.flash) this.store.refuseInMotion();
    return place;
  }

  private *paths(): Iterable<string> {
    const { board, flash, card } = this.store;
    yield MACHINE_FILE;
    const records = onDisk("list the records", () => [...board.files.list(RECORDS_FOLDER)]);
    for (const name of new Set(records.map((record) => record.replace(OLD, ""))))
      if (RECORD.test(`${RECORDS_FOLDER}/${name}`)) yield `${RECORDS_FOLDER}/${name}`;
    for (const name of flash.names()) yield `programs/${name}`;
    for (const name of card?.names() ?? []) yield `card/${name}`;
  }

  private list(from: number): { files: FileEntry[]; next?: number } {
    const files: FileEntry[] = [];
    let index = 0;
    for (const path of this.paths()) {
      if (files.length === FILES_PER_REPLY) return { files, next: index };
      const file = index++ < from ? undefined : this.open(this.placeOf(path));
      if (file) files.push({ path, size: file.size });
      file?.close();
    }
    return { files };
  }

  private open({ library, name }: Place): ProgramFile | undefined {
    return library ? library.open(name) : onDisk(`read ${name}`, () => openCurrent(this.store.board.files, name));
  }

  /** While `size` and `revision` stay the same, the pieces are of one file. */
  private read(place: Place, at: number, count: number): object {
    if (!Number.isInteger(at) || at < 0 || !Number.isInteger(count) || count < 0 || count > READ_BYTES)
      throw new Refusal(`A read is of up to ${READ_BYTES} bytes, from a whole offset.`);
    const file = this.open(place);
    if (!file) throw missing(place.name);
    try {
      const bytes = new Uint8Array(count);
      const read = at < file.size ? onDisk(`read ${place.name}`, () => file.read(bytes, at)) : 0;
      return { size: file.size, revision: place.library?.revision, data: bytes.subarray(0, read) };
    } finally {
      file.close();
    }
  }

  private put(path: string): undefined {
    const { board } = this.store;
    const place = this.writable(this.placeOf(path));
    this.cancel();
    const draft = place.library?.create(place.name) ?? new Replacement(board.files, place.name);
    this.upload = { path, place, draft, size: 0, crc: 0, heardMs: board.nowMs() };
  }

  /** Bytes for any other offset are passed over, and the reply says which is due. */
  private write(at: number, data: Uint8Array): object {
    return this.withUpload((upload) => {
      if (at !== upload.size) return { at: upload.size };
      if (upload.path === MACHINE_FILE) checkMachineFileSize(at + data.length);
      upload.draft.write(data);
      upload.crc = crc32(data, upload.crc);
      return { at: (upload.size += data.length) };
    });
  }

  private commit(size: number, crc: string): undefined {
    return this.withUpload(({ draft, place, ...upload }) => {
      if (size !== upload.size || crc !== crcText(upload.crc))
        throw new Refusal("The file was damaged on its way, and the stored one is as it was. Send it again.");
      draft.commit();
      if (place.library) this.store.active = place.name;
      return (this.upload = undefined);
    });
  }

  /** Any failure ends the upload. */
  private withUpload<T>(step: (upload: Upload) => T): T {
    const { upload } = this;
    if (!upload) throw new Refusal("No file is being sent: the transfer was given up. Send it again.");
    upload.heardMs = this.store.board.nowMs();
    try {
      this.writable(upload.place);
      return step(upload);
    } catch (error) {
      this.cancel();
      throw error;
    }
  }

  cancel(): void {
    const { upload, store } = this;
    this.upload = undefined;
    if (!upload) return;
    if (store.card && upload.place.library === store.card) upload.draft.cancel();
    else store.whenAtRest(() => upload.draft.cancel());
  }
}
