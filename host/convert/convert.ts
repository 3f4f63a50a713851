// Converts a program to plain G-code, keeping as much symbolic as is exact.
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import { positionOf } from "../../firmware/machining/tables.ts";
import { RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, startOf } from "../../firmware/trace/offline.ts";
import type { Diagnostic } from "../cli/diagnostic.ts";
import { MACHINE, type Plan, SLOTS, START } from "./bases.ts";
import { Deeds } from "./deeds.ts";
import type { Place } from "./items.ts";
import { Inexact, lockstep } from "./lockstep.ts";
import { Moves } from "./moves.ts";
import { Offsets } from "./offsets.ts";
import { Output } from "./output.ts";
import { type Survey, survey } from "./survey.ts";

export interface ConvertOptions {
  /** The control has M6. */
  readonly m6?: boolean;
  /** The control has a tool table, and G43 H. */
  readonly g43?: boolean;
  /** The job's setup holds the machine's real offsets, so a path may be worked out from them. */
  readonly trustsSetup?: boolean;
}

/** Takes the converted text. An attempt that turns out inexact clears it and begins again. */
export interface Draft {
  write(text: string): void;
  clear(): void;
}

interface Attempt extends Plan {
  /** For a plan with nothing symbolic: the one slot, which is set to machine zero. */
  readonly machineSlot?: number;
  /** Where the attempt before this one failed. */
  readonly cause?: Place;
}

/** Returns the warnings. After a ProgramError the draft is worthless. The job's source stays open. */
export function convert(original: Job, draft: Draft, options: ConvertOptions = {}): Diagnostic[] {
  const found = survey(original);
  const job = { ...original, onceAt: found.onceAt };
  const { lengths, firstRow } = found;
  const slots = slotsFor(job, found);
  let cause: Place | undefined;
  let last: Place = { program: job.name, line: 1 };
  for (const start of slots ? startsFor(slots.get(0) ?? MACHINE, slots.get(firstRow ?? 1) ?? START) : []) {
    try {
      return write(job, found, { slots: slots!, start, lengths, cause }, draft, options);
    } catch (error) {
      if (!(error instanceof Inexact)) throw error;
      cause ??= error.place;
      last = error.place;
    }
  }

  const why = slots
    ? "this depends on the values of the offsets, or on where the machine stands, in a way that plain G-code cannot say"
    : `the program uses ${found.works.size} work offsets, and plain G-code has ${SLOTS.length}`;
  if (!options.trustsSetup)
    throw refusal(`${why}. Give the real values with --setup, and the path is worked out from them.`, last);
  const machineSlot = SLOTS.findLast((slot) => !job.setup.work?.[slot]) ?? SLOTS.length;
  const fixed = {
    slots: new Map(),
    start: [MACHINE, MACHINE, MACHINE],
    lengths: new Set<number>(),
    machineSlot,
    cause: last,
  };
  try {
    return write(job, found, fixed, draft, options);
  } catch (error) {
    if (!(error instanceof Inexact)) throw error;
    throw refusal(
      "the program does not run the same way twice, so it has no fixed path. Look for a date or a time.",
      error.place,
    );
  }
}

/** What X, Y and Z may be taken to count from at the start, from the least assumed to the most. */
function startsFor(home: number, work: number): number[][] {
  const pairs = [
    [START, START],
    [START, home],
    [work, START],
    [work, home],
    [START, work],
    [work, work],
    [home, home],
  ];
  return pairs.map(([across, height]) => [across, across, height]);
}

function refusal(message: string, { program, line }: Place): ProgramError {
  return Object.assign(new ProgramError(message), { program, line });
}

/** Any other offset borrows one of G54 to G59 that the program leaves free. Undefined if there are too few. */
function slotsFor({ setup }: Job, { works }: Survey): Map<number, number> | undefined {
  const unused = SLOTS.filter((slot) => !works.has(slot));
  const free = [...unused.filter((slot) => !setup.work?.[slot]), ...unused.filter((slot) => setup.work?.[slot])];
  const others = [...works.keys()].filter((row) => !SLOTS.includes(row));
  if (others.length > free.length) return undefined;
  const slots = new Map(others.map((row) => [row, free.shift()!]));
  for (const slot of SLOTS) if (works.has(slot) || free.includes(slot)) slots.set(slot, slot);
  return slots;
}

