// CRC-32 as in zip and Ethernet.

const POLYNOMIAL = (0xedb8 << 16) | 0x8320;

// Not Int32Array.from, after which XS 13.3 crashes in its next collection when the values are large.
const TABLE = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? POLYNOMIAL : 0);
  return byte;
});

/** Give the result so far as `crc` to go on with more bytes. */
export function crc32(bytes: Uint8Array, crc = 0): number {
  // Signed throughout the loop, since XS holds anything from 2^31 up as a double.
  crc = ~crc;
  for (let i = 0, count = bytes.length; i < count; i++) crc = TABLE[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function crcText(crc: number): string {
  return crc.toString(16).padStart(8, "0");
}
