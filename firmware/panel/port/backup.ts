// Makes a backup on the SD card, and restores one.
import type { Files } from "../../board/board.ts";
import { Refusal } from "../../control/alarm.ts";
import { BACKUP_FOLDER, backUp, listBackups, restore, type Progress } from "../../link/backup.ts";
import type { Page } from "../draw/page.ts";
import { DIM } from "../draw/theme.ts";
import { counted } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel, Work } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";

const MOST_LISTED = 10;

export function backupMenu(panel: Panel): Screen {
  const items = [
    {
      label: "Back up to the card",
      hint: "The programs in flash, the tables, the settings and the machine file. Older backups stay.",
      choose: () => panel.work("The backup", making(panel, cardOf(panel))),
    },
    {
      label: "Restore programs and tables",
      hint: "With the settings, but not the machine file.",
      choose: () => panel.work("Reading the card", choosing(panel, false)),
    },
    {
      label: "Restore everything",
      hint: "The machine file too: its pins, axes and limits.",
      choose: () => panel.work("Reading the card", choosing(panel, true)),
    },
  ];
  return new MenuScreen("Backup", () => items);
}

function cardOf({ controller, links }: Panel): Files {
  links.service.refuseAtWork();
  const { card } = controller.rig.hardware;
  if (!card) throw new Refusal("There is no SD card. Put one in, or use xsmill backup on a PC.");
  return card;
}

function* making(panel: Panel, card: Files): Work {
  const { next } = yield* listBackups(card, 0);
  const programs = yield* shown(panel, `Writing ${next}`, backUp(panel.links.service, card, next));
  panel.say(`${BACKUP_FOLDER}/${next} is on the card, with the tables and ${counted(programs, "program")}.`);
}

function* choosing(panel: Panel, machineToo: boolean): Work {
  const { names } = yield* listBackups(cardOf(panel), MOST_LISTED);
  if (names.length === 0)
    throw new Refusal(`The card has no .json file in its folder ${BACKUP_FOLDER}. Make a backup first.`);
  const items = names.map((name) => ({
    label: name,
    hint: "The highest number is the newest.",
    choose: () => ask(panel, name, machineToo),
  }));
  panel.open(new MenuScreen("Restore", () => items));
}

function ask(panel: Panel, name: string, machineToo: boolean): void {
  for (const what of ["programs", "offsets", "variables"] as const) refuseLocked(panel, what);
  const question =
    `Restore ${name}? It replaces the offsets, variables and settings, ${machineToo ? "the machine file, " : ""}` +
    "and each program that it holds. Other programs stay.\n\nThe controller then restarts, and must be homed.";
  panel.confirm(question, "RESTORE", () => {
    const steps = restore(panel.links.service, cardOf(panel), name, machineToo);
    panel.work(
      "The restore",
      (function* () {
        yield* shown(panel, `Reading ${name}`, steps);
        panel.warn("Restored. The controller restarts.");
      })(),
    );
  });
}

function* shown<Result>(panel: Panel, heading: string, steps: Progress<Result>): Generator<undefined, Result, void> {
  let detail = "";
  let done = false;
  panel.open({
    title: "Backup",
    get done() {
      return done;
    },
    paint(page: Page) {
      page.paragraph(page.paragraph(2, heading, undefined, 2) + 1, detail, DIM);
    },
  });
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      detail = step.value || detail;
      yield;
    }
  } finally {
    done = true;
    steps.return(undefined as Result);
  }
}
