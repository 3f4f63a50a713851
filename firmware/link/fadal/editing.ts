// CH, CO, DE, IN and NU: the editor's own operations, on blocks that are named by N. Each change is stored as it is made.
import { Refusal } from "../../control/alarm.ts";
import { refuseLocked } from "../../control/locks.ts";
import { numberingOf } from "../../machining/dispatch.ts";
import { ProgramError } from "../../program/error.ts";
import { readLines } from "../../program/lines.ts";
import type { Place } from "../../program/source.ts";
import type { Steps } from "../../storage/disk.ts";
import { Document, type Substitution } from "../../storage/editing/document.ts";
import { alter, editable, insert, lineEnd, remove } from "../../storage/editing/edits.ts";
import { Lines } from "../../storage/editing/lines.ts";
import { renumber } from "../../storage/editing/renumber.ts";
import { isNoEdit } from "../../storage/summary.ts";
import { blockNumberOf } from "../tape/programs.ts";
import { wordsOf } from "../tape/transfer.ts";
import { isFadal } from "./by-hand.ts";
import type { CommandLine, FadalCommands, Output } from "./command-line.ts";
import { patched } from "./patch.ts";
import { hasBadWord } from "./reader.ts";
import { LABEL_COLUMNS } from "./running.ts";
import type { Fields } from "./tables.ts";

const LONGEST_BLOCK = 250;

interface Block extends Place {
  readonly number: number;
}

/** The blocks from one N to another, and those on either side. */
interface Range {
  before?: Block;
  first?: Block;
  last?: Block;
  after?: Block;
  count: number;
}

/** Opens a program for one piece of work, and stores what that has changed. */
function* editing<Result>(line: CommandLine, name: string, work: (lines: Lines) => Steps<Result>): Steps<Result> {
  const { controller, store } = line;
  const refuse = (): void => {
    refuseLocked(controller, "programs");
    if (controller.inJob) throw new Refusal("These commands edit nothing during a job. Let it end, or abort it.");
  };
  refuse();
  const document = new Document(store.diskOf(store.libraryOf(name)), name, line.scratchFolder);
  try {
    if (isNoEdit(document)) throw new Refusal(`${name} is marked NOEDIT, so it can only be listed and run.`);
    const lines = new Lines(document);
    const result = yield* work(lines);
    if (document.changed) yield* document.save(lines.top, refuse);
    return result;
  } catch (error) {
    throw error instanceof ProgramError ? new Refusal(error.message) : error;
  } finally {
    document.close();
  }
}

/** N words are taken to rise. Where they fall back, as in a second program of the file, the search ends. */
function* rangeOf({ document }: Lines, from: number, to: number): Steps<Range> {
  const range: Range = { count: 0 };
  for (const { text, offset, line } of readLines(document, undefined, LABEL_COLUMNS)) {
    yield;
    const block = { number: blockNumberOf(text), offset, line };
    if (Number.isNaN(block.number)) continue;
    if (block.number > to || block.number <= (range.last?.number ?? -1)) return { ...range, after: block };
    if (block.number < from) range.before = block;
    else {
      range.first ??= block;
      range.last = block;
      range.count++;
    }
  }
  return range;
}

function* blocksIn(lines: Lines, [from, to = from]: Fields): Steps<Range & { first: Block; last: Block }> {
  if (from === undefined) throw new Refusal("Give the first block's N number, and the last one's for a range.");
  const range = yield* rangeOf(lines, from, to!);
  const { first, last } = range;
  if (first && last) return { ...range, first, last };
  throw new Refusal(`There is no block N${from}${to === from ? "" : ` to N${to}`}. LI lists the program.`);
}

function refuseBadWords({ cnc }: CommandLine, block: string): void {
  if (isFadal(cnc) && hasBadWord(block)) throw new Refusal("That has a bad word. Type it again.");
}

/** To as many places as the dialect's N words have; with `down`, never above the value. */
function rounded({ cnc }: CommandLine, value: number, down = false): number {
  const scale = 10 ** numberingOf(cnc.dialect).places;
  return Math.floor(value * scale + (down ? 1e-6 : 0.5)) / scale;
}

/** Shows the block on a line, or the next that has an N, and takes its patch. */
function* change(line: CommandLine, name: string, at: number, lastLine: number): Output {
  const textAt = function* (lines: Lines): Steps<string> {
    const place = yield* lines.find(at, lines.top);
    for (const { line, text } of readLines(lines.document, place, LONGEST_BLOCK)) {
      at = line;
      if (at >= lastLine || !Number.isNaN(blockNumberOf(text))) return text;
      yield;
    }
    return "";
  };
  if (at > lastLine) return;
  const shown = yield* editing(line, name, textAt);
  line.divert(function* (patch): Output {
    try {
      if (patch.trim() !== "") {
        yield yield* editing(line, name, function* (lines) {
          if ((yield* textAt(lines)) !== shown)
            throw new Refusal("The program has changed meanwhile. Here is the block as it is now.");
          const place = yield* lines.find(at, lines.top);
          const old = yield* editable(lines, place, LONGEST_BLOCK);
          if (!old) throw new Refusal(`The block has over ${LONGEST_BLOCK} characters. Change it on a PC.`);
          const text = patched(old.text, patch, line.cnc.dialect);
          refuseBadWords(line, text);
          yield* alter(lines, place, { ...old, text });
          return `NOW ${yield* textAt(lines)}`;
        });
      }
      at++;
    } catch (error) {
      yield `ERROR: ${wordsOf(error)}`;
    }
    yield* change(line, name, at, lastLine);
  });
  yield shown;
}

