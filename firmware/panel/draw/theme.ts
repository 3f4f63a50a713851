// The panel's colours and text styles, and where its four bands lie on the screen.
import { LARGE, NORMAL, SMALL, type Colour, type Font } from "../../board/pendant.ts";

/** From 0xRRGGBB. */
export function colour(rgb: number): Colour {
  return ((rgb >> 8) & 0xf800) | ((rgb >> 5) & 0x07e0) | ((rgb >> 3) & 0x001f);
}

export const BLACK = colour(0x000000);
export const SLATE = colour(0x1c2630);
export const STEEL = colour(0x34465a);
export const GREY = colour(0x8fa0b0);
export const WHITE = colour(0xf4f8fc);
export const CYAN = colour(0x50c8f0);
export const GREEN = colour(0x40d878);
export const AMBER = colour(0xffb830);
export const RED = colour(0xe02828);
export const PINK = colour(0xff7c70);

/** A font, an ink, a paper and an alignment in one integer, so that comparing two costs one step. Join them with `|`. */
export type Style = number;

export const PALETTE: readonly Colour[] = [BLACK, SLATE, STEEL, GREY, WHITE, CYAN, GREEN, AMBER, RED, PINK];

function inks(ink: Colour, paper: Colour): Style {
  return (PALETTE.indexOf(ink) << 4) | (PALETTE.indexOf(paper) << 8);
}

export const PLAIN = inks(WHITE, BLACK);
export const DIM = inks(GREY, BLACK);
export const ACCENT = inks(CYAN, BLACK);
export const GOOD = inks(GREEN, BLACK);
export const CAUTION = inks(AMBER, BLACK);
export const BAD = inks(PINK, BLACK);
/** A table's head, or any other quiet bar. */
export const BAR = inks(GREY, SLATE);
export const TITLE = inks(WHITE, SLATE);
/** A button, or the row that the cursor is in. */
export const RAISED = inks(WHITE, STEEL);
/** The cell that keys act on. */
export const CURSOR = inks(BLACK, CYAN);
export const LIT = inks(BLACK, GREEN);
export const WARNING = inks(BLACK, AMBER);
export const DANGER = inks(WHITE, RED);

/** Without one of these the font is NORMAL, and the text starts at the left. */
export const TINY: Style = 1;
export const HUGE: Style = 2;
export const RIGHT: Style = 4;
export const CENTRE: Style = 8;

export const FONT_BITS = 3;
export const FONTS: readonly Font[] = [NORMAL, SMALL, LARGE];

export const HEADER_HEIGHT = 20;
export const BODY_TOP = 22;
export const BODY_HEIGHT = 176;
export const LINE_TOP = 198;
export const SOFT_KEY_TOP = 223;
export const SOFT_KEY_HEIGHT = 17;

/** The body, in the normal font. Half a cell is left at each side. */
export const MARGIN = 4;
export const COLUMNS = 39;
export const TINY_COLUMNS = 52;
export const ROWS = 11;
export const ROW_HEIGHT = 16;
