// What to draw for each tool. A control knows at most a diameter, so the shape is read from the program's comments.
import { MM_PER_INCH } from "../../firmware/machine/machine.ts";
import { BALL, type Cutter } from "./protocol.ts";

export const PLAIN_CUTTER: Cutter = { radius: 3, rise: 0 };
const LARGEST_RADIUS_MM = 100;

/** The first that matches. A drill's point has 118°. */
const SHAPES: readonly [RegExp, number][] = [
  [/ball/i, BALL],
  [/spot|chamfer|engrav|countersink|v-?bit/i, 1],
  [/drill/i, 0.6],
];

/** What the comments say of each tool, as in "T2: 6 mm end mill", "(T2 D=6. flat end mill)" or "T2 M6 (1/4 in drill)". */
export function describeTools(lines: readonly string[]): Map<number, string> {
  const texts = new Map<number, string>();
  for (const line of lines.filter((each) => /[(;]/.test(each)))
    for (const part of line.split(/(?<![A-Z])(?=T\d)/i)) {
      const [, tool, text] = /^T(\d+)(.*)/i.exec(part) ?? [];
      if (tool) texts.set(Number(tool), `${texts.get(Number(tool)) ?? ""} ${text}`);
    }
  return texts;
}

/** The table's diameter counts for more than the comment's, whose bare numbers are in units of `mmPerUnit`. */
export function cutterOf(text: string, tableDiameterMm: number | undefined, mmPerUnit: number): Cutter {
  const [, over, under = 1, unit] = /(\d*\.?\d+)(?:\/(\d+))? ?(mm\b|in\b|inch|")/i.exec(text) ?? [];
  const named = (Number(over) / Number(under)) * (/mm/i.test(unit) ? 1 : MM_PER_INCH);
  const posted = Number(/\bD(?:IA)? ?= ?(\d*\.?\d+)/i.exec(text)?.[1]) * mmPerUnit;
  // A table may hold only wear, which is far less than any cutter.
  const diameter = [tableDiameterMm ?? 0, posted, named].find((mm) => mm >= 0.2 && mm <= 2 * LARGEST_RADIUS_MM);
  return {
    radius: diameter ? diameter / 2 : PLAIN_CUTTER.radius,
    rise: SHAPES.find(([words]) => words.test(text))?.[1] ?? 0,
  };
}
