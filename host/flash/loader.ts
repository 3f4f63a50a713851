// A talk with the chip's serial loader, through esptool-js: what the chip is, and reading and writing its flash.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ESPLoader, type FlashSizeValues } from "esptool-js";
import { CHIP_NAMES, type ChipName } from "../../firmware/machine/chips.ts";
import { Failure, REFUSED, WRONG_USAGE } from "../cli/failure.ts";
import { CONSOLE_BAUD, type Port } from "../link/port.ts";
import { TARGETS } from "./targets.ts";
import type { Image } from "./images.ts";
import { PortTransport } from "./transport.ts";
import { deviceAt } from "./usb.ts";

/** Each try resets the chip, in turn with a short and a long pulse, and calls it five times. */
const CONNECT_TRIES = 4;
const RESET_PULSE_MS = 100;

// The ESP32 has no command that tells its security; these fuses do.
const ESP32_CRYPT_COUNT = { register: 0x3ff5a000, shift: 20, mask: 0x7f };
const ESP32_SECURE_BOOT = { register: 0x3ff5a018, mask: 0x30 };

const silence = (): void => {};

/**
 * Resets the chip into its loader, lends that to `use`, and restarts the chip however that ends. What goes wrong on
 * the wire becomes a Failure that says what state the board is left in.
 */
export async function withLoader<T>(port: Port, baudRate: number, use: (loader: Loader) => Promise<T>): Promise<T> {
  const { serial } = port;
  if (!serial)
    throw new Failure(`The chip's loader answers only on the board's USB port, not at ${port.name}.`, WRONG_USAGE);
  const transport = new PortTransport(port, serial, (await deviceAt(port.name))?.usbId);
  const esp = new ESPLoader({
    transport,
    baudrate: baudRate,
    terminal: { clean: silence, write: silence, writeLine: silence },
  });
  esp.FLASH_READ_TIMEOUT = esp.DEFAULT_TIMEOUT;
  const loader = new Loader(esp, port.name, baudRate);
  try {
    await loader.connect();
    return await use(loader);
  } catch (error) {
    if (error instanceof Failure && !port.lost) throw error;
    const cause = port.lost
      ? `Lost ${port.name}: the cable came out, or the board lost power.`
      : `The board stopped answering on ${port.name} (${(error as Error).message}). Check the cable, or try --baud ${CONSOLE_BAUD}.`;
    throw new Failure(`${cause}\n${loader.aftermath}`, REFUSED);
  } finally {
    await transport.disconnect();
    if (!port.lost) {
      // The library's own hard reset only releases RTS, which is already released.
      await serial.setLines({ dtr: false, rts: true });
      await serial.setBaudRate(CONSOLE_BAUD).catch(silence);
      await sleep(RESET_PULSE_MS);
      await serial.setLines({ dtr: false, rts: false });
    }
  }
}

export class Loader {
  chip: ChipName = "esp32";
  /** What to tell the user if the talk breaks off now. */
  aftermath = "Nothing on the board was changed.";

  constructor(
    private readonly esp: ESPLoader,
    private readonly portName: string,
    private readonly baudRate: number,
  ) {}

  async connect(): Promise<void> {
    try {
      await this.esp.connect("default_reset", CONNECT_TRIES);
    } catch (error) {
      if (/^UnexpectedChip/.test((error as Error).constructor.name)) throw this.wrongChip("an unknown chip");
      throw new Failure(
        `No ESP32 answers on ${this.portName}. Check that this is the board's USB port. ` +
          "If it is, hold BOOT, tap RESET (EN), let go of BOOT, and try again.",
        REFUSED,
      );
    }
    const title = this.esp.chip.CHIP_NAME;
    const chip = CHIP_NAMES.find((name) => TARGETS[name].title === title);
    if (!chip) throw this.wrongChip(`an ${title}`);
    this.chip = chip;
  }

  /** With secure boot or flash encryption on, plain images would leave the chip unable to start. */
  async refuseIfLocked(): Promise<void> {
    if (!(await this.isLocked())) return;
    const cause = `This ${TARGETS[this.chip].title} has secure boot or flash encryption on, and would not start xsmill.`;
    throw new Failure(`${cause} Use another board.`, REFUSED);
  }

  private async isLocked(): Promise<boolean> {
    const { esp } = this;
    if (this.chip === "esp32") {
      const count =
        ((await esp.readReg(ESP32_CRYPT_COUNT.register)) >> ESP32_CRYPT_COUNT.shift) & ESP32_CRYPT_COUNT.mask;
      return encrypts(count) || ((await esp.readReg(ESP32_SECURE_BOOT.register)) & ESP32_SECURE_BOOT.mask) !== 0;
    }
    const { flashCryptCnt, parsedFlags } = await esp.getSecurityInfo();
    return encrypts(flashCryptCnt) || parsedFlags.SECURE_BOOT_EN || parsedFlags.SECURE_DOWNLOAD_ENABLE;
  }

  /** Starts Espressif's helper in the chip's RAM, which the calls below need, and returns the flash's size in bytes. */
  async openFlash(): Promise<number> {
    const { esp } = this;
    await esp.chip.postConnect?.(esp);
    await esp.runStub();
    if (this.baudRate !== CONSOLE_BAUD) await esp.changeBaud();
    const size = await esp.detectFlashSize();
    if (size) return esp.flashSizeBytes(size as FlashSizeValues);
    throw new Failure(
      "The board's flash does not answer. Unplug whatever is wired to the board, and try again.",
      REFUSED,
    );
  }

  async read(address: number, size: number): Promise<Uint8Array> {
    const bytes = await this.esp.readFlash(address, size);
    // The digest follows the data, and the library leaves it unread.
    const digest = await this.esp.transport.read(this.esp.DEFAULT_TIMEOUT);
    if (this.esp.toHex(digest) !== md5(bytes)) throw new Error("what it read arrived damaged");
    return bytes;
  }

  async eraseAll(): Promise<void> {
    await this.esp.eraseFlash();
  }

  /** Writes the image, and tells whether the flash then holds it. */
  async write({ address, data }: Image, progress: (fraction: number) => void): Promise<boolean> {
    await this.esp.writeFlash({
      fileArray: [{ address, data: Uint8Array.from(data) }],
      flashMode: "keep",
      flashFreq: "keep",
      flashSize: "keep",
      eraseAll: false,
      compress: true,
      reportProgress: (_file, written, total) => progress(written / total),
    });
    return this.holds({ address, data });
  }

  async holds({ address, data }: Pick<Image, "address" | "data">): Promise<boolean> {
    return (await this.esp.flashMd5sum(address, data.length)) === md5(data);
  }

  private wrongChip(what: string): Failure {
    const fit = CHIP_NAMES.map((name) => TARGETS[name].title).join(" and the ");
    return new Failure(`The board on ${this.portName} has ${what}. xsmill runs on the ${fit}.`, REFUSED);
  }
}

/** Each fuse that is burnt turns encryption on or off. */
function encrypts(cryptCount: number): boolean {
  return cryptCount.toString(2).replaceAll("0", "").length % 2 === 1;
}

function md5(bytes: Uint8Array): string {
  return createHash("md5").update(bytes).digest("hex");
}
