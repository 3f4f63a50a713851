// What flashing needs to know of each chip.
import type { ChipName } from "../../firmware/machine/chips.ts";

interface Target {
  /** As the loader and Espressif write it. */
  readonly title: string;
  /** The chip's number in an image's header. */
  readonly imageId: number;
  readonly bootloaderAddress: number;
}

export const TARGETS: Readonly<Record<ChipName, Target>> = {
  esp32: { title: "ESP32", imageId: 0, bootloaderAddress: 0x1000 },
  esp32s3: { title: "ESP32-S3", imageId: 9, bootloaderAddress: 0 },
};
