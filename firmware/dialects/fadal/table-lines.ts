// The TO and FO lines that may follow a program, and fill the tool and fixture tables.
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Task } from "../../machining/codes.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { WORD_LIMIT } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { readTail } from "../../program/form.ts";
import { TOP } from "../../program/reader.ts";
import { END_OF_LINE } from "../../program/scanner.ts";
import type { Source } from "../../program/source.ts";
import { type Fadal, rowFor } from "./modes.ts";
import { FIXTURES, OFFSETS, unitOf } from "./position.ts";
import { diameterUnitMm } from "./settings.ts";

/** By the hash of a program's name: the hash of the table lines that it last gave. */
export const LOADED = "fadalLoaded";
const TAIL_UNITS = 256;

export interface Entry {
  readonly column: string;
  readonly row: number;
  readonly value: number;
}

/** Reads a table line. Returns undefined, having read nothing, if this is none. */
export function readTableLine(cnc: Fadal): Entry[] | undefined {
  const { scanner } = cnc;
  const isTool = scanner.accept("TO,");
  if (!isTool && !scanner.accept("FO,")) return undefined;
  const columns = isTool ? [TOOL_DIAMETER, TOOL_LENGTH] : Array.from(AXIS_NAMES.slice(0, 5), (name) => WORK + name);
  const last = isTool ? OFFSETS : FIXTURES;
  const row = scanner.number();
  if (!Number.isInteger(row) || row < 1 || row > last)
    throw scanner.error(`the table has rows 1 to ${last}. Name one.`);
  const entries: Entry[] = [];
  for (let field = 0; field < columns.length && scanner.accept(","); field++) {
    if (scanner.peek() === 44 || scanner.peek() === END_OF_LINE) continue;
    const sign = !scanner.accept("+") && scanner.accept("-") ? -1 : 1;
    const size = scanner.number();
    if (size >= WORD_LIMIT) throw scanner.error("this value has over ten digits. Check it.");
    const unit = isTool && field === 0 ? diameterUnitMm(cnc) : unitOf(cnc, field);
    entries.push({ column: columns[field], row, value: sign * size * unit });
  }
  while (scanner.accept(","));
  if (scanner.peek() !== END_OF_LINE) throw scanner.unexpected("the end of the table line");
  return entries;
}

export function enter(cnc: Fadal, entries: readonly Entry[]): void {
  for (const { column, row, value } of entries) cnc.tables.set(column, row, value);
}

/** Only the file's last bytes are read, so that a long program without tables starts at once. */
function endsInTables(source: Source): boolean {
  return /[\r\n][^!-~]*[TF]O,/i.test(readTail(source, TAIL_UNITS));
}

/**
 * A Fadal takes these lines when the file is sent, and not on every run. So they are entered when they differ from
 * what this program last gave, and what the operator has changed since is otherwise kept.
 */
export function* loadTables(cnc: Fadal): Task {
  const { flow, tables } = cnc;
  const { program } = flow.frame;
  if (!endsInTables(program.source)) return;
  let sum = 0;
  let fault: ProgramError | undefined;
  const scan = (take: (entries: Entry[]) => void): Generator<undefined, unknown, unknown> =>
    flow.search(program, TOP, () => {
      try {
        const entries = readTableLine(cnc);
        if (entries) take(entries);
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        error.line = cnc.scanner.reader.line;
        fault = error;
      }
      return fault !== undefined;
    });
  yield* scan((entries) => (sum = rowFor(sum + JSON.stringify(entries))));
  if (fault) throw fault;
  if (tables.get(LOADED, rowFor(program.name)) === sum) return;
  yield* scan((entries) => enter(cnc, entries));
  tables.set(LOADED, rowFor(program.name), sum);
  cnc.act({ type: "warning", text: "the TO and FO lines of this file have been entered in the tables." });
}
