// The control codes of serial lines, and text as one character a byte.

export const NUL = 0x00;
export const SOH = 0x01;
export const STX = 0x02;
export const ETX = 0x03;
export const EOT = 0x04;
export const ENQ = 0x05;
export const ACK = 0x06;
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const DLE = 0x10;
/** DC1, reader on. */
export const XON = 0x11;
/** Punch on. */
export const DC2 = 0x12;
/** DC3, reader off. */
export const XOFF = 0x13;
/** Punch off. */
export const DC4 = 0x14;
export const NAK = 0x15;
export const CAN = 0x18;
export const SUB = 0x1a;
export const SPACE = 0x20;
export const DEL = 0x7f;

/** Unlike UTF-8, this gives any bytes back unchanged through `bytesOf`. */
export function charsOf(bytes: Uint8Array): string {
  let text = "";
  // Runs are short because each argument takes a slot of XS's small stack.
  for (let at = 0; at < bytes.length; at += 32) text += String.fromCharCode(...bytes.subarray(at, at + 32));
  return text;
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** A message that no terminal or protocol can take for anything but text. */
export function printable(text: string): string {
  return text.replace(/[^ -~]/g, "?");
}

/** Never "-0.000". */
export function fixed(value: number, places: number): string {
  const text = value.toFixed(places);
  return value < 0 && Number(text) === 0 ? text.slice(1) : text;
}
