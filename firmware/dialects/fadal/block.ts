// One block, from its words to the order in which it acts: codes, the move, the hole, a call, the codes that come last.
import type { Task } from "../../machining/codes.ts";
import type { Statement } from "../../machining/dialect.ts";
import type { Block } from "../../program/block.ts";
import {
  AXIS_WORDS,
  F,
  firstOf,
  G,
  H,
  L,
  LETTERS,
  M,
  maskOf,
  N,
  O,
  P,
  Q,
  R,
  ROTARY_WORDS,
  Z,
} from "../../program/letters.ts";
import { callSubroutine, hasModalCall, LAST_PROGRAM, LAST_SUBROUTINE, meetHeading } from "./calls.ts";
import { cycleWords, isCycle, makeHole, readCycle } from "./cycles.ts";
import { ranOut } from "./ends.ts";
import { releaseBrakes } from "./equipment.ts";
import { checkToolChange } from "./machine.ts";
import { readMacro } from "./macros.ts";
import { type Fadal, Intent } from "./modes.ts";
import { ARC_WORDS, checkFastBlock, moveOnce } from "./motion.ts";
import { findRoutine } from "./routines.ts";
import { choice, lacksAxis } from "./settings.ts";
import { enter, readTableLine } from "./table-lines.ts";
import { DIMENSION_WORDS, onlyWords, readWord, scaleWords, setParameter } from "./words.ts";

const [HASH, COMMA, SLASH, COLON] = [35, 44, 47, 58];
const [A, B] = [3, 4];
const N_WORD = 1 << N;
const R_WORD = 1 << R;
const CENTER_WORDS = maskOf("IJK");
const POSITION_WORDS = AXIS_WORDS & ~(1 << Z);

/** Reads each item of a line that is not plain. */
export function read(cnc: Fadal, block: Block, next: number): Statement | boolean {
  const { scanner, modes } = cnc;
  const first = (block.words & ~N_WORD) === 0 && modes.assigned === 0;
  if (next === HASH) {
    if (!first) throw scanner.error("a macro statement cannot share a line with NC words. Put it on its own line.");
    modes.begun = true;
    return readMacro(cnc);
  }
  const entries = first && block.words === 0 ? readTableLine(cnc) : undefined;
  // After a program's blocks, they only show that it has ended: `start` has entered them.
  if (entries) return () => (modes.begun ? ranOut(cnc) : enter(cnc, entries));
  if (next === COMMA || (next === SLASH && first)) {
    scanner.skip();
    if (next === COMMA || !cnc.blockDelete) return true;
    scanner.reader.toEndOfLine();
    block.clear();
  } else if (next === COLON && first) {
    const { column } = scanner;
    if (modes.format === 1) throw scanner.error('":" stands for O only in Format 2. Write O, or choose fadal2.');
    scanner.skip();
    block.add(O, scanner.number(), column, true);
  } else readWord(cnc, block);
  return true;
}

/** Sees the whole block before its codes are looked up. */
export function before(cnc: Fadal, block: Block): Statement | void {
  const { modes } = cnc;
  const intent = (modes.intent = new Intent());
  // A plain line such as `R.5` has not been through `read`.
  if (block.has(R) && !(modes.assigned & 1)) setParameter(cnc, 0, block.values[R]);
  intent.assigned = modes.assigned | Number(block.has(R));
  modes.assigned = 0;
  if (block.has(O)) return meetProgram(cnc, block);
  if ((block.words & ~N_WORD) === 0 && intent.assigned === 0) return;

  if (modes.fastBlocks) checkFastBlock(cnc, block);
  scaleWords(cnc, block, DIMENSION_WORDS);
  if (block.words & ROTARY_WORDS) readRotary(cnc, block);
  if (block.hasCode(M, 6)) checkToolChange(cnc, block);
  intent.incremental = modes.incremental ? -1 : 0;
  if (block.has(G))
    for (const { value, column } of block.all(G)) {
      if (isCycle(`G${value}`)) intent.cycle = `G${value}`;
      if (value === 90 || value === 91 || value === 91.1) governWords(block, intent, column, value !== 90);
    }
  const heading = block.has(L) ? readL(cnc, block) : undefined;
  if (!heading) modes.begun = true;
  return heading;
}

/** G90 and G91 govern only the words to their right. */
function governWords(block: Block, intent: Intent, column: number, incremental: boolean): void {
  for (let words = block.words; words !== 0; words &= words - 1) {
    const letter = firstOf(words);
    if (block.columns[letter] < column) continue;
    intent.incremental = (intent.incremental & ~(1 << letter)) | (Number(incremental) << letter);
  }
}

function meetProgram(cnc: Fadal, block: Block): Statement | void {
  const { frame, callers } = cnc.flow;
  onlyWords(block, "a program's number", "O");
  block.integer(O, 1, LAST_PROGRAM, "a program");
  block.clear();
  if (frame.headLine === 0 && (callers.length > 0 || !cnc.modes.begun)) frame.headLine = block.line;
  if (frame.headLine !== block.line) return () => ranOut(cnc);
}