function* copy(line: CommandLine, fields: Fields): Output {
  const [, , after] = fields;
  if (after === undefined) throw new Refusal("Give the N number of the block that the copies are to follow.");
  yield yield* editing(line, line.active, function* (lines) {
    const { document } = lines;
    const { first, last, count } = yield* blocksIn(lines, fields);
    const gap = yield* blocksIn(lines, [after]);
    const room = (gap.after?.number ?? Math.min(after + count + 1, numberingOf(line.cnc.dialect).last)) - after;
    const step = rounded(line, room / (count + 1), true);
    if (step <= 0) throw new Refusal("TOO MANY BLOCKS FOR GAP. Make room with NU,10.");
    const at = yield* lines.endOf(gap.first.offset);
    const end = yield* lineEnd(lines);
    function* copies(): Iterable<Substitution> {
      let made = 0;
      for (const { text, cut, line: place } of readLines(document, first)) {
        if (place > last.line) return;
        if (cut) throw new Refusal(`Line ${place} is too long to copy. Shorten it first.`);
        const copied = text.replace(
          /^(\s*\/?N)[\d.]+/i,
          (_, start: string) => start + rounded(line, after! + ++made * step),
        );
        yield { from: at, to: at, text: end + copied };
      }
    }
    yield* document.rewrite(copies(), 1);
    return `${count} BLOCK(S) COPIED TO N${rounded(line, after + step)}`;
  });
}

function* erase(line: CommandLine, fields: Fields): Output {
  const name = line.active;
  const { first, last, count } = yield* editing(line, name, (lines) => blocksIn(lines, fields));
  const { version } = line.controller.memory;
  const blocks = count === 1 ? `N${first.number}` : `${count} BLOCKS, N${first.number} TO N${last.number}`;
  yield line.confirm(`DELETE ${blocks}? (Y/N)`, () => {
    if (line.controller.memory.version !== version)
      throw new Refusal("The programs have changed meanwhile. Type DE again.");
    return editing(line, name, (lines) => remove(lines, first, last));
  });
}

/** Prompts with the next N, for as long as that is free. */
function* insertAt(line: CommandLine, name: string, number: number, step: number, ceiling: number): Output {
  if (number >= ceiling)
    throw new Refusal(`There is no room for N${number}. Take a smaller step, or make room with NU,10.`);
  line.divert(function* (text): Output {
    if (text.trim() === "") return;
    const block = `N${number} ${text.trim()}`;
    try {
      if (/^\s*N[\d.]/i.test(text)) throw new Refusal("Type the block without its N word.");
      refuseBadWords(line, block);
      yield* editing(line, name, function* (lines) {
        const { before, first, after } = yield* rangeOf(lines, number, number);
        if (first) throw new Refusal(`There is an N${number} by now. End with an empty line.`);
        yield* insert(lines, before ?? after ?? lines.top, block, !before);
      });
      number = rounded(line, number + step);
    } catch (error) {
      yield `ERROR: ${wordsOf(error)}`;
    }
    yield* insertAt(line, name, number, step, ceiling);
  });
  yield `N${number}`;
}

function* insertFrom(line: CommandLine, [from = 1, step = 1]: Fields): Output {
  const name = line.active;
  if (from < 0 || step <= 0 || rounded(line, from) !== from || rounded(line, step) !== step)
    throw new Refusal(`The first N and the step count in steps of ${10 ** -numberingOf(line.cnc.dialect).places}.`);
  const { before, first, after, empty } = yield* editing(line, name, function* (lines) {
    return { ...(yield* rangeOf(lines, from, from)), empty: lines.end === lines.top.offset };
  });
  if (!before && !first && !after && !empty) throw new Refusal("This program has no N words to go by. Use the editor.");
  const ceiling = after?.number ?? numberingOf(line.cnc.dialect).last;
  yield* insertAt(line, name, first ? rounded(line, from + step) : from, step, ceiling);
}

function* numberAfresh(line: CommandLine, [step = 1]: Fields): Output {
  const { dialect } = line.cnc;
  const rules = { start: step, step, comments: dialect.comments, numbering: numberingOf(dialect) };
  const { blocks, jumps } = yield* editing(line, line.active, (lines) => renumber(lines, rules, 1));
  yield `${blocks} BLOCK(S) AND ${jumps} JUMP(S) RENUMBERED`;
}

export const EDITING: FadalCommands = {
  CH: {
    fields: "from,to",
    summary: "Change blocks: type words, F; or old;new",
    *run(line, fields) {
      const name = line.active;
      const { first, last } = yield* editing(line, name, (lines) => blocksIn(lines, fields));
      yield* change(line, name, first.line, last.line);
    },
  },
  CO: { fields: "from,to,after", summary: "Copy blocks into the gap after another", run: copy },
  DE: { fields: "from,to", summary: "Delete blocks", run: erase },
  IN: { fields: "from,step", summary: "Insert blocks, until an empty line", run: insertFrom },
  NU: { fields: "step", summary: "Renumber the active program", run: numberAfresh },
};
