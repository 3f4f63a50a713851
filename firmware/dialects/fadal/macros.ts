// Macro lines: `#` and one statement.
import type { Task } from "../../machining/codes.ts";
import type { Statement } from "../../machining/dialect.ts";
import { useEquipment } from "../../machining/equipment.ts";
import { showNumber } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { type CommentStyle, END_OF_LINE, isDigit, type Scanner, startsNumber } from "../../program/scanner.ts";
import { jumpTo, jumpToNumber, passBlockNumber } from "./calls.ts";
import { startProgram } from "./ends.ts";
import type { Fadal } from "./modes.ts";
import { waitForMachine } from "./position.ts";
import { closeLines, print } from "./printing.ts";
import { LAST_V, readReference, type Reference, V_COLUMN } from "./variables.ts";

export const MACRO_COMMENTS: CommentStyle = { brackets: false, toEndOfLine: "'" };
/** Twelve digits are an overflow. */
const LARGEST = 1e11;
const NOTHING: Statement = () => {};

/** Reads the rest of the line, from its `#`. Expressions are worked out as they are read. */
export function readMacro(cnc: Fadal): Statement {
  const { scanner } = cnc;
  scanner.skip();
  scanner.style = MACRO_COMMENTS;
  const statement = readStatement(cnc);
  if (scanner.peek() !== END_OF_LINE) throw scanner.unexpected("the end of the statement");
  return statement;
}

function readStatement(cnc: Fadal): Statement {
  const { scanner } = cnc;
  if (scanner.peek() === END_OF_LINE) return NOTHING;
  if (scanner.accept(":")) {
    readLabel(scanner);
    return NOTHING;
  }
  while (scanner.accept("IF")) {
    const holds = readValue(cnc) !== 0;
    scanner.expect("THEN");
    if (scanner.peek() === END_OF_LINE) throw scanner.unexpected("a statement");
    if (holds) continue;
    scanner.reader.toEndOfLine();
    return NOTHING;
  }
  if (scanner.peek() === 58) return readJump(cnc);
  for (const keyword in STATEMENTS) if (scanner.accept(keyword)) return STATEMENTS[keyword](cnc);

  const target = readTarget(cnc, "a statement or a variable");
  scanner.expect("=");
  const value = readValue(cnc);
  return () => target(value);
}

function checked(value: number, column = 0): number {
  if (Math.abs(value) < LARGEST) return value;
  throw new ProgramError("this value has twelve digits or more. Check what goes into it.", column);
}

function readValue({ scanner, evaluator }: Fadal): number {
  scanner.peek();
  const { column } = scanner;
  return checked(evaluator!.expression() ?? 0, column);
}

function readVariable(cnc: Fadal, wanted: string): Reference {
  const reference = readReference(cnc.evaluator!);
  if (!reference) throw cnc.scanner.unexpected(wanted);
  return reference;
}

function readTarget(cnc: Fadal, wanted: string): (value: number) => void {
  const { name, index, variable, column } = readVariable(cnc, wanted);
  const { write } = variable;
  if (!write) throw new ProgramError(`${name} can only be read. Keep the value in a V variable.`, column);
  return (value) => write(cnc, index, checked(value));
}

function readLabel(scanner: Scanner): string {
  let label = "";
  for (let next; isDigit((next = scanner.peek())) || (next >= 65 && next <= 90); scanner.skip())
    label += String.fromCharCode(next);
  if (label === "") throw scanner.unexpected("a label of letters and digits");
  return label;
}

function readJump(cnc: Fadal): Statement {
  const { scanner } = cnc;
  if (scanner.accept("N")) {
    const number = scanner.number();
    return () => jumpToNumber(cnc, number);
  }
  if (!scanner.accept(":")) throw scanner.unexpected('":" and a label, or N and a block number,');
  const label = readLabel(scanner);
  return () =>
    jumpTo(cnc, `label :${label}`, () => {
      passBlockNumber(scanner);
      if (!scanner.accept("#")) return false;
      scanner.style = MACRO_COMMENTS;
      return scanner.accept(":") && readLabel(scanner) === label;
    });
}

