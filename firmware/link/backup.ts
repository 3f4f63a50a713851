// A backup on the card, in the very form of `xsmill backup`, so that either restores the other's. Both ways it moves in pieces.
import type { FileReader, Files } from "../board/board.ts";
import { Refusal } from "../control/alarm.ts";
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";
import { crc32, crcText } from "../storage/crc32.ts";
import { ifPossible, onDisk } from "../storage/error.ts";
import { MACHINE_FILE } from "../storage/machine-file.ts";
import { Replacement } from "../storage/replace.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import { FileService, type FileEntry } from "./files.ts";
import type { Service } from "./service.ts";

export const BACKUP_FORMAT = 1;
export const BACKUP_FOLDER = "backups";
const PIECE_BYTES = 768;
const PIECE_CHARACTERS = 1024;
const LONGEST_TEXT = 512;
const QUOTE = 34;

/** Each step yields what it is at work on. */
export type Progress<Result> = Generator<string, Result, void>;

interface Entry {
  readonly path: string;
  readonly crc32: string;
  /** Where its Base64 lies in the backup. */
  readonly start: number;
  readonly end: number;
}

/** The last `most` by name, last first, and a name that sorts after all that were made here. */
export function* listBackups(card: Files, most: number): Progress<{ names: string[]; next: string }> {
  const names: string[] = [];
  let highest = 0;
  const entries = onDisk("list the backups", () => card.list(BACKUP_FOLDER)[Symbol.iterator]());
  try {
    for (let entry; !(entry = onDisk("list the backups", () => entries.next())).done; yield "") {
      const name = entry.value as string;
      highest = Math.max(highest, Number(/^backup-(\d{1,9})\.json(~old)?$/i.exec(name)?.[1] ?? 0));
      if (/^[^.].*\.json$/i.test(name) && names.push(name) > most) names.sort().shift();
    }
  } finally {
    entries.return?.();
  }
  return { names: names.sort().reverse(), next: `backup-${String(highest + 1).padStart(3, "0")}.json` };
}

/** All of flash but the checkpoint. Until it is whole, there is no such backup. Returns how many programs it holds. */
export function* backUp(service: Service, card: Files, name: string): Progress<number> {
  const files = new FileService(service.store);
  const out = new Replacement(card, `${BACKUP_FOLDER}/${name}`);
  const put = (text: string): void => out.write(encodeUtf8(text));
  let [programs, comma] = [0, ""];
  try {
    put(`{\n "xsmillBackup": ${BACKUP_FORMAT},\n "files": [`);
    for (let from: number | undefined = 0; from !== undefined;) {
      const page = files.serve({ do: "files", from }, undefined) as { files: FileEntry[]; next?: number };
      const entries = page.files.filter(({ path }) => !path.startsWith("card/"));
      from = entries.length < page.files.length ? undefined : page.next;
      for (const { path } of entries) {
        put(`${comma}\n  { "path": ${JSON.stringify(path)}, "base64": "`);
        let crc = 0;
        for (let at = 0, first; at === 0 || at < first!.size; at += PIECE_BYTES) {
          service.refuseAtWork();
          const piece = files.serve({ do: "read", path, at, count: PIECE_BYTES }, undefined) as {
            size: number;
            revision?: number;
            data: Uint8Array;
          };
          first ??= piece;
          if (piece.size !== first.size || piece.revision !== first.revision)
            throw new Refusal(`${path} changed during the backup. Make it again.`);
          crc = crc32(piece.data, crc);
          out.write(toBase64(piece.data));
          yield path;
        }
        put(`", "crc32": "${crcText(crc)}" }`);
        comma = ",";
        if (path.startsWith("programs/")) programs++;
      }
    }
    put("\n ]\n}\n");
    out.commit();
    return programs;
  } finally {
    out.cancel();
  }
}

