// A picture of the virtual screen as a PNG file.
import { crc32, deflateSync } from "node:zlib";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../firmware/board/pendant.ts";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
/** Eight bits each of red, green and blue, not interlaced. */
const FORMAT = Buffer.from([8, 2, 0, 0, 0]);

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([word(body.length - 4), body, word(crc32(body))]);
}

export function encodePng(pixels: Uint16Array, scale: number): Buffer {
  if (!Number.isInteger(scale) || scale < 1) throw new RangeError("the scale must be a whole number from 1 up");
  const [width, height] = [SCREEN_WIDTH * scale, SCREEN_HEIGHT * scale];
  // Each row begins with a zero, for no filter.
  const rows = Buffer.alloc(height * (1 + 3 * width));
  for (let y = 0, at = 1; y < height; y++, at++)
    for (let x = 0; x < width; x++) {
      const colour = pixels[Math.floor(y / scale) * SCREEN_WIDTH + Math.floor(x / scale)];
      rows[at++] = Math.round(((colour >> 11) * 255) / 31);
      rows[at++] = Math.round((((colour >> 5) & 63) * 255) / 63);
      rows[at++] = Math.round(((colour & 31) * 255) / 31);
    }
  const header = chunk("IHDR", word(width), word(height), FORMAT);
  return Buffer.concat([SIGNATURE, header, chunk("IDAT", deflateSync(rows)), chunk("IEND")]);
}