function readRotary(cnc: Fadal, block: Block): void {
  const { values, columns } = block;
  if (cnc.modes.swapsAB) {
    block.words = (block.words & ~((1 << A) | (1 << B))) | (Number(block.has(A)) << B) | (Number(block.has(B)) << A);
    [values[A], values[B], columns[A], columns[B]] = [values[B], values[A], columns[B], columns[A]];
  }
  for (let words = block.words & ROTARY_WORDS; words !== 0; words &= words - 1) {
    const name = LETTERS[firstOf(words)];
    if (lacksAxis(cnc, name))
      throw block.error(firstOf(words), `this machine has no ${name} axis. Remove the word, or add it to "AXES".`);
  }
}

/** Up to 99, L repeats its block. Above that it is NN and KK: a subroutine, and how often to run it. */
function readL(cnc: Fadal, block: Block): Statement | void {
  const { intent } = cnc.modes;
  const { codes } = cnc.dialect;
  if (
    [G, M].some((letter) =>
      block.all(letter).some(({ value }) => (codes.find(letter, value)?.wordMask ?? 0) & (1 << L)),
    )
  )
    return;
  const value = block.values[L];
  const [subroutine, count] = [Math.floor(value / 100), Math.round((value % 100) * 10) / 10];
  if (value < 100) intent.repeats = block.integer(L, 0, 99, "a number of repeats");
  else if (subroutine > LAST_SUBROUTINE) {
    if (!Number.isInteger(value) || !findRoutine(value))
      throw block.error(L, `there is no fixed subroutine ${block.show(L)}. They run from L9101 to L9901.`);
    intent.routine = value;
    intent.text = cnc.scanner.comments.find(({ opener }) => opener === "(")?.text;
  } else if (count === 0) return () => meetHeading(cnc, block);
  else if (Number.isInteger(count) || count === 1.1)
    intent.call = { subroutine, repeats: count === 1.1 ? Infinity : count };
  else throw block.error(L, `${block.show(L)} is not a call. Only a count of 01.1, which never ends, has a fraction.`);
}

/** Shares out the words that no code reads among the move, the cycle and a fixed subroutine. */
export function readsAfter({ modes }: Fadal, unread: number, block: Block): number {
  const { intent } = modes;
  let taken = (1 << L) | R_WORD;
  if (intent.routine) taken |= maskOf(findRoutine(intent.routine)!.words);
  intent.overridesDiameter = block.get(H, 0) === 99 && (unread & ~taken & (1 << Q)) !== 0;
  intent.wraps = !intent.overridesDiameter && block.hasCode(G, 17) && (unread & ~taken & (1 << Q)) !== 0;
  if (intent.overridesDiameter || intent.wraps) taken |= (1 << Q) | (Number(intent.wraps) << P);

  // R0 is an argument in a call, and only an assignment in a block that goes nowhere.
  const ownR0 = intent.routine !== 0 || intent.call !== undefined || block.hasCode(M, 98);
  let free = (unread & ~taken) | (ownR0 ? 0 : unread & R_WORD);
  const cycle = intent.cycle ?? (endsCycle(block) ? undefined : modes.cycle?.code);
  if (cycle) {
    const mayArc = block.hasCode(G, 2) || block.hasCode(G, 3) || (modes.motion !== 0 && modes.arcDirection !== 0);
    const own = cycleWords(cycle) & ~(mayArc && !intent.cycle ? CENTER_WORDS : 0);
    intent.cycleWords = (intent.cycle ? block.words : free | (block.words & ~taken & (1 << F))) & own;
    free &= ~intent.cycleWords;
  }
  intent.words = free & (AXIS_WORDS | CENTER_WORDS) ? free & (AXIS_WORDS | ARC_WORDS) : 0;
  return taken | intent.words | intent.cycleWords;
}

function endsCycle(block: Block): boolean {
  return (
    [80, 49, 28, 29].some((code) => block.hasCode(G, code)) || Math.round(block.get(H, 1)) === 0 || block.hasCode(M, 6)
  );
}

/** Runs once the block's codes have. */
export function* after(cnc: Fadal, block: Block): Task {
  const { modes, flow } = cnc;
  const { intent } = modes;
  const { main } = flow;
  const { repeats, call, routine } = intent;
  if (intent.cycle || intent.cycleWords) readCycle(cnc, block, intent.cycleWords);
  if (modes.brakedAxes & intent.words) yield* releaseBrakes(cnc, intent.words);
  const immediate = modes.format === 2 || (intent.cycle !== undefined && choice(cnc, "IMM. FIXED CYCLE") === "YES");
  let due = intent.forcesHole || (intent.cycle !== undefined && (immediate || (intent.words & POSITION_WORDS) !== 0));

  for (let count = 0; count < (repeats || 1) && flow.main === main; count++) {
    if (count > 0) yield;
    modes.intent = intent;
    if (moveOnce(cnc, block)) due = true;
    for (const step of intent.beforeHole) yield* step(cnc, block) ?? [];
    if (due && repeats !== 0 && !routine && !block.hasCode(G, 66) && (modes.cycle || hasModalCall(cnc)))
      yield* makeHole(cnc);
  }
  if (routine) yield* findRoutine(routine)!.run(cnc, block) ?? [];
  if (call) yield* callSubroutine(cnc, call);
  // START, in a routine that this block called, leaves nothing of it to do.
  for (let index = 0; index < intent.later.length && flow.main === main; index++) {
    modes.intent = intent;
    yield* intent.later[index](cnc, block) ?? [];
  }
}
