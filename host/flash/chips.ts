// The chips that xsmill runs on, by the names that --chip takes.

export const CHIPS = {
  esp32: { title: "ESP32", imageId: 0, bootloaderAddress: 0x1000 },
  esp32s3: { title: "ESP32-S3", imageId: 9, bootloaderAddress: 0 },
} as const;

export type Chip = keyof typeof CHIPS;

export const CHIP_NAMES = Object.keys(CHIPS) as Chip[];
