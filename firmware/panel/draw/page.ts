// What a screen paints with. It describes the whole body each time, and only the differences reach the display.
// Coordinates count from the body's top left corner. Nothing may overlap.
import { CELL_HEIGHT, SCREEN_WIDTH } from "../../board/pendant.ts";
import { wrap } from "../format.ts";
import { CANVAS, type Glass } from "./glass.ts";
import { BODY_TOP, COLUMNS, FONT_BITS, FONTS, MARGIN, PLAIN, ROW_HEIGHT, ROWS, type Style } from "./theme.ts";

const CELL = 8;

export class Page {
  constructor(private readonly glass: Glass) {}

  /** In pixels. The height is the font's, unless one is given. */
  text(x: number, y: number, width: number, text: string, style: Style, height?: number): void {
    this.glass.field(x, BODY_TOP + y, width, height ?? CELL_HEIGHT[FONTS[style & FONT_BITS]], text, style);
  }

  /** A rectangle in the style's paper. Keep it under 10,000 pixels, since it is sent in one piece. */
  box(x: number, y: number, width: number, height: number, style: Style): void {
    this.glass.field(x, BODY_TOP + y, width, height, "", style);
  }

  /** One of the ROWS, from edge to edge. It holds COLUMNS characters, or TINY_COLUMNS. */
  row(row: number, text: string, style: Style = PLAIN): void {
    this.glass.field(MARGIN, BODY_TOP + row * ROW_HEIGHT, SCREEN_WIDTH - 2 * MARGIN, ROW_HEIGHT, text, style);
  }

  /** Part of a row, in columns of the normal font. */
  cell(row: number, column: number, columns: number, text: string, style: Style = PLAIN): void {
    this.glass.field(MARGIN + column * CELL, BODY_TOP + row * ROW_HEIGHT, columns * CELL, ROW_HEIGHT, text, style);
  }

  /** Wraps text from a row down, and returns the row after it. */
  paragraph(row: number, text: string, style: Style = PLAIN, mostRows = ROWS - row): number {
    for (const line of wrap(text, COLUMNS, mostRows)) this.row(row++, line, style);
    return row;
  }

  /**
   * Keeps a rectangle for the screen's `step` to draw in, through the panel's display and BODY_TOP lower.
   * Returns true when it is about to be black: at first, when the screen comes back, and when `version` changes.
   */
  canvas(x: number, y: number, width: number, height: number, version: string): boolean {
    return this.glass.field(x, BODY_TOP + y, width, height, version, CANVAS);
  }
}
