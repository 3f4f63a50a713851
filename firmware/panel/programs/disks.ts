// What every program screen asks before it changes a disk: the locks, the motion, and the job in progress.
import { Refusal } from "../../control/alarm.ts";
import type { Source } from "../../program/source.ts";
import type { Disk } from "../../storage/disk.ts";
import { missing, type Library, type ProgramFile } from "../../storage/library.ts";
import { returns } from "../../storage/summary.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";

/** What each takes together with a job, of the 56 KB that the tables otherwise share with a check. */
const BYTES_IN_JOB = { editing: 32 * 1024, renumbering: 44 * 1024 };

/** Filing reads a whole folder several times in one turn, and a job of short segments starves at about 1,500 names. */
const CROWDED_FILES = 400;

/** Completes "on …". */
export function diskName({ store }: Panel, library: Library): string {
  return library === store.flash ? "flash" : "the card";
}

export function sameName(name: string, other: string | undefined): boolean {
  return name.toUpperCase() === other?.toUpperCase();
}

export function openOn(library: Library, name: string): ProgramFile {
  const file = library.open(name);
  if (!file) throw missing(name);
  return file;
}

export function reading<Result>(library: Library, name: string, read: (file: ProgramFile) => Result): Result {
  const file = openOn(library, name);
  try {
    return read(file);
  } finally {
    file.close();
  }
}

/** Call as a stored program changes or gets a new name. If the job calls it after all, it then stops there. */
export function keepFromJob({ controller }: Panel, name: string): void {
  if (controller.inJob) controller.memory.changedInJob.push(name.toUpperCase());
}

/** A job opens a subprogram only when it comes to the call, so any that ends like one counts as part of it. */
export function refuseInJob({ controller, cnc }: Panel, name: string, text: Source): void {
  if (!controller.inJob) return;
  const { toolChange, codes = {} } = cnc.machine;
  if (sameName(name, controller.job.name))
    throw new Refusal(`The program ${name} is running. Change it when the job has ended.`);
  if (returns(text) || [toolChange, ...Object.values(codes)].some(({ program }) => sameName(name, program)))
    throw new Refusal(`The job may call ${name}. Change it when the job has ended.`);
}

export function refuseCrowded({ store }: Panel): void {
  if (store.atRest) return;
  const onFlash = store.flash.countUpTo(CROWDED_FILES);
  if (onFlash + (store.card?.countUpTo(CROWDED_FILES - onFlash) ?? 0) >= CROWDED_FILES)
    throw new Refusal("With so many programs, that must wait until the machine is at rest or held.");
}

/** Running out of memory would stop the job. */
export function refuseCramped({ controller, cnc }: Panel, what: keyof typeof BYTES_IN_JOB): void {
  if (controller.inJob && !cnc.tables.roomBeside(BYTES_IN_JOB[what]))
    throw new Refusal(`The tables leave too little memory for ${what}. Let the job end first.`);
}

/** Before a stored program is renamed, replaced or deleted. */
export function refuseChange(panel: Panel, library: Library, name: string): void {
  refuseLocked(panel, "programs");
  refuseCrowded(panel);
  if (panel.controller.inJob) reading(library, name, (file) => refuseInJob(panel, name, file));
  panel.store.diskOf(library).refuseWriting();
}

/** The typed name, with an ending if it has none. Refuses one that either disk has, but for `own`. */
export function freeName(panel: Panel, typed: string, own?: string): string {
  const { flash, card } = panel.store;
  const text = typed.trim();
  if (text === "") throw new Refusal("Type a name, such as O12 or BRACKET.");
  const name = text.includes(".") ? text : text + (/\.[a-z]\w*$/i.exec(own ?? "")?.[0] ?? ".nc");
  for (const library of card ? [flash, card] : [flash]) {
    const taken = library.find(name);
    if (taken !== undefined && taken !== own)
      throw new Refusal(`There is already ${taken} on ${diskName(panel, library)}. Type another name.`);
  }
  return name;
}

/** Where a new program goes: flash, or the card while flash cannot be written. */
export function diskForNew(panel: Panel): Disk {
  const { store } = panel;
  refuseLocked(panel, "programs");
  refuseCrowded(panel);
  const disk = panel.store.diskOf((!store.atRest && store.card) || store.flash);
  disk.refuseWriting();
  return disk;
}

/** A control code or a tab shows as one blank, and so can do nothing. */
export function shown(text: string): string {
  return /[^ -~]/.test(text) ? text.replace(/[^ -~\xa1-\uffff]/g, " ") : text;
}
