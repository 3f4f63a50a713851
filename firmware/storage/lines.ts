// The line of a record file: JSON, a tab, its CRC-32 in eight hex digits, a line feed. Both ways it moves in pieces.
import type { FileReader } from "../board/board.ts";
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";
import { crc32, crcText } from "./crc32.ts";

const PIECE = 512;
const TAB = 9;
const LINE_FEED = 10;
const TRAILER_BYTES = 10;

interface Sink {
  write(bytes: Uint8Array): void;
}

/** Returns how many bytes it wrote. */
export function writeLine(sink: Sink, value: unknown): number {
  let count = 0;
  let text = "";
  let crc = 0;
  writeJson(value, "the value", (token) => {
    text += token;
    if (text.length < PIECE) return;
    const bytes = encodeUtf8(text);
    text = "";
    crc = crc32(bytes, crc);
    sink.write(bytes);
    count += bytes.length;
  });
  const rest = encodeUtf8(text);
  const bytes = new Uint8Array(rest.length + TRAILER_BYTES);
  bytes.set(rest);
  bytes.set(encodeUtf8(trailer(crc32(rest, crc))), rest.length);
  sink.write(bytes);
  return count + bytes.length;
}

function writeJson(value: unknown, key: string, put: (token: string) => void): void {
  if (typeof value !== "object" || value === null) {
    // JSON would turn it into null, which a table would then read as an offset of zero.
    if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError(`Cannot store ${value} in ${key}.`);
    put(JSON.stringify(value) ?? "null");
    return;
  }
  let comma = "";
  if (Symbol.iterator in value) {
    put("[");
    for (const item of value as Iterable<unknown>) {
      put(comma);
      writeJson(item, key, put);
      comma = ",";
    }
    put("]");
    return;
  }
  put("{");
  for (const name in value) {
    const item = (value as Record<string, unknown>)[name];
    if (item === undefined) continue;
    put(`${comma}${JSON.stringify(name)}:`);
    writeJson(item, name, put);
    comma = ",";
  }
  put("}");
}

function trailer(crc: number): string {
  return `\t${crcText(crc)}\n`;
}

/** The offset just after the first line feed, or 0 when the first piece has none. */
export function firstLineEnd(file: FileReader): number {
  return piece(file, 0, file.size).indexOf(LINE_FEED) + 1;
}

/** The offset just after the first line feed from `start` on, or 0. */
export function lineEnd(file: FileReader, start: number): number {
  for (; start < file.size; start += PIECE) {
    const found = piece(file, start, file.size).indexOf(LINE_FEED);
    if (found >= 0) return start + found + 1;
  }
  return 0;
}

/** The offset just after the last line feed before `end`, or 0. */
export function lineStart(file: FileReader, end: number): number {
  return afterLast(file, LINE_FEED, 0, end);
}

/** Whether what follows the last line feed could be the first part of a line. If not, its line feed is damaged. */
export function isCutShort(file: FileReader, start: number): boolean {
  return afterLast(file, TAB, start, file.size - TRAILER_BYTES + 1) === start;
}

export function isSound(file: FileReader, start: number, end: number): boolean {
  const textEnd = end - TRAILER_BYTES;
  if (textEnd <= start) return false;
  let crc = 0;
  for (let at = start; at < textEnd; at += PIECE) crc = crc32(piece(file, at, textEnd), crc);
  return decodeUtf8(piece(file, textEnd, end)) === trailer(crc);
}

/** The value of a sound line. */
export function readLine(file: FileReader, start: number, end: number): unknown {
  const textEnd = end - TRAILER_BYTES;
  let text = "";
  for (let at = start; at < textEnd;) {
    const bytes = piece(file, at, textEnd);
    let count = bytes.length;
    // The last character may be split, so it is left for the next piece.
    if (at + count < textEnd) while ((bytes[--count]! & 0xc0) === 0x80);
    text += decodeUtf8(bytes, 0, count);
    at += count;
  }
  return JSON.parse(text);
}

function afterLast(file: FileReader, byte: number, start: number, end: number): number {
  for (; end > start; end -= PIECE) {
    const from = Math.max(start, end - PIECE);
    const found = piece(file, from, end).lastIndexOf(byte);
    if (found >= 0) return from + found + 1;
  }
  return start;
}

function piece(file: FileReader, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(PIECE, end - start));
  file.read(bytes, start);
  return bytes;
}
