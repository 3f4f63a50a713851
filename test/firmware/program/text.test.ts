import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeUtf8, encodeUtf8 } from "../../../firmware/program/text.ts";

test("any text encodes as Node encodes it, and comes back", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 100, size: "max" }), (text) => {
      expect(encodeUtf8(text)).toEqual(new TextEncoder().encode(text));
      expect(decodeUtf8(encodeUtf8(text))).toBe(text);
    }),
    { seed: 1 },
  );
});

test("bytes that are not UTF-8 read as Latin-1", () => {
  for (const bytes of [
    [0xd8, 0x36, 0xb0],
    [0xe2, 0x82],
    [0xc0, 0xaf],
    [0xe0, 0x80, 0xaf],
    [0xed, 0xa0, 0x80],
  ])
    expect(decodeUtf8(Uint8Array.from(bytes))).toBe(Buffer.from(bytes).toString("latin1"));
});

test("a range is decoded without looking beyond it", () => {
  expect(decodeUtf8(encodeUtf8("abé"), 1, 3)).toBe("bÃ");
});
