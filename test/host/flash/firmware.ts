// Makes images and partition tables in ESP-IDF's formats, as a build would leave them.
import { createCipheriv } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { md5 } from "./board.ts";

export const APP_AT = 0x10000;
export const STORAGE_AT = 0x200000;

/** Rows of label, type, subtype, address and size. */
export const layout = (storageAt = STORAGE_AT, storageBytes = 0x200000) => [
  ["nvs", 1, 2, 0x9000, 0x6000],
  ["phy_init", 1, 1, 0xf000, 0x1000],
  ["factory", 0, 0, APP_AT, 0x100000],
  ["storage", 1, 0x82, storageAt, storageBytes],
];

export function table(rows) {
  const entries = Buffer.alloc(rows.length * 32);
  rows.forEach(([label, type, subtype, address, size], index) => {
    const entry = entries.subarray(index * 32);
    entry.set([0xaa, 0x50, type, subtype]);
    entry.writeUInt32LE(address, 4);
    entry.writeUInt32LE(size, 8);
    entry.write(label, 12);
  });
  const bytes = Buffer.alloc(0xc00, 0xff);
  entries.copy(bytes);
  bytes.set([0xeb, 0xeb], entries.length);
  md5(entries).copy(bytes, entries.length + 16);
  return bytes;
}

/** One segment of noise, which does not compress and holds every byte that SLIP must escape. */
export function image(chip, size, seed = 0) {
  const bytes = createCipheriv("aes-128-ctr", Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(size));
  bytes.fill(0, 0, 32).set([0xe9, 1]);
  bytes.writeUInt16LE({ esp32: 0, esp32s3: 9, esp32c3: 5 }[chip], 12);
  bytes.writeUInt32LE(size - 48, 28);
  return bytes;
}

export function writeBuild(folder, chip, changes = {}) {
  const files = {
    "xs_esp32.bin": image(chip, 40_000),
    "bootloader.bin": image(chip, 4_000, 1),
    "partition-table.bin": table(layout()),
    ...changes,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return files;
}

export function machineFile(folder, chip, more = "") {
  const file = join(folder, `${chip}.yaml`);
  const axes = "{ X: { stepsPerUnit: 640 }, Y: { stepsPerUnit: 640 }, Z: { stepsPerUnit: 800 } }";
  writeFileSync(file, `board: ${chip === "esp32" ? "6x" : "reference-s3"}\naxes: ${axes}\n${more}`);
  return file;
}
