// Engraves a line of text, plain or as a stencil, and counts serial numbers.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { Curve } from "./curve.ts";
import { rapidAlong, rapidTo } from "./drilling.ts";
import { distance, type Vector } from "./element.ts";
import { CAPITAL_HEIGHT, curvesOf, type Glyph, glyphOf, pointOf } from "./font.ts";
import { feedAlong } from "./moves.ts";
import { Pen } from "./pen.ts";

const Z = 2;
// In the font's units.
const LETTER_GAP = 5;
const BRIDGE_WIDTH = 4.5;
/** The space on each side of a character in its box, in heights. */
const BOX_MARGIN = 0.228;

/** The advance of a Fadal's characters, in heights. */
const GOTHIC_WIDTHS =
  "I .4559 () .5855 1 .6059 !',.:; .7353 \" .7704 % .8676 E .8853 2 .8926 L .8941 F69 .9118 DZ .9441 B .9455 " +
  "C .9471 PT5 .9485 J .95 X\\*/$ .9559 N .9573 G .9588 3 .9632 OQ0 .9647 7 .9691 H8 .9706 R .9749 S&? .9853 " +
  "U 1 V 1.0147 K 1.0249 Y# 1.0441 A 1.0506 4 1.0779 M 1.0824 +-= 1.1029 W 1.2059";
const GOTHIC_SPACE = 0.8823;

export interface Engraving {
  readonly text: string;
  /** Of a capital's centre line. */
  readonly heightMm: number;
  readonly angleDegrees: number;
  /** The left end of the baseline, as a machine position; where the tool is, if left out. */
  readonly start?: Float64Array;
  /** Levels, in machine coordinates. */
  readonly depth: number;
  readonly clear: number;
  /** In place of the modes' feed, on the way down. */
  readonly plungeFeed?: number;
  /** Leave bridges, so that no part of a character is cut loose. */
  readonly stencil?: boolean;
  /** Sets each character in the middle of a box this many heights wide. Without it the first starts at `start`. */
  readonly box?: (character: string) => number | undefined;
}

export function gothicWidth(character: string): number | undefined {
  if (character === " ") return GOTHIC_SPACE;
  const items = GOTHIC_WIDTHS.split(" ");
  const index = items.findIndex((item, place) => place % 2 === 0 && item.includes(character));
  return index < 0 ? undefined : Number(items[index + 1]);
}

/** Raises the digits that end the text. Their number stays, so 99 is followed by 00. */
export function nextSerial(text: string, step: number): string {
  const digits = /\d*$/.exec(text)?.[0];
  if (!digits) throw new ProgramError("this text has no serial number. End it with digits, such as 001.");
  // Digit by digit, since there may be more of them than a number holds.
  let raised = "";
  for (let index = digits.length - 1, carry = step; index >= 0; index--) {
    carry += Number(digits[index]);
    raised = (carry % 10) + raised;
    carry = Math.floor(carry / 10);
  }
  return text.slice(0, -digits.length) + raised;
}

/** Ends at the clearance level, over the last stroke. */
export function* engrave(cnc: Cnc, engraving: Engraving): Task {
  const { text, clear, stencil, box } = engraving;
  const pen = new Pen(cnc, "engraving", engraving.start);
  check(cnc, engraving);
  pen.turn((engraving.angleDegrees * Math.PI) / 180);
  const size = (engraving.heightMm * pen.scale) / CAPITAL_HEIGHT;
  const halfBridge = (BRIDGE_WIDTH * size) / 2;
  let left = 0;
  let at: Vector | undefined;
  for (const character of text) {
    const { width, bridges, strokes } = glyphOf(character) as Glyph;
    const advance = box ? CAPITAL_HEIGHT * (box(character) ?? width / CAPITAL_HEIGHT + 2 * BOX_MARGIN) : undefined;
    const inkLeft = left + (advance ? (advance - width) / 2 : 0);
    const gaps = stencil ? bridges.map((point) => pointOf(point, inkLeft, size)) : [];
    for (const stroke of strokes) {
      for (const curve of curvesOf(stroke, inkLeft, size)) {
        for (const part of outsideGaps(curve, gaps, halfBridge)) {
          if (!at || distance(at, part.start) > 1e-9) putDown(cnc, pen, part.start, engraving);
          pen.follow(part);
          at = part.end;
          yield;
        }
      }
    }
    left += advance ?? width + LETTER_GAP;
  }
  rapidAlong(cnc, Z, clear);
}

function check(cnc: Cnc, { text, heightMm, depth, clear, plungeFeed }: Engraving): void {
  for (const character of text) {
    if (glyphOf(character)) continue;
    const code = character.codePointAt(0);
    throw new ProgramError(
      `the font has no character with the code ${code}. Use plain ASCII, without accents or tabs.`,
    );
  }
  if (!(heightMm > 0))
    throw new ProgramError("these letters have no height. Give one above zero, and larger than the tool.");
  if (!(depth < clear))
    throw new ProgramError("the depth of the engraving is not below its clearance plane. Check Z and R.");
  if (plungeFeed !== undefined && !(plungeFeed > 0))
    throw new ProgramError("there is no feed rate for the plunge. Give one above zero.");
  feedAlong(cnc, heightMm);
}

/** Up if the tool is below the clearance level, across, and down into the work. */
function putDown(cnc: Cnc, pen: Pen, point: Vector, { depth, clear, plungeFeed }: Engraving): void {
  const { modes } = cnc;
  const { feed } = modes;
  rapidAlong(cnc, Z, Math.max(clear, cnc.position[Z]));
  rapidTo(cnc, pen.target(point));
  rapidAlong(cnc, Z, clear);
  modes.feed = plungeFeed ?? feed;
  pen.plunge(depth);
  modes.feed = feed;
}

/** What is left of a curve outside circles about `gaps`, less any crumbs. */
function outsideGaps(curve: Curve, gaps: readonly Vector[], radius: number): Curve[] {
  const places = [0, 1];
  for (const gap of gaps) {
    const edge = { u: gap.u + radius, v: gap.v };
    for (const point of curve.crossings(new Curve(edge, edge, 2 * Math.PI, gap)))
      if (curve.distanceTo(point) < 1e-9) places.push(curve.placeOf(point));
  }
  places.sort((a, b) => a - b);
  return places
    .slice(1)
    .map((place, index) => curve.part(places[index], place))
    .filter((part) => part.length > radius / 10 && gaps.every((gap) => distance(part.at(0.5), gap) > radius));
}
