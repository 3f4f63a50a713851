// CRC-32 as in zip and Ethernet.

const POLYNOMIAL = (0xedb8 << 16) | 0x8320;

// Not Int32Array.from, after which XS 13.3 crashes in its next collection when the values are large.
const TABLE = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? POLYNOMIAL : 0);
  return byte;
});

/** What a byte comes to when one, two and three more follow it, so that four can be taken at a turn. */
const further = (crc: number): number => TABLE[crc & 0xff]! ^ (crc >>> 8);
const TABLE_1 = TABLE.map(further);
const TABLE_2 = TABLE_1.map(further);
const TABLE_3 = TABLE_2.map(further);

/** Give the result so far as `crc` to go on with more bytes. */
export function crc32(bytes: Uint8Array, crc = 0): number {
  // Signed throughout the loop, since XS holds anything from 2^31 up as a double.
  crc = ~crc;
  const wordCount = bytes.byteOffset % 4 === 0 ? bytes.length >> 2 : 0;
  // Every processor that this runs on is little-endian.
  const words = new Int32Array(bytes.buffer, bytes.byteOffset & ~3, wordCount);
  for (let i = 0; i < wordCount; i++) {
    crc ^= words[i]!;
    crc = TABLE_3[crc & 0xff]! ^ TABLE_2[(crc >> 8) & 0xff]! ^ TABLE_1[(crc >> 16) & 0xff]! ^ TABLE[crc >>> 24]!;
  }
  for (let i = 4 * wordCount, count = bytes.length; i < count; i++)
    crc = TABLE[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function crcText(crc: number): string {
  return crc.toString(16).padStart(8, "0");
}
