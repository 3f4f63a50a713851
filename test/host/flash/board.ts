// A stand-in for an ESP32's serial loader, written from Espressif's "Serial Protocol" page in the esptool manual.
import { createHash } from "node:crypto";
import { constants, inflateSync } from "node:zlib";

const [END, ESC, ESC_END, ESC_ESC] = [0xc0, 0xdb, 0xdc, 0xdd];
const SECTOR = 0x1000;
const MAGIC_REGISTER = 0x40001000;
const SPI_USR = 1 << 18;
const READ_JEDEC_ID = 0x9f;
const [BAD_MESSAGE, BAD_CHECKSUM] = [0x05, 0x07];

/** `spi` is the flash controller's base address; `command` and `data` are its USER2 and W0 registers. */
const MODELS = {
  esp32: { magic: 0x00f01d83, chipId: undefined, spi: 0x3ff42000, command: 0x24, data: 0x80 },
  esp32s3: { magic: 9, chipId: 9, spi: 0x60002000, command: 0x20, data: 0x58 },
  esp32c3: { magic: 0x1b31506f, chipId: 5, spi: 0x60002000, command: 0x20, data: 0x58 },
};

export const md5 = (bytes) => createHash("md5").update(bytes).digest();

export class Board {
  flash;
  registers = new Map();
  stub = false;
  encrypted = false;
  /** An address whose cell keeps no charge. */
  wornAt = -1;
  /** Called with an image's address and a block's number; if it returns "silent", the block goes unanswered. */
  beforeWrite;
  /** Takes whatever arrives outside a SLIP frame, as the running firmware would. */
  console;
  erases = 0;
  baudRate = 115200;
  send;
  #model;
  #frame;
  #escaped = false;
  #download;
  #reading;

  constructor(model, flashBytes = 0x400000) {
    this.#model = MODELS[model];
    this.flash = Buffer.alloc(flashBytes, 0xff);
    this.registers.set(MAGIC_REGISTER, this.#model.magic);
  }

  receive(bytes) {
    for (const byte of bytes) {
      if (!this.#frame) {
        if (byte === END) this.#frame = [];
        else this.console?.(byte);
      } else if (byte === END) {
        const packet = Buffer.from(this.#frame);
        this.#frame = undefined;
        this.#packet(packet);
      } else if (byte === ESC) this.#escaped = true;
      else {
        this.#frame.push(this.#escaped ? (byte === ESC_END ? END : ESC) : byte);
        this.#escaped = false;
      }
    }
  }

  #slip(packet) {
    const body = [...packet].flatMap((byte) => (byte === END ? [ESC, ESC_END] : byte === ESC ? [ESC, ESC_ESC] : byte));
    this.send(Buffer.from([END, ...body, END]));
  }

  #reply(command, { value = 0, data = [], error = 0 } = {}) {
    const body = [...data, error ? 1 : 0, error, ...(this.stub ? [] : [0, 0])];
    const head = Buffer.from([1, command, body.length, 0, 0, 0, 0, 0]);
    head.writeUInt32LE(value >>> 0, 4);
    this.#slip([...head, ...body]);
  }

  #packet(packet) {
    if (this.#reading) {
      if (packet.readUInt32LE(0) === this.#reading.length) this.#slip(md5(this.#reading));
      this.#reading = undefined;
      return;
    }
    const command = packet[1];
    const body = packet.subarray(8);
    const word = (index) => body.readUInt32LE(4 * index);
    const reply = (fields?) => this.#reply(command, fields);
    if (packet[0] !== 0 || packet.readUInt16LE(2) !== body.length) return reply({ error: BAD_MESSAGE });
    if ([0x07, 0x11].includes(command) && body.subarray(16).reduce((sum, byte) => sum ^ byte, 0xef) !== packet[4])
      return reply({ error: BAD_CHECKSUM });
    if (command >= 0xd0 && !this.stub) return reply({ error: BAD_MESSAGE });

    switch (command) {
      case 0x08: // SYNC. A pseudo-terminal has no reset line, so this stands for the reset before it.
        this.stub = false;
        for (let i = 0; i < 8; i++) reply({ value: 0x20120707 });
        return;
      case 0x14: {
        // GET_SECURITY_INFO
        if (this.#model.chipId === undefined) return reply({ error: BAD_MESSAGE });
        const data = Buffer.alloc(20);
        data[4] = this.encrypted ? 1 : 0;
        data.writeUInt32LE(this.#model.chipId, 12);
        return reply({ data });
      }
      case 0x0a: // READ_REG
        if (word(0) === 0x3ff5a000 && this.encrypted) return reply({ value: 1 << 20 });
        return reply({ value: this.registers.get(word(0)) });
      case 0x09: // WRITE_REG
        this.#writeRegister(word(0), word(1));
        return reply();
      case 0x05: // MEM_BEGIN
      case 0x07: // MEM_DATA
      case 0x12: // FLASH_DEFL_END
        return reply();
      case 0x06: // MEM_END
        reply();
        this.stub = true;
        return this.#slip(Buffer.from("OHAI"));
      case 0x0f: // CHANGE_BAUDRATE
        this.baudRate = word(0);
        return reply();
      case 0x10: // FLASH_DEFL_BEGIN
        this.#download = { size: word(0), address: word(3), blocks: [] };
        this.flash.fill(0xff, word(3), word(3) + Math.ceil(word(0) / SECTOR) * SECTOR);
        return reply();
      case 0x11: // FLASH_DEFL_DATA
        if (word(1) !== this.#download.blocks.length) return reply({ error: BAD_MESSAGE });
        if (this.beforeWrite?.(this.#download.address, word(1)) === "silent") return;
        this.#writeBlock(body.subarray(16));
        return reply();
      case 0x13: {
        // SPI_FLASH_MD5
        const digest = md5(this.flash.subarray(word(0), word(0) + word(1)));
        return reply({ data: this.stub ? digest : Buffer.from(digest.toString("hex")) });
      }
      case 0xd0: // ERASE_FLASH
        this.erases++;
        this.flash.fill(0xff);
        return reply();
      case 0xd2: // READ_FLASH, of one packet at most
        reply();
        this.#reading = this.flash.subarray(word(0), word(0) + Math.min(word(1), word(2)));
        return this.#slip(this.#reading);
      default:
        return reply({ error: BAD_MESSAGE });
    }
  }

  #writeRegister(address, value) {
    const { spi, command, data } = this.#model;
    if (address !== spi || !(value & SPI_USR)) this.registers.set(address, value);
    else if ((this.registers.get(spi + command) & 0xff) === READ_JEDEC_ID)
      this.registers.set(spi + data, (Math.log2(this.flash.length) << 16) | 0x40ef);
  }

  #writeBlock(block) {
    const { address, size, blocks } = this.#download;
    blocks.push(block);
    inflateSync(Buffer.concat(blocks), { finishFlush: constants.Z_SYNC_FLUSH }).copy(this.flash, address, 0, size);
    if (this.wornAt >= 0) this.flash[this.wornAt] = 0xff;
  }
}