function write(
  job: Job,
  found: Survey,
  attempt: Attempt,
  draft: Draft,
  { m6 = false, g43 = false }: ConvertOptions,
): Diagnostic[] {
  const { slots, start, machineSlot } = attempt;
  draft.clear();
  const output = new Output(found.units, (text) => draft.write(text), { program: job.name, line: 1 });
  const { text } = output;
  const offsets = new Offsets(job, output, g43, found.lengths);
  const known = start.reduce((axes, base, axis) => (base === START ? axes : axes | (1 << axis)), 0);
  const moves = new Moves(
    output,
    offsets,
    job.machine,
    { at: startOf(job), bases: start, length: 0 },
    known | found.rotaryAxes,
  );
  const deeds = new Deeds(output, job.dialect, m6);
  text.comment(`Converted by xsmill from ${job.name}, a ${job.dialect.name} program`);
  text.line(`${found.units === "inch" ? "G20" : "G21"} G17 G40 G90 G91.1 G94`);
  prepare(job, found, attempt, output, offsets);

  let exactPath = false;
  try {
    for (const item of lockstep(job, attempt)) {
      output.place = item;
      if (item.type === "move") {
        // A tool that is only taken to have started at home may return there, but not cut from there.
        const fromHome = item.to.bases.some((base, axis) => base === MACHINE && start[axis] === MACHINE);
        if (fromHome && item.move.kind !== RAPID && !machineSlot) throw new Inexact(item);
        const slot = slots.get(item.row);
        if (slot) offsets.set(slot, item.given);
        // Grbl has no G64 to end it with.
        if (item.exactPath && !exactPath) text.line("G61");
        exactPath ||= item.exactPath;
        moves.write(item, machineSlot ?? slot);
      } else deeds.write(item);
      if (item.type === "tool") moves.toolChanged();
    }
  } catch (error) {
    throw error instanceof ProgramError ? refusal(error.message, output.place) : error;
  }
  moves.end();
  offsets.useLength(0);
  text.line("M2");
  text.flush();
  return [...output.warnings.values()];
}

/** Says what the attempt takes for granted, and loads the offsets that it borrows. */
function prepare(job: Job, { works }: Survey, attempt: Attempt, output: Output, offsets: Offsets): void {
  const { slots, start, machineSlot, cause } = attempt;
  const { work } = job.setup;
  const zeroOf = (row: number): number[] => [
    ...positionOf(work?.[row], job.setup.units ?? job.machine.units).subarray(0, 3),
  ];
  if (machineSlot) {
    output.warn(
      "the offsets cannot stay symbolic, so the path holds only for the setup's offsets, lengths and start. " +
        `It is in machine coordinates, for which it sets G${53 + machineSlot} to zero.`,
      cause,
    );
    return offsets.set(machineSlot, [0, 0, 0]);
  }
  for (const [row, slot] of slots) {
    if (row === slot) continue;
    const loads = work?.[row] !== undefined || work?.[slot] !== undefined;
    const remedy = loads
      ? "and the converted program overwrites that with the setup's values"
      : "so set that to its zero";
    output.warn(`plain G-code has no ${works.get(row)}. G${53 + slot} stands for it, ${remedy}.`);
    if (loads) offsets.set(slot, zeroOf(row), true);
  }
  const from = startOf(job);
  const words = start.flatMap((base, axis) => {
    if (base === START) return [];
    const [row] = [...slots].find(([, slot]) => slot === base) ?? [];
    const word = AXIS_NAMES[axis] + output.length(from[axis] - (row === undefined ? 0 : zeroOf(row)[axis]));
    return `${row === undefined ? "machine" : `G${53 + base}`} ${word}`;
  });
  if (words.length > 0)
    output.warn(
      `the path depends on where the tool starts, which is taken to be ${words.join(", ")}. Put it there first.`,
      cause,
    );
}
