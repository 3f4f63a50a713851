// A progress bar.
import type { Page } from "../draw/page.ts";
import { BAR, CURSOR } from "../draw/theme.ts";

const PIECES = 24;

/** In pieces, so that progress repaints one of them and not the whole. */
export function paintBar(page: Page, x: number, y: number, width: number, height: number, share: number): void {
  const pitch = Math.floor(width / PIECES);
  for (let piece = 0; piece < PIECES; piece++)
    page.box(x + piece * pitch, y, pitch - 1, height, piece + 0.5 < share * PIECES ? CURSOR : BAR);
}