/** All of it is checked before any is stored. Programs come first, since records count only from the restart that ends it. */
export function* restore(service: Service, card: Files, name: string, machineToo: boolean): Progress<void> {
  const files = new FileService(service.store);
  const file = onDisk(`read ${name}`, () => card.open(`${BACKUP_FOLDER}/${name}`));
  if (!file) throw new Refusal(`${name} is no longer on the card.`);
  const backup = new BackupFile(file, name);
  let mustRestart = false;
  try {
    for (const pass of ["check", "programs", "records"])
      for (const entry of backup.entries()) {
        yield "";
        if (!entry) continue;
        const { path } = entry;
        const own = /^(programs|card)\//.test(path) ? "programs" : "records";
        if (pass === "check") files.placeOf(path);
        else if (pass !== own || (path === MACHINE_FILE && !machineToo)) continue;
        else files.serve({ do: "put", path }, undefined);
        let [size, crc] = [0, 0];
        for (let at = entry.start; at < entry.end; at += PIECE_CHARACTERS) {
          service.refuseAtWork();
          const bytes = fromBase64(backup.read(at, Math.min(PIECE_CHARACTERS, entry.end - at)));
          if (pass === "check") crc = crc32(bytes, crc);
          else files.serve({ do: "write", at: size }, bytes);
          size += bytes.length;
          yield `${pass === "check" ? "Checking" : "Restoring"} ${path}`;
        }
        if (pass !== "check") files.serve({ do: "commit", size, crc32: entry.crc32 }, undefined);
        else if (crcText(crc) !== entry.crc32) throw backup.refusal(`${path} in it is damaged`);
        mustRestart ||= pass === "records";
      }
    mustRestart = true;
  } finally {
    files.cancel();
    ifPossible(() => file.close());
    // Also after a failure, once a record on flash is no longer the one in memory.
    if (mustRestart) service.serve({ do: "restart" });
  }
}

/** Reads just as much of JSON as a backup has: names, and the strings after them. */
class BackupFile {
  constructor(
    private readonly file: FileReader,
    private readonly name: string,
  ) {}

  refusal(why: string): Refusal {
    return new Refusal(`${this.name}: ${why}. Nothing was restored.`);
  }

  read(at: number, count: number): Uint8Array {
    const bytes = new Uint8Array(Math.min(count, this.file.size - at));
    return bytes.subarray(
      0,
      onDisk(`read ${this.name}`, () => this.file.read(bytes, at)),
    );
  }

  /** Undefined only passes the turn. */
  *entries(): Generator<Entry | undefined, void, void> {
    const { size } = this.file;
    const [head, format] = /^\s*\{\s*"xsmillBackup"\s*:\s*(\d+)\s*,\s*"files"\s*:\s*\[/.exec(this.text(0, 80)) ?? [];
    if (Number(format) !== BACKUP_FORMAT) throw this.refusal(`this is not a backup in format ${BACKUP_FORMAT}`);
    if (!/\]\s*\}\s*$/.test(this.text(Math.max(0, size - 16), size))) throw this.refusal("it is cut short");
    let found: Record<string, [number, number]> = {};
    for (let at = head!.length; ;) {
      const bounds = [];
      while (bounds.length < 4 && (at = yield* this.pastQuote(at)) > 0) bounds.push(at);
      if (bounds.length === 0 && Object.keys(found).length === 0) return;
      const key = bounds.length === 4 ? this.text(bounds[0], bounds[1] - 1) : "";
      if (!["path", "crc32", "base64"].includes(key) || found[key]) throw this.refusal("it is damaged");
      found[key] = [bounds[2], bounds[3] - 1];
      const { path, crc32, base64 } = found;
      if (!path || !crc32 || !base64) continue;
      found = {};
      yield { path: this.text(...path), crc32: this.text(...crc32), start: base64[0], end: base64[1] };
    }
  }

  private text(start: number, end: number): string {
    return decodeUtf8(this.read(start, Math.min(end - start, LONGEST_TEXT)));
  }

  /** 0 when there is none. No name of a file has one in it. */
  private *pastQuote(at: number): Generator<undefined, number, void> {
    for (let count = 32; at < this.file.size; at += count, count = PIECE_CHARACTERS) {
      const found = this.read(at, count).indexOf(QUOTE);
      if (found >= 0) return at + found + 1;
      yield;
    }
    return 0;
  }
}
