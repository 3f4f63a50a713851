// Tape codes: ASCII, ASCII with even parity in its eighth bit (RS-358), and EIA RS-244. And the Fadal checksum.
import { CR, DEL, LF, NUL, SPACE } from "../ascii.ts";

export const [PERCENT, PARITY_PERCENT, EIA_PERCENT] = [0x25, 0xa5, 0x0b];
export const BAD_CODE = -1;

const EIA_CHARACTERS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ+-.,/ \n%\t\x7f()";
// prettier-ignore
const EIA_CODES = [
  0x20, 0x01, 0x02, 0x13, 0x04, 0x15, 0x16, 0x07, 0x08, 0x19,
  0x61, 0x62, 0x73, 0x64, 0x75, 0x76, 0x67, 0x68, 0x79,
  0x51, 0x52, 0x43, 0x54, 0x45, 0x46, 0x57, 0x58, 0x49,
  0x32, 0x23, 0x34, 0x25, 0x26, 0x37, 0x38, 0x29,
  0x70, 0x40, 0x6b, 0x3b, 0x31, 0x10, 0x80, 0x0b, 0x3e, 0x7f, 0x1a, 0x4a,
];

/** The first character that EIA has no code for. */
export function lackedByEia(text: string): string | undefined {
  return [...text].find((character) => !EIA_CHARACTERS.includes(character));
}

export function toEia(text: string): string {
  return [...text].map((character) => String.fromCharCode(EIA_CODES[EIA_CHARACTERS.indexOf(character)])).join("");
}

/** The ASCII for a byte of a tape that opened with `mark`, or BAD_CODE. */
export function decode(mark: number, byte: number, damaged: boolean): number {
  if (mark === EIA_PERCENT) {
    // A UART at 7E1 faults every EIA code, and takes the eighth bit off its end of block. The table checks the parity.
    if (byte === NUL) return damaged ? LF : NUL;
    const index = EIA_CODES.indexOf(byte);
    return index < 0 ? BAD_CODE : EIA_CHARACTERS.charCodeAt(index);
  }
  let odd = 0;
  if (mark === PARITY_PERCENT) for (let rest = byte; rest; rest >>= 1) odd ^= rest & 1;
  return damaged || odd ? BAD_CODE : mark === PARITY_PERCENT ? byte & 0x7f : byte;
}

/** Counts each line that is not empty, from the opening % to the closing one, with the CR that ends it. */
export class TapeChecksum {
  /** From 1 to 9999. */
  value = 0;

  add(line: string, withCr = true): void {
    let sum = 0;
    for (let i = 0; i < line.length; i++) {
      const code = line.charCodeAt(i) & 0x7f;
      if (code >= SPACE && code !== DEL) sum += code;
    }
    if (sum > 0) this.value = ((this.value + sum + (withCr ? CR : 0) - 1) % 9999) + 1;
  }
}
