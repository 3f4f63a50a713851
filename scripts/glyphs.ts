// Makes the pendant's glyph table from DejaVu Sans Mono, for the virtual mill and as C for a board.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { CELL_HEIGHT, CELL_WIDTH } from "../firmware/board/pendant.ts";
import { BOX, FULL_INK, GLYPHS } from "../host/virtual/glyphs.ts";
import { cached, hash, ROOT } from "./cache.ts";
import { coverage, flatten, type Contour, type Point } from "./outline.ts";

/** Lengths are in pixels. */
interface Face {
  readonly file: string;
  /** The em for which the face's own hints put stems on whole pixels. */
  readonly size: number;
  readonly baseline: number;
  /** Makes the hinted outline taller, without making it wider. */
  readonly stretch: number;
  readonly capitals: number;
  readonly stem: number;
  /** Below 1, it gives weight to partly covered pixels, which a display shows too dark. */
  readonly gamma: number;
  /** Added to the zero, where the hints shrink its dot to nothing. */
  readonly zeroDot?: Contour;
  /** Letters that the hints push against the one before. They go a pixel to the right. */
  readonly crowding?: string;
}

const rectangle = (left: number, top: number, right: number, bottom: number): Contour => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

const FACES: readonly Face[] = [
  { file: "DejaVuSansMono", size: 10, baseline: 9, stretch: 1, capitals: 7, stem: 1, gamma: 0.9, crowding: "R" },
  {
    file: "DejaVuSansMono",
    size: 14,
    baseline: 13,
    stretch: 1,
    capitals: 10,
    stem: 1,
    gamma: 0.7,
    zeroDot: rectangle(3.5, 7, 5.5, 9),
  },
  { file: "DejaVuSansMono-Bold", size: 29, baseline: 27, stretch: 24 / 21, capitals: 24, stem: 4, gamma: 0.9 },
];

/** The face's arrows are faint at these sizes, its smallest percent sign is a blot, and a minus sign or a decimal point must not be missed. */
function drawn(character: string, { baseline, capitals, stem }: Face, cellWidth: number): Contour[] | undefined {
  const span = cellWidth - (stem === 1 ? 1 : 2);
  const [left, top] = [1, baseline - capitals];
  const [middleX, middleY] = [left + span / 2, Math.round(baseline - (capitals + stem) / 2) + stem / 2];
  if (character === "-") {
    const margin = Math.round(cellWidth / 8);
    return [rectangle(margin, middleY - stem / 2, cellWidth - margin, middleY + stem / 2)];
  }
  if (character === "." && stem === 1) return [rectangle(middleX - 1.5, baseline - 2, middleX + 0.5, baseline)];
  if (character === "%" && span < 6) {
    const [right, rise] = [left + span, 1.4];
    const slash: Contour = [
      [right, top + 1],
      [right, top + 1 + rise],
      [left, baseline - 1],
      [left, baseline - 1 - rise],
    ];
    return [rectangle(left, top, left + 2, top + 2), rectangle(right - 2, baseline - 2, right, baseline), slash];
  }
  if (character === BOX) {
    const hole = rectangle(left + stem, top + stem, left + span - stem, baseline - stem);
    return [rectangle(left, top, left + span, baseline), hole.toReversed()];
  }
  const way = "←→↑↓".indexOf(character);
  if (way < 0) return undefined;
  const [tip, tail] = way < 2 ? [0, cellWidth] : [top, baseline];
  const [reach, barb] = [span / 2, stem === 1 ? 1.4 : 1.2 * stem];
  const side: Point[] = [
    [tip + reach, reach],
    [tip + reach + barb, reach],
    [tip + barb + stem / 2, stem / 2],
    [tail, stem / 2],
  ];
  const arrow: Point[] = [[tip, 0], ...side, ...side.toReversed().map(([along, across]): Point => [along, -across])];
  return [
    arrow.map(([along, across]) => {
      const at = way % 2 ? tip + tail - along : along;
      return way < 2 ? [at, middleY + across] : [middleX + across, at];
    }),
  ];
}

/** Moves an outline into its cell along one axis, and squeezes it if it is too large. */
function fitting(values: number[], room: number): (value: number) => number {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (high - low > room) return (value) => ((value - low) * room) / (high - low);
  return (value) => value + Math.max(0, -low) - Math.max(0, high - room);
}

async function makeTable(files: readonly Buffer[]): Promise<Uint8Array> {
  const { parse } = await import("opentype.js/dist/opentype.mjs");
  const levels = FACES.flatMap((face, index) => {
    const font = parse(new Uint8Array(files[index]).buffer);
    const [width, height] = [CELL_WIDTH[index], CELL_HEIGHT[index]];
    function typeset(character: string): Contour[] {
      const contours = flatten(font.charToGlyph(character).getPath(0, 0, face.size, { hinting: true }, font).commands);
      // The tails of letters keep their length, since the cell has little room below the baseline.
      const raise = (y: number): number => face.baseline + (y < 0 ? y * face.stretch : y);
      const fitX = fitting(
        contours.flat().map(([x]) => x),
        width,
      );
      const depth = Math.max(height, ...contours.flat().map(([, y]) => raise(y))) - face.baseline;
      const lower = (y: number): number => (y > 0 ? (y * (height - face.baseline)) / depth : y);
      const nudge = face.crowding?.includes(character) ? 1 : 0;
      const placed = contours.map((points) => points.map(([x, y]): Point => [fitX(x) + nudge, raise(lower(y))]));
      return character === "0" && face.zeroDot ? [...placed, face.zeroDot] : placed;
    }
    return [...GLYPHS]
      .flatMap((character) => coverage(drawn(character, face, width) ?? typeset(character), width, height))
      .map((share) => Math.round(FULL_INK * share ** face.gamma));
  });
  return Uint8Array.from({ length: levels.length / 2 }, (_, at) => (levels[2 * at] << 4) | levels[2 * at + 1]);
}

export async function glyphTable(): Promise<Uint8Array> {
  const { resolve } = createRequire(import.meta.url);
  const files = FACES.map(({ file }) => readFileSync(resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`)));
  const code = [resolve("opentype.js"), join(ROOT, "scripts/glyphs.ts"), join(ROOT, "scripts/outline.ts")];
  const inputs = [...files, ...code.map((path) => readFileSync(path))];
  const key = hash(GLYPHS, `${CELL_WIDTH} ${CELL_HEIGHT}`, ...inputs.map((file) => ({ file })));
  return readFileSync(await cached(`glyphs-${key}.bin`, () => makeTable(files)));
}

/** Defines what native/esp32/raster.h declares. */
export function glyphsInC(table: Uint8Array): string {
  const numbers = (values: Iterable<number>): string => [...values].join(",").replace(/(.{100,}?,)/g, "$1\n");
  return `// Made by scripts/glyphs.ts from DejaVu Sans Mono; see NOTICE.
#include <stdint.h>
const uint8_t glyph_widths[] = {${numbers(CELL_WIDTH)}}, glyph_heights[] = {${numbers(CELL_HEIGHT)}};
const int glyph_count = ${GLYPHS.length};
const uint16_t glyph_codes[] = {${numbers([...GLYPHS].map((character) => character.charCodeAt(0)))}};
const uint8_t glyph_pixels[] = {
${numbers(table)}};
`;
}
