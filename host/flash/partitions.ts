// Reads an ESP-IDF partition table, and decides whether a new one keeps what the board has stored.
import { createHash } from "node:crypto";

export const TABLE_ADDRESS = 0x8000;
export const TABLE_BYTES = 0xc00;
export const APP = 0;

const ENTRY_BYTES = 32;
const ENTRY_MAGIC = 0x50aa;
const MD5_MAGIC = 0xebeb;
const END_MAGIC = 0xffff;
const DATA = 1;
/** Data subtypes that hold nothing of the user's: OTA choice, radio calibration, core dump. */
const DISPOSABLE = [0, 1, 3];

export interface Partition {
  readonly label: string;
  readonly type: number;
  readonly subtype: number;
  readonly address: number;
  readonly size: number;
}

/** Blank flash is an empty table; anything else that is not a sound table is undefined. */
export function parseTable(bytes: Uint8Array): Partition[] | undefined {
  const table = Buffer.from(bytes);
  const partitions: Partition[] = [];
  for (let at = 0; at + ENTRY_BYTES <= table.length; at += ENTRY_BYTES) {
    const entry = table.subarray(at, at + ENTRY_BYTES);
    const magic = entry.readUInt16LE(0);
    if (magic === END_MAGIC) return partitions;
    if (magic === MD5_MAGIC)
      return createHash("md5").update(table.subarray(0, at)).digest().equals(entry.subarray(16))
        ? partitions
        : undefined;
    if (magic !== ENTRY_MAGIC) return undefined;
    partitions.push({
      type: entry[2],
      subtype: entry[3],
      address: entry.readUInt32LE(4),
      size: entry.readUInt32LE(8),
      label: entry
        .toString("latin1", 12, 28)
        .split("\0")[0]
        .replace(/[^ -~]/g, "?"),
    });
  }
  return undefined;
}

/**
 * What `next` would do to the first store that it does not keep; undefined if it keeps them all. Growing counts
 * too: a file system that finds its partition at another size may refuse to mount.
 */
export function storageLoss(present: readonly Partition[], next: readonly Partition[]): string | undefined {
  for (const old of present) {
    if (old.type === APP || (old.type === DATA && DISPOSABLE.includes(old.subtype))) continue;
    const heir = next.find((p) => p.label === old.label && p.type === old.type && p.subtype === old.subtype);
    const store = `the board's storage "${old.label}"`;
    if (!heir) return `remove ${store} (${kilobytes(old.size)} at ${hex(old.address)})`;
    if (heir.address !== old.address) return `move ${store} from ${hex(old.address)} to ${hex(heir.address)}`;
    if (heir.size !== old.size) return `resize ${store} from ${kilobytes(old.size)} to ${kilobytes(heir.size)}`;
  }
  return undefined;
}

export function kilobytes(bytes: number): string {
  return `${Math.ceil(bytes / 1024)} KB`;
}

function hex(address: number): string {
  return `0x${address.toString(16)}`;
}
