// Text for the serial port: DPRNT and G102.
import type { Statement } from "../../../machining/dialect.ts";
import { AXIS_COUNT } from "../../../machine/machine.ts";
import type { Block } from "../../../program/block.ts";
import { LETTERS, N } from "../../../program/letters.ts";
import { END_OF_LINE } from "../../../program/scanner.ts";
import { readVariableNumber } from "./grammar.ts";
import type { Haas } from "./modes.ts";
import { incrementsPerUnit, roundTo } from "./numbers.ts";
import { isOn } from "./settings.ts";
import { readVariable } from "./variables.ts";

const MAX_DIGITS = 8;

export function readPrint(cnc: Haas, block: Block): Statement {
  const { scanner } = cnc;
  const { reader } = scanner;
  scanner.expect("[");
  // Round brackets are text here.
  const style = scanner.style;
  scanner.style = { brackets: false, toEndOfLine: "" };
  let text = "";
  for (;;) {
    const from = reader.offset;
    const next = scanner.peek();
    if (reader.offset > from) text += reader.text(from, reader.offset - from).replace(/[^]/g, " ");
    if (next === END_OF_LINE) throw scanner.unexpected('"]"');
    const character = String.fromCharCode(reader.byte());
    scanner.skip();
    if (character === "]") break;
    text += character === "#" ? readField(cnc) : character === "*" ? " " : character;
  }
  scanner.style = style;
  if (block.words & ~(1 << N) || !(scanner.peek() === END_OF_LINE || scanner.peek() === 59))
    throw scanner.error("DPRNT stands alone in its block. Move the rest to another.");
  return () => cnc.act({ type: "message", text, serial: true });
}

function readField(cnc: Haas): string {
  const { scanner } = cnc;
  const column = scanner.column - 1;
  const value = readVariable(cnc, readVariableNumber(cnc.evaluator!), column) ?? 0;
  const [, whole, fraction] = (scanner.accept("[") && /^(\d)(\d)$/.exec(scanner.textUntil("]"))) || [];
  const [places, decimals] = [Number(whole), Number(fraction)];
  if (!(places + decimals >= 1 && places + decimals <= MAX_DIGITS))
    throw scanner.error(
      `a printed variable needs a format such as [24], of 1 to ${MAX_DIGITS} digits in all. Add one.`,
    );
  const shown = decimals === 0 ? Math.trunc(roundTo(value, 1e9)) : roundTo(value, 10 ** decimals);
  const text = (shown + 0).toFixed(decimals);
  return isOn(cnc, 69) ? text.padStart(places + (decimals && decimals + 1)) : text;
}

/** POPEN and PCLOS. */
export function serialControl(cnc: Haas, code: string): void {
  if (isOn(cnc, 70)) cnc.act({ type: "message", text: code, serial: true });
}

export function printPosition(cnc: Haas, block: Block): void {
  const words: string[] = [];
  for (let axis = 0; axis < AXIS_COUNT; axis++) {
    if (!block.has(axis)) continue;
    const value = roundTo(cnc.frame.toProgram(axis, cnc.position), incrementsPerUnit(cnc, axis > 2));
    words.push(`${LETTERS[axis]}${value}${Number.isInteger(value) ? "." : ""}`);
  }
  cnc.act({ type: "message", text: words.join(isOn(cnc, 41) ? " " : ""), serial: true });
}
