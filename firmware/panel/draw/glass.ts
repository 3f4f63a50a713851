// Remembers what the display shows, and sends it only what a new frame changes, a slice at a time.
// A frame is a list of fields: opaque rectangles that never overlap. Fields are matched by their place in that list.
import { CELL_HEIGHT, CELL_WIDTH, SCREEN_HEIGHT, SCREEN_WIDTH, type Display } from "../../board/pendant.ts";
import { BLACK, CENTRE, FONT_BITS, FONTS, PALETTE, RIGHT, type Style } from "./theme.ts";

/** A field whose pixels are its owner's to draw. Other text wipes it. */
export const CANVAS: Style = 1 << 12;
const PAPER_BITS = 0xf00;
const STYLE_BITS = 0x1fff;
const MOST_FIELDS = 96;
/** What a call costs beside its pixels, counted in pixels. */
const CALL_PIXELS = 400;

const pack = (x: number, y: number, width: number): number => x | (y << 9) | (width << 17);

export class Glass {
  private count = 0;
  private readonly texts: string[] = [];
  /** For each field: x, y and width; then its height and style. */
  private readonly shapes = new Int32Array(2 * MOST_FIELDS);
  /** For each field that is due, last first: its index, and the text that it shows, or undefined to paint all of it. */
  private readonly due: (number | string | undefined)[] = [];
  /** For each rectangle that is to be wiped first: x, y and width; then its height. */
  private readonly stale = [pack(0, 0, SCREEN_WIDTH), SCREEN_HEIGHT];

  constructor(private readonly display: Display) {}

  /** Whether the last frame is all on the display. Only then may another begin. */
  get settled(): boolean {
    return this.due.length + this.stale.length === 0;
  }

  begin(): void {
    this.count = 0;
  }

  /** Text is cut to the width, and centred in the height. Returns whether the field has changed. */
  field(x: number, y: number, width: number, height: number, text: string, style: Style): boolean {
    const { shapes, texts } = this;
    const index = this.count++;
    const place = x | (y << 9) | (width << 17);
    const look = style | (height << 16);
    const shown = texts[index];
    const samePlace = shapes[2 * index] === place;
    if (shown === text && samePlace && shapes[2 * index + 1] === look) return false;
    if (index >= MOST_FIELDS) throw new RangeError("too many fields on one screen");

    const oldLook = shapes[2 * index + 1];
    const stays = shown !== undefined && samePlace && oldLook >> 16 === height && !((oldLook | look) & CANVAS);
    if (!stays && shown !== undefined) this.wipe(index);
    if (stays) this.due.push(index, oldLook === look && !(look & CENTRE) ? shown : undefined);
    else if (!(style & CANVAS)) this.due.push(index, style & PAPER_BITS ? undefined : "");
    shapes[2 * index] = place;
    shapes[2 * index + 1] = look;
    texts[index] = text;
    return true;
  }

  end(): void {
    const { texts, count } = this;
    for (let index = count; index < texts.length; index++) this.wipe(index);
    texts.length = count;
    this.due.reverse();
  }

  /** Sends about so many pixels. */
  send(pixels: number): void {
    const { stale, due } = this;
    while (pixels > 0 && stale.length > 0) {
      const height = stale.pop()!;
      const place = stale.pop()!;
      const width = place >> 17;
      const rows = Math.min(height, Math.ceil(pixels / width));
      this.display.fill(place & 511, (place >> 9) & 255, width, rows, BLACK);
      if (rows < height) stale.push(place + (rows << 9), height - rows);
      pixels -= rows * width + CALL_PIXELS;
    }
    while (pixels > 0 && due.length > 0) pixels -= this.draw(due.pop() as number, due.pop() as string | undefined);
  }

  /** On black paper, only the text's own cells need it. */
  private wipe(index: number): void {
    const place = this.shapes[2 * index];
    const look = this.shapes[2 * index + 1];
    if (look & (PAPER_BITS | CANVAS | CENTRE)) return void this.stale.push(place, look >> 16);
    const cell = CELL_WIDTH[FONTS[look & FONT_BITS]];
    const width = place >> 17;
    const cells = fitted(this.texts[index], (width / cell) | 0, look).trimEnd();
    const length = cells.trimStart().length;
    const x = (place & 511) + ((width % cell) >> 1) + (cells.length - length) * cell;
    if (length > 0) this.stale.push(pack(x, (place >> 9) & 255, length * cell), look >> 16);
  }

  /** Returns the cost, in pixels. */
  private draw(index: number, shown: string | undefined): number {
    const { display, shapes } = this;
    const place = shapes[2 * index];
    const height = shapes[2 * index + 1] >> 16;
    const style = shapes[2 * index + 1] & STYLE_BITS;
    const x = place & 511;
    const y = (place >> 9) & 255;
    const width = place >> 17;
    const font = FONTS[style & FONT_BITS];
    const cell = CELL_WIDTH[font];
    const columns = (width / cell) | 0;
    const paper = PALETTE[(style >> 8) & 15];
    const text = fitted(this.texts[index], columns, style);
    const left = x + ((width % cell) >> 1) + nudge(this.texts[index], columns, style);
    const top = y + ((height - CELL_HEIGHT[font]) >> 1);
    let from = 0;
    let to = text.trimEnd().length;

    if (shown === undefined) {
      from = to && columns - text.trimStart().length;
      const start = to ? left + from * cell : x;
      const end = to ? left + to * cell : x;
      const bottom = top + CELL_HEIGHT[font];
      if (start > x) display.fill(x, y, start - x, height, paper);
      if (end < x + width) display.fill(end, y, x + width - end, height, paper);
      if (to && top > y) display.fill(start, y, end - start, top - y, paper);
      if (to && bottom < y + height) display.fill(start, bottom, end - start, y + height - bottom, paper);
    } else if (shown === "") from = to && columns - text.trimStart().length;
    else {
      const old = fitted(shown, columns, style);
      to = Math.max(to, old.trimEnd().length);
      from = columns - Math.max(text.trimStart().length, old.trimStart().length);
      // On XS, to index a string is to make an object and walk the string, so what is the same is passed in halves.
      for (let step = 32; step > 0; step >>= 1)
        if (from + step <= to && text.startsWith(old.slice(from, from + step), from)) from += step;
      while (from < to && text[to - 1] === old[to - 1]) to--;
    }
    if (from < to) display.text(left + from * cell, top, text.slice(from, to), font, PALETTE[(style >> 4) & 15], paper);
    return CALL_PIXELS + (shown === undefined ? width * height : Math.max(0, to - from) * cell * CELL_HEIGHT[font]);
  }
}

/** Centred text that leaves an odd number of cells moves half a cell to the right. */
function nudge(text: string, columns: number, style: Style): number {
  return style & CENTRE && text.length < columns && (columns - text.length) & 1
    ? CELL_WIDTH[FONTS[style & FONT_BITS]] >> 1
    : 0;
}

/** Exactly so many characters. Text that is too long ends in dots, so that part of a number never passes for the whole. */
function fitted(text: string, columns: number, style: Style): string {
  const { length } = text;
  if (length > columns) return columns > 0 ? `${text.slice(0, columns - 1)}…` : "";
  if (style & RIGHT) return text.padStart(columns);
  return (style & CENTRE ? text.padStart((columns + length) >> 1) : text).padEnd(columns);
}
