// A program held in memory: an MDI line, or one that a setup lists.
import type { Source } from "./source.ts";
import { encodeUtf8 } from "./text.ts";

export function textSource(text: string): Source {
  return bytesSource(encodeUtf8(text));
}

export function bytesSource(bytes: Uint8Array): Source {
  return {
    size: bytes.length,
    read(into, offset) {
      const part = bytes.subarray(offset, offset + into.length);
      into.set(part);
      return part.length;
    },
    close() {},
  };
}
