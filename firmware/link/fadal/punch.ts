// PU: what a Fadal sends, streamed or paced, in ASCII or EIA.
import { Refusal } from "../../control/alarm.ts";
import type { Programs } from "../../program/source.ts";
import { isNoEdit } from "../../storage/summary.ts";
import { printable } from "../ascii.ts";
import { lackedByEia, TapeChecksum, toEia } from "../tape/code.ts";
import { allBlocks, blocksOf, open } from "../tape/programs.ts";
import type { Pieces } from "../tape/transfer.ts";
import type { CommandLine } from "./command-line.ts";
import { fixtureLines, isTableLine, toolLines } from "./tables.ts";

export const [EVERYTHING, TABLES, PROGRAM, LIBRARY, PARAMETERS] = [0, 1, 2, 3, 4];
const LEADER_NULS = 300;

export interface PunchForm {
  readonly eia: boolean;
  readonly paced: boolean;
  readonly leader: boolean;
  /** XMODEM carries the file alone, with no code to start a punch. */
  readonly bare: boolean;
  readonly lineEnd: string;
}

export function isProtected(programs: Programs, name: string): boolean {
  const source = open(programs, name);
  try {
    return isNoEdit(source);
  } finally {
    source.close();
  }
}

/** Throws a Refusal at once if there is nothing to send. The result can be read any number of times. */
export function contentOf(line: CommandLine, data: number): () => Iterable<string> {
  const { memory } = line.controller;
  if (data === PARAMETERS)
    throw new Refusal("The parameters are in the machine file. Fetch it with xsmill config pull.");
  const name = data === PROGRAM ? line.active : data === EVERYTHING ? line.store.active : undefined;
  if (name !== undefined && isProtected(memory, name)) throw new Refusal("A NOEDIT program is not sent.");
  return function* () {
    if (data === LIBRARY) yield* allBlocks(memory, (each) => isProtected(memory, each));
    if (name !== undefined) for (const block of blocksOf(open(memory, name))) yield isTableLine(block) ? "" : block;
    if (data !== EVERYTHING && data !== TABLES) return;
    yield* toolLines(line.cnc);
    yield* fixtureLines(line.cnc);
  };
}

/** A piece is a line, so that pacing can count them. */
export function* punch(content: () => Iterable<string>, { eia, paced, leader, bare, lineEnd }: PunchForm): Pieces {
  const plain = (line: string): string => printable((eia ? line.toUpperCase() : line).replaceAll("\t", " "));
  const coded = (line: string): string => (eia ? toEia(`${line}\n`) : line + (paced ? "\n" : lineEnd));
  for (const line of eia ? content() : []) {
    const lacked = lackedByEia(plain(line));
    if (lacked) throw new Refusal(`EIA has no code for "${lacked}". Punch this program in ASCII.`);
    yield "";
  }
  const checksum = new TapeChecksum();
  checksum.add("%");
  if (!paced) yield (bare ? "" : "\x12") + "\0".repeat(leader && !bare ? LEADER_NULS : 0) + coded("%");
  for (const line of content()) {
    checksum.add(plain(line));
    yield line && coded(plain(line));
  }
  checksum.add("%");
  yield coded("%") + coded(String(checksum.value));
}
