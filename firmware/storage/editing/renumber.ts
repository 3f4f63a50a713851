// Gives a program's N words new numbers, and its jumps the same. Where it cannot be sure of a jump, it changes nothing.
import { ProgramError } from "../../program/error.ts";
import { formOf } from "../../program/form.ts";
import { codeIn, labelIn, targetsIn, type Numbering, type Numeral } from "../../program/labels.ts";
import type { CommentStyle } from "../../program/scanner.ts";
import { borrowed } from "../../program/source.ts";
import type { Steps } from "../disk.ts";
import type { Substitution } from "./document.ts";
import { BLOCK_UNITS, type Lines } from "./lines.ts";

const MOST_TARGETS = 64;
const HEADING = /^\/?(N[\d.]+)?([O:]\d|%)/;

export interface Renumbering {
  readonly start: number;
  readonly step: number;
  readonly comments: CommentStyle;
  readonly numbering: Numbering;
}

interface Block {
  readonly offset: number;
  readonly line: number;
  /** Which of the file's O programs it is in. A jump never leaves its own. */
  readonly program: number;
  readonly label: Numeral | undefined;
  readonly targets: readonly Numeral[];
}

/** For each block that a jump names: its new number, or NaN while it has not been met. */
type Targets = Map<string, number>;

/** Throws a ProgramError that names the line in the way. Returns how many blocks and jumps there are. */
export function* renumber(lines: Lines, rules: Renumbering, line: number): Steps<{ blocks: number; jumps: number }> {
  const { start, step, numbering } = rules;
  const scale = 10 ** numbering.places;
  const fits = (value: number): boolean => Math.abs(value * scale - Math.round(value * scale)) < 1e-6;
  if (!fits(start) || !fits(step) || start < 0 || step * scale < 0.5)
    throw new ProgramError(
      `the first N and the step count in ${scale > 1 ? `steps of ${1 / scale}` : "whole numbers"}, and the step is above zero.`,
    );
  const numberOf = (index: number): number => (Math.round(start * scale) + index * Math.round(step * scale)) / scale;

  const targets: Targets = new Map();
  let [blocks, jumps] = [0, 0];
  for (const block of blocksOf(lines, rules)) {
    if (block?.label) blocks++;
    for (const target of block?.targets ?? []) {
      if (targets.set(keyOf(block!, target), NaN).size > MOST_TARGETS)
        throw refusal(block!.line, `jumps go to over ${MOST_TARGETS} blocks. Renumber it on a PC.`);
      jumps++;
    }
    yield;
  }
  if (blocks === 0) throw new ProgramError("this program has no N words to renumber.");
  if (numberOf(blocks - 1) > numbering.last)
    throw new ProgramError(
      `${blocks} blocks would end at N${numberOf(blocks - 1)}, and N${numbering.last} is the limit. Take a smaller step.`,
    );
  if (jumps > 0) yield* resolve(blocksOf(lines, rules), targets, numberOf);

  const isNew = (number: number): boolean => {
    const index = Math.round((number - start) / step);
    return index >= 0 && index < blocks && numberOf(index) === number;
  };
  function* substitutions(): Iterable<Substitution | undefined> {
    let index = 0;
    for (const block of blocksOf(lines, rules)) {
      yield block?.label && written(block, block.label, numberOf(index++));
      for (const target of block?.targets ?? []) {
        const number = targets.get(keyOf(block!, target))!;
        if (!Number.isNaN(number)) yield written(block!, target, number);
        else if (!target.orProgram)
          throw refusal(block!.line, `it names N${target.value}, which this program lacks. Correct that first.`);
        else if (isNew(target.value))
          throw refusal(
            block!.line,
            `it names program O${target.value}, which a new N${target.value} would hide. Start higher.`,
          );
        else jumps--;
      }
    }
  }
  yield* lines.document.rewrite(substitutions(), line);
  return { blocks, jumps };
}

function* resolve(blocks: Iterable<Block | undefined>, targets: Targets, numberOf: (index: number) => number): Steps {
  let index = 0;
  for (const block of blocks) {
    yield;
    if (!block?.label) continue;
    const key = keyOf(block, block.label);
    const known = targets.get(key);
    if (known !== undefined && !Number.isNaN(known))
      throw refusal(block.line, `a jump names N${block.label.value}, and this is the second. Change one of the two.`);
    if (known !== undefined) targets.set(key, numberOf(index));
    index++;
  }
}

/** Undefined only passes the turn. */
function* blocksOf(lines: Lines, { comments, numbering }: Renumbering): Iterable<Block | undefined> {
  const { document } = lines;
  // An edit may have moved the % under a title.
  let { offset, line } = formOf({ ...borrowed(document), form: undefined }).start;
  for (let program = 0; offset < lines.end; line++) {
    const end = yield* lines.endOf(offset);
    if (end - offset > BLOCK_UNITS) throw refusal(line, `it has over ${BLOCK_UNITS} characters. Shorten it first.`);
    const code = codeIn(lines.chars(offset, end), comments, numbering);
    if (HEADING.test(code.packed)) program++;
    const targets = targetsIn(code, numbering);
    if (!targets)
      throw refusal(line, "it works out a block number as it runs. Write the number out, or keep the N words.");
    yield { offset, line, program, label: labelIn(code), targets };
    offset = lines.past(end);
  }
}

function keyOf({ program }: Block, { value }: Numeral): string {
  return `${program}:${value}`;
}

/** Leading zeros and a closing point are kept. */
function written({ offset }: Block, { from, to, text }: Numeral, number: number): Substitution {
  let digits = String(number);
  if (Number.isInteger(number) && text.endsWith(".")) digits += ".";
  if (text[0] === "0" && !text.includes(".")) digits = digits.padStart(text.length, "0");
  return { from: offset + from, to: offset + to, text: digits };
}

function refusal(line: number, why: string): ProgramError {
  return Object.assign(new ProgramError(`not renumbered, because of line ${line}: ${why}`), { line });
}
