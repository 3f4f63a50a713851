// The part of opentype.js that scripts/glyphs.ts uses. The package carries no types.
declare module "opentype.js/dist/opentype.mjs" {
  export type Command =
    | { type: "M" | "L"; x: number; y: number }
    | { type: "Q"; x1: number; y1: number; x: number; y: number }
    | { type: "Z" };
  export interface Glyph {
    readonly advanceWidth: number;
    getPath(x: number, y: number, size: number, options: { hinting: boolean }, font: Font): { commands: Command[] };
  }
  export interface Font {
    readonly unitsPerEm: number;
    charToGlyph(character: string): Glyph;
  }
  export function parse(file: ArrayBuffer): Font;
}
