// One program open at the panel: its document and view, when it may be changed, and saving it.
import { Refusal } from "../../control/alarm.ts";
import { Document } from "../../storage/editing/document.ts";
import { Lines } from "../../storage/editing/lines.ts";
import type { Library } from "../../storage/library.ts";
import { isNoEdit } from "../../storage/summary.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel, Work } from "../panel.ts";
import { keepFromJob, reading, refuseCrowded, refuseInJob } from "./disks.ts";
import { View } from "./view.ts";

/** Work that may end with news, which is said once the view shows what it did. */
export type Edit = Generator<unknown, string | void, void>;

export class Session {
  readonly document: Document;
  readonly lines: Lines;
  readonly view: View;
  /** Of the stored program, so that typing the word locks nothing until it is saved. */
  noEdit: boolean;

  constructor(
    readonly panel: Panel,
    readonly library: Library,
    readonly name: string,
  ) {
    this.document = new Document(panel.store.diskOf(library), name);
    this.lines = new Lines(this.document);
    this.view = new View(this.lines, panel.cnc.dialect.comments);
    this.noEdit = isNoEdit(this.document);
  }

  /** Whether the program's card has been taken out. */
  get gone(): boolean {
    const { store } = this.panel;
    return this.library !== store.flash && this.library !== store.card;
  }

  refuseChange(): void {
    refuseLocked(this.panel, "programs");
    if (this.noEdit) throw new Refusal(`This program is marked NOEDIT, so it can only be viewed and run.`);
    refuseInJob(this.panel, this.name, this.document);
  }

  /** The view is up to date before the work, and after it. */
  do(label: string, work?: Edit, then?: () => void): void {
    this.panel.work(label, this.doing(work, then));
  }

  /** As `do`, for work that changes the text. */
  change(label: string, work: Edit, then?: () => void): void {
    const { panel, document } = this;
    const first = !document.changed;
    this.refuseChange();
    this.do(label, work, () => {
      if (first && document.changed && this.library === panel.store.flash && !panel.store.atRest)
        panel.warn("This program is on flash, so SAVE must wait until the machine is at rest.");
      then?.();
    });
  }

  undo(then?: () => void): void {
    this.refuseChange();
    this.document.undo();
    this.do("Undoing", undefined, then);
  }

  save(then?: () => void): void {
    const { panel, library, name } = this;
    const refuse = (): void => {
      this.refuseChange();
      if (panel.controller.inJob) reading(library, name, (stored) => refuseInJob(panel, name, stored));
    };
    refuse();
    refuseCrowded(panel);
    this.do(
      "Saving",
      this.saving(() => {
        refuse();
        keepFromJob(panel, name);
      }),
      then,
    );
  }

  /** After a transfer has replaced the stored program. Throws if that is now gone, or is no text. */
  reload(): void {
    this.document.reload(this.view.cursor.line);
    this.noEdit = isNoEdit(this.document);
  }

  private *saving(beforeCommit: () => void): Edit {
    yield* this.document.save(this.view.cursor, beforeCommit);
    this.noEdit = isNoEdit(this.document);
    return `${this.name} is saved.`;
  }

  private *doing(work: Edit | undefined, then: (() => void) | undefined): Work {
    yield* this.view.catchUp();
    const news = work && (yield* work);
    yield* this.view.catchUp();
    if (news) this.panel.say(news);
    then?.();
  }
}
