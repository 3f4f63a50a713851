// What each chip's pins can do. From ESP-IDF: soc_caps.h, and the GPIO tables of the API reference.

export const CHIP_NAMES = ["esp32", "esp32s3"] as const;
export type ChipName = (typeof CHIP_NAMES)[number];

export interface Chip {
  readonly lastGpio: number;
  readonly missing: readonly number[];
  readonly flash: readonly number[];
  /** These have no internal pull-up or pull-down either. */
  readonly inputOnly: readonly number[];
  /** Read at reset to choose how the chip starts. */
  readonly strapping: readonly number[];
  /** UART 0, which flashing and the console use. */
  readonly console: readonly number[];
  readonly usb: readonly number[];
}

/** Both chips have three UARTs, and the console takes one. */
export const FREE_UARTS = 2;

export const CHIPS: Readonly<Record<ChipName, Chip>> = {
  esp32: {
    lastGpio: 39,
    // Only the PICO-V3 package brings out GPIO 20.
    missing: [20, 24, 28, 29, 30, 31],
    flash: [6, 7, 8, 9, 10, 11],
    inputOnly: [34, 35, 36, 37, 38, 39],
    strapping: [0, 2, 5, 12, 15],
    console: [1, 3],
    usb: [],
  },
  esp32s3: {
    lastGpio: 48,
    missing: [22, 23, 24, 25],
    flash: [26, 27, 28, 29, 30, 31, 32],
    inputOnly: [],
    strapping: [0, 3, 45, 46],
    console: [43, 44],
    usb: [19, 20],
  },
};
