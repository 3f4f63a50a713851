// O-words: subroutines, conditions and loops.
import { endProgram, standsIn } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import type { Statement } from "../../machining/dialect.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import type { Evaluator } from "../../program/expression.ts";
import type { Construct, Program } from "../../program/flow.ts";
import { N } from "../../program/letters.ts";
import { openNamed } from "../../program/numbered.ts";
import { type Place, TOP } from "../../program/reader.ts";
import { END_OF_LINE, startsWith } from "../../program/scanner.ts";
import type { Grbl } from "./modes.ts";
import { LOCALS, readName, RETURNED } from "./parameters.ts";

const FILE_ENDINGS = [".ngc", ".nc", ""];

interface OWord {
  readonly cnc: Grbl;
  /** As it is shown: `o100` or `o<name>`. */
  readonly label: string;
  readonly values: readonly number[];
  /** Of its own line. */
  readonly place: Place;
  readonly column: number;
}

interface Keyword {
  /** The least and the most bracketed values that follow it. */
  readonly values: readonly [number, number];
  run(word: OWord): Task | void;
}

/** What a condition's `count` says. */
const [UNDECIDED, TAKEN] = [0, 1];

/** Tried in order, so `elseif` goes before `else`. */
const KEYWORDS: Readonly<Record<string, Keyword>> = {
  SUB: { values: [0, 0], run: passDefinition },
  ENDSUB: { values: [0, 1], run: leave },
  RETURN: { values: [0, 1], run: leave },
  CALL: { values: [0, LOCALS], run: call },
  IF: { values: [1, 1], run: (word) => branch(word, open(word, "if", UNDECIDED)) },
  ELSEIF: { values: [1, 1], run: (word) => branch(word, innermost(word, "if")) },
  ELSE: { values: [0, 0], run: (word) => branch(word, innermost(word, "if")) },
  ENDIF: { values: [0, 0], run: (word) => close(word, innermost(word, "if")) },
  WHILE: { values: [1, 1], run: whileLoop },
  ENDWHILE: { values: [0, 0], run: (word) => again(word, innermost(word, "while")) },
  DO: { values: [0, 0], run: (word) => void open(word, "do", 0) },
  REPEAT: { values: [1, 1], run: repeat },
  ENDREPEAT: { values: [0, 0], run: endRepeat },
  BREAK: { values: [0, 0], run: (word) => endTurn(word, true) },
  CONTINUE: { values: [0, 0], run: (word) => endTurn(word, false) },
};

const LOOP_ENDS: Readonly<Record<string, string>> = { while: "ENDWHILE", do: "WHILE", repeat: "ENDREPEAT" };

/** Reads a line from its O on. A number alone is the program's title, and does nothing. */
export function readOWord(evaluator: Evaluator<Grbl>, block: Block): Statement | true {
  const { scanner, context: cnc } = evaluator;
  const column = scanner.column;
  if (block.words & ~(1 << N))
    throw scanner.error("an o-word needs a line of its own. Split the block; for a zero, type 0.");
  const place = { offset: scanner.reader.offset - column + 1, line: block.line };
  scanner.skip();
  const label = scanner.accept("<") ? `o<${readName(cnc)}>` : `o${evaluator.operand()}`;
  if (scanner.peek() === END_OF_LINE) return true;
  const name = readKeyword(cnc);
  if (!name) throw scanner.unexpected("an o-word's keyword, such as sub, call, if or while,");

  const keyword = KEYWORDS[name];
  const values: number[] = [];
  // After a branch has run, a later condition may not even be computable.
  if (name === "ELSEIF" && cnc.flow.frame.constructs.at(-1)?.count === TAKEN) scanner.reader.toEndOfLine();
  else
    while (values.length < keyword.values[0] || (values.length < keyword.values[1] && scanner.peek() !== END_OF_LINE))
      values.push(evaluator.bracketed() ?? 0);
  if (scanner.peek() !== END_OF_LINE) throw scanner.unexpected("the end of the line");
  // LinuxCNC shows no message from an o-word's line, which a loop or a skipped branch may read many times.
  scanner.comments = [];
  return () => keyword.run({ cnc, label, values, place, column });
}

function readKeyword({ scanner }: Grbl): string | undefined {
  const next = scanner.peek();
  for (const name in KEYWORDS) if (startsWith(name, next) && scanner.accept(name)) return name;
  return undefined;
}

/** The first line from `from` on with this label and one of these keywords. */
function find(
  { cnc, label }: OWord,
  program: Program,
  from: Place,
  keywords: string[],
): ReturnType<Grbl["flow"]["find"]> {
  const { scanner } = cnc;
  return cnc.flow.find(`${label} ${keywords}`, program, from, () => {
    scanner.accept("/");
    if (scanner.accept("N")) scanner.number();
    if (!scanner.accept("O")) return false;
    const found = scanner.accept("<") ? `o<${readName(cnc)}>` : `o${scanner.number()}`;
    return found === label && keywords.includes(readKeyword(cnc) ?? "");
  });
}

