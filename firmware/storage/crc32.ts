// CRC-32 as in zip and Ethernet.

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/** Give the result so far as `crc` to go on with more bytes. */
export function crc32(bytes: Uint8Array, crc = 0): number {
  // Signed throughout the loop, since XS holds anything from 2^31 up as a double.
  crc = ~crc;
  for (let i = 0, count = bytes.length; i < count; i++) crc = TABLE[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}
