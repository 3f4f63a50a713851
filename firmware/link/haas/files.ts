// What a Haas file holds: programs under their O lines, and tables as `N… V…` lines under headings of their own.
import { Refusal } from "../../control/alarm.ts";
import type { Controller } from "../../control/controller.ts";
import { ifRoom } from "../../control/offsets.ts";
import { commonSwitch } from "../../dialects/haas/common/settings.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { fixed } from "../ascii.ts";
import type { SerialRequest } from "../service.ts";
import { askDialect } from "../settings.ts";
import { allBlocks, blocksOf, headingOf, isComment, numberOf, open } from "../tape/programs.ts";
import type { TapeRules } from "../tape/tape-in.ts";
import { GLOBAL_RANGES, inRanges, setVariable, variable, type Range } from "./variables.ts";

const HEADINGS = { offsets: 999_999, variables: 999_998, settings: 999_997 };
const FIRST_HEADING = 999_997;
const LAST_PROGRAM = 99_999;
const LAST_SETTING = 999;

/** Work offsets are six axes in every twenty numbers. */
function workRanges(first: number, count: number): Range[] {
  return Array.from({ length: count }, (_, row) => [first + 20 * row, first + 20 * row + 5]);
}

/** Tools; G54 to G59; G154 P1 to P99. */
const OFFSET_RANGES: readonly Range[] = [[2001, 2950], ...workRanges(5221, 6), ...workRanges(14_001, 99)];

/** Throws a Refusal for a value that is neither on nor off. */
export function isOn(cnc: Cnc, setting: number): boolean {
  return askDialect(() => commonSwitch(cnc, setting));
}

function isBarred(cnc: Cnc, number: number | undefined): boolean {
  return isOn(cnc, 23) && number !== undefined && number >= 9000 && number <= 9999;
}

function* tableLines(controller: Controller, what: keyof typeof HEADINGS): Generator<string> {
  yield `O${HEADINGS[what]} (${what.toUpperCase()})`;
  if (what === "settings") {
    for (let number = 1; number <= LAST_SETTING; number++) {
      const value = controller.job.interpreter.cnc.setting(String(number));
      yield value === undefined ? "" : `N${number} V${value}`;
    }
    return;
  }
  for (const [first, last] of what === "offsets" ? OFFSET_RANGES : GLOBAL_RANGES) {
    for (let number = first; number <= last; number++) {
      const value = variable(controller, number) ?? NaN;
      yield Number.isNaN(value) ? "" : `N${number} V${fixed(value, 6).replace(/0+$/, "")}`;
    }
  }
}

/** Comments and macro expressions stay as they are. */
function withSpaces(block: string): string {
  const end = block.search(/[([#;]|$/);
  return block.slice(0, end).replace(/([\d.])(?=[A-Z])/gi, "$1 ") + block.slice(end);
}

function* programLines(controller: Controller, name: string | undefined): Generator<string> {
  const { memory } = controller;
  const { cnc } = controller.job.interpreter;
  const blocks =
    name === undefined ? allBlocks(memory, (_, number) => isBarred(cnc, number)) : blocksOf(open(memory, name));
  for (const block of blocks) yield isOn(cnc, 41) ? withSpaces(block) : block;
  if (isOn(cnc, 156)) yield* tableLines(controller, "offsets");
}

/** The lines between the % marks; "" only gives up the turn. Throws a Refusal at once if there is nothing to send. */
export function contentOf(controller: Controller, { what = "programs", program }: SerialRequest): Iterable<string> {
  if (what !== "programs") {
    if (!Object.hasOwn(HEADINGS, what)) throw new Refusal("A Haas sends programs, offsets, variables or settings.");
    return tableLines(controller, what);
  }
  // A wrong setting must not end the transfer halfway.
  for (const setting of [23, 41, 156]) isOn(controller.job.interpreter.cnc, setting);
  const name = program === undefined ? program : String(program);
  if (name !== undefined && isBarred(controller.job.interpreter.cnc, numberOf(controller.memory, name)))
    throw new Refusal("Setting 23 bars the programs from O9000 to O9999. Turn it off first.");
  return programLines(controller, name);
}

export class HaasReader implements TapeRules {
  /** The heading that the lines are under, as they come and as they are stored; -1 before the first. */
  private coming = -1;
  private storing = -1;

  /** `name` is for a program without an O line. */
  constructor(
    private readonly controller: Controller,
    readonly name: string | undefined,
  ) {}

  accepts(line: string): boolean {
    const heading = headingOf(line);
    if (heading !== undefined) {
      this.coming = heading;
      if (isBarred(this.controller.job.interpreter.cnc, heading)) throw new Refusal(`Setting 23 bars O${heading}.`);
      if (heading > HEADINGS.offsets || (heading > LAST_PROGRAM && heading < FIRST_HEADING))
        throw new Refusal(`O${heading} has over five digits. Renumber it.`);
      if (heading >= FIRST_HEADING && this.controller.inJob) throw new Refusal("Tables cannot be loaded during a job.");
    } else if (isComment(line)) return this.coming < FIRST_HEADING;
    else if (this.coming < 0 && this.name === undefined) throw new Refusal("The program has no O line. Add one.");
    else if (this.coming >= FIRST_HEADING) this.entryOf(line, this.coming);
    return true;
  }

  isTable(line: string): boolean {
    return (headingOf(line) ?? 0) >= FIRST_HEADING;
  }

  enters(line: string): boolean {
    const heading = headingOf(line);
    const section = (this.storing = heading ?? this.storing);
    if (section < FIRST_HEADING) return false;
    if (heading !== undefined) return true;
    const [number, value] = this.entryOf(line, section);
    if (section === HEADINGS.settings) ifRoom(() => this.controller.memory.tables.setSetting(String(number), value));
    else if (!setVariable(this.controller, number, value as number))
      throw new Refusal(`#${number} was not entered: its value is out of range, or the tables are full.`);
    return true;
  }

  nameFor(number: number): string {
    return `O${String(number).padStart(5, "0")}.nc`;
  }

  private entryOf(line: string, section: number): [number, number | string] {
    const [, digits, text] = /^\s*N(\d{1,5})\s*V\s*([ -'*-~]{1,24}?)\s*(\(.*)?$/i.exec(line) ?? [];
    const number = Number(digits);
    const numeric = /^[+-]?(\d{1,9}(\.\d*)?|\.\d+)$/.test(text);
    if (section === HEADINGS.settings && number >= 1 && number <= LAST_SETTING)
      return [number, numeric ? Number(text) : text.toUpperCase()];
    const ranges = section === HEADINGS.offsets ? OFFSET_RANGES : section === HEADINGS.variables ? GLOBAL_RANGES : [];
    if (numeric && inRanges(ranges, number) && variable(this.controller, number) !== undefined)
      return [number, Number(text)];
    throw new Refusal(`"${line.slice(0, 40)}" is not an entry of this table. Write it as N and V, as SEND does.`);
  }
}
