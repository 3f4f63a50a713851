// Making, copying, renaming and deleting programs, with the selection kept true.
import { Refusal } from "../../control/alarm.ts";
import { textSource } from "../../program/text-source.ts";
import { writeProgram } from "../../storage/disk.ts";
import type { Library } from "../../storage/library.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel, Work } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";
import {
  diskForNew,
  diskName,
  freeName,
  keepFromJob,
  openOn,
  refuseChange,
  refuseCrowded,
  refuseInJob,
  sameName,
} from "./disks.ts";

export interface Stored {
  readonly name: string;
  readonly library: Library;
  readonly hidden?: boolean;
}

export function askNew(panel: Panel, text: string, then: (made: Stored) => void): void {
  diskForNew(panel);
  panel.ask("New name", (typed) => {
    const name = freeName(panel, typed);
    const disk = diskForNew(panel);
    const source = textSource(text);
    refuseInJob(panel, name, source);
    function* make(): Work {
      yield* writeProgram(disk, name, source, () => keepFromJob(panel, name));
      then({ name, library: disk.library });
    }
    panel.work("Saving", make());
  });
}

export function askRename(panel: Panel, program: Stored, then: (renamed: Stored) => void): void {
  const { name, library } = program;
  refuseChange(panel, library, name);
  panel.ask("Rename to", (typed) => {
    const to = freeName(panel, typed, name);
    refuseChange(panel, library, name);
    library.rename(name, to);
    for (const each of [name, to]) keepFromJob(panel, each);
    reselect(panel, program, to);
    panel.say(`${name} is now ${to}.`);
    then({ name: to, library });
  });
}

export function askDelete(panel: Panel, program: Stored): void {
  const { name, library } = program;
  const { flash, card } = panel.store;
  refuseChange(panel, library, name);
  const uncovers = library === flash && card?.find(name) !== undefined;
  const after = uncovers ? "\n\nThe card's program of this name will then be the one that runs." : "";
  panel.confirm(`Delete ${name} from ${diskName(panel, library)}? It cannot be brought back.${after}`, "DELETE", () => {
    refuseChange(panel, library, name);
    library.remove(name);
    keepFromJob(panel, name);
    reselect(panel, program, undefined);
    panel.say(`${name} is deleted.`);
  });
}

/** The name never stays selected, for it may now be that of another program, on the card. */
function reselect({ store }: Panel, { name, hidden }: Stored, to: string | undefined): void {
  if (hidden) return;
  if (sameName(name, store.chosen)) store.prefer({ program: to });
  if (sameName(name, store.active)) store.active = to;
}

export function copyMenu(panel: Panel, program: Stored, then: (made: Stored) => void): Screen {
  const { store } = panel;
  const { name, library } = program;
  refuseLocked(panel, "programs");
  refuseCrowded(panel);
  const card = (): Library => {
    const { card } = store;
    if (!card) throw new Refusal("There is no card. Put one in.");
    return card;
  };
  function* copyTo(made: Stored): Work {
    yield* copy(panel, program, made);
    panel.say(`Copied to ${made.name} on ${diskName(panel, made.library)}.`);
    then(made);
  }
  const across = (): void => {
    const to = library === store.flash ? card() : store.flash;
    const go = (): void => panel.work("Copying", copyTo({ name, library: to }));
    const taken = to.find(name) !== undefined;
    if (taken) refuseChange(panel, to, name);
    panel.close();
    if (taken) panel.confirm(`There is already ${name} on ${diskName(panel, to)}. Replace it?`, "REPLACE", go);
    else go();
  };
  const duplicate = (): void => {
    panel.close();
    panel.ask("Name of copy", (typed) => {
      const made = { name: freeName(panel, typed, name), library };
      if (sameName(name, made.name)) throw new Refusal("That is its own name. Type another.");
      panel.work("Copying", copyTo(made));
    });
  };
  const all = (): void => {
    const to = card();
    panel.close();
    panel.confirm("Copy every program on flash to the card? Any there of the same name is replaced.", "BACK UP", () =>
      panel.work("Backing up", backUp(panel, to)),
    );
  };
  const items = [
    {
      label: library === store.flash ? "To the card" : "To flash",
      hint: `Copies ${name}, under the same name.`,
      choose: across,
    },
    { label: "Under a new name", hint: `Makes a second one on ${diskName(panel, library)}.`, choose: duplicate },
    { label: "All of flash to the card", hint: "A backup of every program.", choose: all },
  ];
  return new MenuScreen("Copy", () => items);
}

function* copy(panel: Panel, from: Stored, to: Stored): Work {
  const source = openOn(from.library, from.name);
  try {
    // A backup lies hidden under its original, where no job can reach it.
    const isBackup = from.library === panel.store.flash && to.library !== from.library;
    refuseLocked(panel, "programs");
    refuseCrowded(panel);
    if (!isBackup) refuseInJob(panel, to.name, source);
    yield* writeProgram(panel.store.diskOf(to.library), to.name, source, () => {
      if (!isBackup) keepFromJob(panel, to.name);
    });
  } finally {
    source.close();
  }
}

function* backUp(panel: Panel, card: Library): Work {
  const { flash } = panel.store;
  let count = 0;
  for (const name of flash.names()) {
    yield* copy(panel, { name, library: flash }, { name, library: card });
    count++;
  }
  panel.say(`${count === 1 ? "1 program is" : `${count} programs are`} copied to the card.`);
}
