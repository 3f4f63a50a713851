// Macro statements: assignment, IF, GOTO, WHILE, DO and END, and the condition before an M99.
import type { Task } from "../../../machining/codes.ts";
import { afterCodes, type Statement } from "../../../machining/dialect.ts";
import { Block } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import { M, P } from "../../../program/letters.ts";
import type { Place } from "../../../program/reader.ts";
import type { Scanner } from "../../../program/scanner.ts";
import { readVariableNumber } from "./grammar.ts";
import { findAhead, goTo } from "./labels.ts";
import type { Haas } from "./modes.ts";
import { readAddress, roundTo } from "./numbers.ts";
import { readPrint, serialControl } from "./print.ts";
import { writeVariable } from "./variables.ts";

const LOOP_NUMBERS = 3;
const [DC2, DC4] = ["\x12", "\x14"];

/** Returns false, having read nothing, if no statement starts with `next`. */
export function readStatement(cnc: Haas, block: Block, next: number): Statement | boolean {
  const { scanner } = cnc;
  switch (String.fromCharCode(next)) {
    case "#":
      return readAssignment(cnc);
    case "[":
      return readConditionalReturn(cnc, block);
    case "I":
      return scanner.accept("IF") && readIf(cnc);
    case "G":
      return scanner.accept("GOTO") && readGoto(cnc);
    case "W":
      return (scanner.accept("WHILE") || scanner.accept("WH")) && readLoop(cnc, block, true);
    case "D":
      if (scanner.accept("DPRNT")) return readPrint(cnc, block);
      return scanner.accept("DO") && readLoop(cnc, block, false);
    case "E":
      return scanner.accept("END") && readEnd(cnc);
    case "P":
      if (scanner.accept("POPEN")) return () => serialControl(cnc, DC2);
      return scanner.accept("PCLOS") && (() => serialControl(cnc, DC4));
    default:
      return false;
  }
}

function readAssignment(cnc: Haas): Statement {
  const { scanner, evaluator } = cnc;
  const column = scanner.column;
  scanner.skip();
  const number = readVariableNumber(evaluator!);
  scanner.expect("=");
  const value = evaluator!.expression();
  return () => writeVariable(cnc, number, value, column);
}

/** What follows a true condition is read as the rest of any block is. */
function readIf(cnc: Haas): Statement | true {
  const { scanner } = cnc;
  const holds = cnc.evaluator!.bracketed();
  const jumps = scanner.accept("GOTO");
  if (!jumps && !scanner.accept("THEN")) throw scanner.unexpected("THEN or GOTO");
  if (holds) return jumps ? readGoto(cnc) : true;
  scanner.reader.toEndOfLine();
  return true;
}

function readGoto(cnc: Haas): Statement {
  const label = cnc.evaluator!.operand();
  if (label === undefined) throw cnc.scanner.error("this GOTO goes to a variable that has no value. Set it first.");
  return afterCodes(() => goTo(cnc, roundTo(label, 1)));
}

function readConditionalReturn(cnc: Haas, block: Block): true {
  const { scanner } = cnc;
  const into = cnc.evaluator!.bracketed() ? block : new Block();
  if (scanner.peek() === 77) readAddress(cnc, into, M, false);
  if (into.get(M, 0) !== 99)
    throw scanner.error("only M99 may follow a bare condition. Write IF […] THEN before others.");
  if (scanner.peek() === 80) readAddress(cnc, into, P, false);
  return true;
}

function readLoopNumber(scanner: Scanner): number {
  scanner.peek();
  const column = scanner.column;
  const number = scanner.number();
  if (Number.isInteger(number) && number >= 1 && number <= LOOP_NUMBERS) return number;
  throw new ProgramError(`a loop cannot have the number ${number}. Use 1, 2 or 3.`, column);
}

function readLoop(cnc: Haas, block: Block, conditional: boolean): Statement {
  const { scanner } = cnc;
  const place = { offset: scanner.reader.offset - scanner.column + 1, line: block.line };
  const holds = !conditional || Boolean(cnc.evaluator!.bracketed());
  if (conditional && !scanner.accept("DO")) throw scanner.unexpected("DO (with the letter O, not a zero)");
  const number = readLoopNumber(scanner);
  return afterCodes(() => enterLoop(cnc, number, place, holds));
}

function* enterLoop(cnc: Haas, number: number, place: Place, holds: boolean): Task {
  const { flow, scanner } = cnc;
  const label = `${number}`;
  if (flow.frame.constructs.some((loop) => loop.label === label))
    throw new ProgramError(`DO${number} is already open. Give the inner loop another number.`);
  const end = yield* findAhead(cnc, `END${number}`, () => scanner.accept("END") && scanner.number() === number);
  if (!end) throw new ProgramError(`this DO${number} is never closed. Add END${number}.`);
  if (holds) return flow.enter({ kind: "DO", label, place, count: end.offset });
  flow.jump(end);
  scanner.reader.nextLine();
}

function readEnd({ scanner, flow }: Haas): Statement {
  const number = readLoopNumber(scanner);
  return afterCodes(() => {
    const { constructs } = flow.frame;
    const loop = constructs[constructs.length - 1];
    if (loop?.label !== `${number}`)
      throw new ProgramError(
        loop
          ? `END${number} comes inside DO${loop.label}. Close that loop first.`
          : `END${number} has no open DO${number}. Add the DO, and never jump into a loop.`,
      );
    constructs.pop();
    flow.jump(loop.place);
  });
}
