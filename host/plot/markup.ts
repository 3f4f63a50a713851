// What every SVG page has: its heading, its colours, text that stays text, and round steps for a grid.
import { FRAME_LEFT, PAGE_WIDTH, tenths } from "./page.ts";

/** Okabe and Ito's hues, which colour-blind readers can tell apart, less the yellow that white paper swallows. */
export const FIRST_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** Opens the page. */
export function heading(title: string, height: number): string[] {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PAGE_WIDTH}" height="${height}" viewBox="0 0 ${PAGE_WIDTH} ${height}"` +
      ' font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#30343a">',
    `<title>${escaped(title)}</title>`,
    `<rect width="${PAGE_WIDTH}" height="${height}" fill="#fff"/>`,
    text(FRAME_LEFT, 32, title, 'font-size="18" font-weight="bold"'),
  ];
}

/** The smallest of 1, 2, 5, 10, 20 and so on, in any decade, that is at least `least`. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((step) => step * decade >= least) ?? 10) * decade;
}

export function text(x: number, y: number, words: string, style = ""): string {
  return `<text x="${tenths(x)}" y="${tenths(y)}"${style && ` ${style}`}>${escaped(words)}</text>`;
}

/** XML has no way to write most control characters, even as references. */
export function escaped(words: string): string {
  return words
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "?")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
