// The folder that `build` fills and `flash` reads: for each chip, three images under the SDK's names for them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHIP_NAMES, type ChipName } from "../../firmware/machine/chips.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import { TARGETS } from "./targets.ts";
import { APP, kilobytes, parseTable, type Partition, TABLE_ADDRESS, TABLE_BYTES } from "./partitions.ts";

export const FIRMWARE_FOLDER = "xsmill-firmware";
export const IMAGE_FILES = { app: "xs_esp32.bin", bootloader: "bootloader.bin", table: "partition-table.bin" } as const;

const IMAGE_MAGIC = 0xe9;
const IMAGE_HEADER_BYTES = 24;
const CHIP_ID_AT = 12;
const HASH_APPENDED_AT = 23;

export interface Image {
  readonly title: string;
  readonly address: number;
  readonly data: Uint8Array;
}

export interface Firmware {
  readonly chip: ChipName;
  readonly partitions: readonly Partition[];
  readonly app: Image;
  readonly bootloader: Image;
  readonly table: Image;
}

/** The builds in `folder`: one in each chip's subfolder, or the SDK's own output folder as it stands. */
export function findBuilds(folder: string): Firmware[] {
  return [folder, ...CHIP_NAMES.map((chip) => join(folder, chip))]
    .filter((place) => existsSync(join(place, IMAGE_FILES.app)))
    .map(readFirmware);
}

/** As findBuilds, where there must be one. */
export function readBuilds(folder: string): Firmware[] {
  const builds = findBuilds(folder);
  if (builds.length > 0) return builds;
  throw new Failure(
    `There is no firmware in ${folder}. Run \`xsmill build\` first, or name its folder with --firmware.`,
    WRONG_USAGE,
  );
}

export function readFirmware(folder: string): Firmware {
  const unfit = (file: string, why: string): Failure =>
    new Failure(`${join(folder, file)} ${why}. Run \`xsmill build\` again.`, WRONG_USAGE);
  const read = (file: string): Buffer => {
    try {
      return readFileSync(join(folder, file));
    } catch (error) {
      throw unfit(file, `cannot be read (${(error as NodeJS.ErrnoException).code})`);
    }
  };
  const readImage = (file: string): { data: Buffer; chip: ChipName } => {
    const data = read(file);
    if (data.length < IMAGE_HEADER_BYTES || data[0] !== IMAGE_MAGIC) throw unfit(file, "is not an ESP32 image");
    if (data.length < imageBytes(data)) throw unfit(file, "is cut short");
    const chip = CHIP_NAMES.find((name) => TARGETS[name].imageId === data.readUInt16LE(CHIP_ID_AT));
    if (!chip) throw unfit(file, "is for a chip that xsmill does not run on");
    return { data, chip };
  };

  const app = readImage(IMAGE_FILES.app);
  const bootloader = readImage(IMAGE_FILES.bootloader);
  const { title, bootloaderAddress } = TARGETS[app.chip];
  if (bootloader.chip !== app.chip) throw unfit(IMAGE_FILES.bootloader, `is not for the ${title}, as the firmware is`);
  if (bootloaderAddress + bootloader.data.length > TABLE_ADDRESS)
    throw unfit(IMAGE_FILES.bootloader, "would overwrite the partition table");

  const table = read(IMAGE_FILES.table);
  const partitions = table.length <= TABLE_BYTES ? parseTable(table) : undefined;
  const home = partitions?.find((partition) => partition.type === APP);
  if (!partitions || !home) throw unfit(IMAGE_FILES.table, "is not a partition table with room for firmware");
  if (app.data.length > home.size)
    throw unfit(IMAGE_FILES.app, `takes ${kilobytes(app.data.length)}, and its partition has ${kilobytes(home.size)}`);
  return {
    chip: app.chip,
    partitions,
    app: { title: "firmware", address: home.address, data: app.data },
    bootloader: { title: "bootloader", address: bootloaderAddress, data: bootloader.data },
    table: { title: "partition table", address: TABLE_ADDRESS, data: table },
  };
}

/** The length that an image claims: its segments, a checksum that ends on 16 bytes, and perhaps a SHA-256. */
function imageBytes(image: Buffer): number {
  let end = IMAGE_HEADER_BYTES;
  for (let segments = image[1]; segments > 0; segments--) {
    if (end + 8 > image.length) return Infinity;
    end += 8 + image.readUInt32LE(end + 4);
  }
  return end - (end % 16) + 16 + (image[HASH_APPENDED_AT] === 1 ? 32 : 0);
}