/** Goes forward to the line that has the first of `keywords` to come. The last is the one that must be there. */
function* skipTo(word: OWord, ...keywords: string[]): Task {
  const { flow, scanner } = word.cnc;
  const place = yield* find(word, flow.frame.program, scanner.reader.place, keywords);
  if (!place)
    throw new ProgramError(
      `no "${word.label} ${keywords.at(-1)?.toLowerCase()}" follows this line. Add it.`,
      word.column,
    );
  flow.jump(place);
}

function* skipPast(word: OWord, keyword: string): Task {
  yield* skipTo(word, keyword);
  word.cnc.scanner.reader.nextLine();
}

function open({ cnc, label, place }: OWord, kind: string, count: number): Construct {
  const construct = { kind, label, place, count };
  cnc.flow.enter(construct);
  return construct;
}

/** Closes a construct, and any that is open inside it. */
function close({ cnc }: OWord, construct: Construct): void {
  const { constructs } = cnc.flow.frame;
  constructs.length = constructs.indexOf(construct);
}

function innermost({ cnc, label, column }: OWord, kind: string): Construct {
  const construct = cnc.flow.frame.constructs.at(-1);
  if (construct?.label === label && construct.kind === kind) return construct;
  const stillOpen = construct
    ? `, or close the "${construct.label} ${construct.kind}" of line ${construct.place.line} first`
    : "";
  throw new ProgramError(`no "${label} ${kind}" is open here. Check the label${stillOpen}.`, column);
}

function again(word: OWord, loop: Construct): void {
  close(word, loop);
  word.cnc.flow.jump(loop.place);
}

function branch(word: OWord, condition: Construct): Task | void {
  if (condition.count === TAKEN) return skipTo(word, "ENDIF");
  if (word.values[0] === 0) return skipTo(word, "ELSEIF", "ELSE", "ENDIF");
  condition.count = TAKEN;
}

function whileLoop(word: OWord): Task | void {
  const loop = word.cnc.flow.frame.constructs.at(-1);
  const holds = word.values[0] !== 0;
  if (loop?.kind === "do" && loop.label === word.label) return holds ? again(word, loop) : close(word, loop);
  if (!holds) return skipPast(word, "ENDWHILE");
  open(word, "while", 0);
}

function repeat(word: OWord): Task | void {
  const count = Math.round(word.values[0]);
  if (count < 1) return skipPast(word, "ENDREPEAT");
  open(word, "repeat", count);
}

function endRepeat(word: OWord): void {
  const loop = innermost(word, "repeat");
  if (--loop.count === 0) return close(word, loop);
  word.cnc.flow.jump(loop.place);
  word.cnc.scanner.reader.nextLine();
}

function* endTurn(word: OWord, andLoop: boolean): Task {
  const { constructs } = word.cnc.flow.frame;
  const loop = constructs.filter(({ kind, label }) => label === word.label && kind in LOOP_ENDS).pop();
  if (!loop)
    throw new ProgramError(`this line is not inside a loop ${word.label}. Give it the label of its loop.`, word.column);
  yield* (andLoop ? skipPast : skipTo)(word, LOOP_ENDS[loop.kind]);
  constructs.length = constructs.indexOf(loop) + (andLoop ? 0 : 1);
}

/** LinuxCNC users wrap the whole of a tool change program in a sub of the file's name. */
function wrapsToolChange({ cnc, label }: OWord): boolean {
  const { frame } = cnc.flow;
  return standsIn(frame) && label === `o<${frame.program.name.toLowerCase().replace(/\.[^.]*$/, "")}>`;
}

function passDefinition(word: OWord): Task | void {
  if (!wrapsToolChange(word)) return skipPast(word, "ENDSUB");
}

function leave(word: OWord): void {
  const { cnc, label, values, column } = word;
  if (wrapsToolChange(word)) return endProgram(cnc);
  if (cnc.flow.frame.label !== label)
    throw new ProgramError(`the subroutine ${label} is not running here. Check the label.`, column);
  cnc.volatile.set(RETURNED, 0, values[0]);
  cnc.flow.return();
}

/** Looks in the programs that are running, from the innermost out, and then in a file of the routine's name. */
function* call(word: OWord): Task {
  const { cnc, label, values, column } = word;
  const { flow } = cnc;
  const name = label.replace(/^o<?|>$/g, "");
  function* candidates(): Generator<Program | undefined> {
    yield* new Set([flow.frame, ...flow.callers.slice().reverse()].map((frame) => frame.program));
    for (const ending of FILE_ENDINGS) yield flow.open(name + ending);
    yield openNamed(flow, label, flow.names(), (stored) => stored.toLowerCase().startsWith(`${name}.`));
  }
  for (const program of candidates()) {
    const place = program && (yield* find(word, program, TOP, ["SUB"]));
    if (!place) continue;
    flow.call(program, place, { label, locals: new Map(values.map((value, index) => [index + 1, value])) });
    cnc.scanner.reader.nextLine();
    return;
  }
  throw new ProgramError(
    `there is no "${label} sub", in this program or in a file ${name}.ngc beside it. Check the name.`,
    column,
  );
}