function readClear(cnc: Fadal): Statement {
  const { scanner } = cnc;
  const readV = (): number => {
    const { name, index, column } = readVariable(cnc, "a V variable");
    if (name !== "V") throw new ProgramError("CLEAR zeroes only V variables. Assign 0 to this one.", column);
    return index;
  };
  const ranges: number[][] = [];
  while (scanner.peek() !== END_OF_LINE) {
    const first = readV();
    const last = scanner.accept("-") ? readV() : first;
    if (last < first) throw scanner.error("this range runs backwards. Put the lower variable first.");
    ranges.push([first, last]);
    scanner.accept(",");
  }
  return () => {
    // Nothing can refuse the line from here on, so the hundred writes need no undoing.
    for (const [first, last] of ranges.length > 0 ? ranges : [[1, LAST_V]])
      for (let index = first; index <= last; index++) cnc.tables.set(V_COLUMN, index, undefined);
  };
}

function readPrint(cnc: Fadal, serial: boolean): Statement {
  const { scanner } = cnc;
  let text = "";
  let staysOpen = scanner.accept(",");
  while (scanner.peek() !== END_OF_LINE) {
    text += scanner.accept('"') ? scanner.textUntil('"') : showNumber(readValue(cnc));
    staysOpen = scanner.accept(",");
    if (!staysOpen && scanner.peek() !== END_OF_LINE) throw scanner.unexpected("a comma");
  }
  return () => print(cnc, serial, text, staysOpen);
}

function readInput(cnc: Fadal, serial: boolean): Statement {
  cnc.scanner.accept(",");
  const target = readTarget(cnc, "a variable");
  return function* (): Task {
    closeLines(cnc);
    const text = (!serial && cnc.modes.lastPrinted) || "Enter a number.";
    cnc.modes.lastPrinted = "";
    const early = cnc.modes.compensation !== "off";
    target(
      (yield { type: "prompt", line: cnc.flow.line, text, wants: "number", early, ...(serial && { serial }) }).value,
    );
  };
}

function readSet({ scanner, modes }: Fadal): Statement {
  const accept = (...words: string[]): boolean => words.some((word) => scanner.accept(word));
  let change = {};
  if (scanner.peek() === END_OF_LINE) change = { radians: false, roundingPlaces: 4 };
  else if (accept("DEGREES", "DEG")) change = { radians: false };
  else if (accept("RADIANS", "RAD")) change = { radians: true };
  else if (accept("RND")) {
    const roundingPlaces = startsNumber(scanner.peek()) ? scanner.number() : -1;
    if (![0, 1, 2, 3, 4, 5].includes(roundingPlaces))
      throw scanner.error("RND keeps 0 to 5 places. Give one of those.");
    change = { roundingPlaces };
  } else if (!accept("DEBUG", "DEB", "RUN")) throw scanner.unexpected("DEGREES, RADIANS, RND, DEBUG or RUN");
  return () => void Object.assign(modes, change);
}

/** Each reads what follows its keyword. */
const STATEMENTS: Readonly<Record<string, (cnc: Fadal) => Statement>> = {
  GOTO: readJump,
  PRINT: (cnc) => readPrint(cnc, false),
  SPRINT: (cnc) => readPrint(cnc, true),
  INPUT: (cnc) => readInput(cnc, false),
  SINPUT: (cnc) => readInput(cnc, true),
  CLEAR: readClear,
  SET: readSet,
  WAIT: (cnc) => () => waitForMachine(cnc),
  START(cnc) {
    const number = Math.round(readValue(cnc));
    return () => startProgram(cnc, number);
  },
  INDEX(cnc) {
    cnc.scanner.accept(",");
    cnc.scanner.expect('"');
    const text = cnc.scanner.textUntil('"');
    return () => useEquipment(cnc, "INDEX", `Send "${text}" to the indexer`, "refused");
  },
};
