// The program editor: its keys, and the changes to single lines and to marked ones.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { STREAMED } from "../../control/controller.ts";
import { KEPT_CLIP_BYTES } from "../../storage/editing/document.ts";
import { alter, copy, editable, insert, put, remove } from "../../storage/editing/edits.ts";
import { lengthOf } from "../../storage/editing/pieces.ts";
import type { Page } from "../draw/page.ts";
import { DIM, ROWS } from "../draw/theme.ts";
import { helpForLine } from "../help/line.ts";
import { LONGEST_INPUT } from "../input-line.ts";
import type { Panel, Work } from "../panel.ts";
import { restart } from "../run/restart.ts";
import type { Screen, SoftKey, SoftKeys } from "../screen.ts";
import { refuseCramped, sameName } from "./disks.ts";
import { Finder } from "./finding.ts";
import { LeavingScreen } from "./leaving.ts";
import { Session, type Edit } from "./session.ts";
import { TeachScreen } from "./teach.ts";

const READING = "Reading";
const EDITING = "Editing";
const CARD_POLL_MS = 500;
/** Work that lasts longer than this shows how far it is. */
const QUICK_MS = 600;

/**
 * On top of the present screen, at a line: by default the running one, or else the first. Without a library, it is
 * the program that would run under this name. An editor that is open already is used, or is left first.
 */
export function openEditor(panel: Panel, name: string, line?: number, library = panel.store.libraryOf(name)): void {
  const { top, controller } = panel;
  const reused = top instanceof EditorScreen && top.session.library === library && sameName(name, top.session.name);
  if (!reused && panel.shows((screen) => screen instanceof EditorScreen))
    return panel.back(() => openEditor(panel, name, line, library));
  if (!reused) refuseCramped(panel, "editing");
  const editor = reused ? top : new EditorScreen(new Session(panel, library, name));
  if (!reused) panel.open(editor);
  editor.session.do(READING, editor.session.view.goTo(line || (editor.running && controller.job.line) || 1));
}

/** For a place that may be in a stored program. */
export function editKey(
  panel: Panel,
  place: { readonly program: string; readonly line: number } | undefined,
): SoftKey | false {
  if (!place || ["", "MDI", STREAMED].includes(place.program)) return false;
  return { label: "EDIT", press: () => openEditor(panel, place.program, place.line) };
}

class EditorScreen implements Screen {
  done = false;
  private readonly panel: Panel;
  private readonly finder: Finder;
  private keyRow = 0;
  private steppedMs: number;
  private cardPollMs = 0;

  constructor(readonly session: Session) {
    this.panel = session.panel;
    this.finder = new Finder(session);
    this.steppedMs = this.panel.store.board.nowMs();
  }

  get unsaved(): boolean {
    return this.session.document.changed;
  }

  get running(): boolean {
    const { inJob, job } = this.panel.controller;
    return inJob && sameName(this.session.name, job.view?.program ?? job.name);
  }

  get title(): string {
    const { document, name } = this.session;
    const slow = this.panel.task && this.panel.store.board.nowMs() - this.steppedMs > QUICK_MS;
    return `${slow ? `${Math.floor((100 * document.reached) / (document.size || 1))}% ` : this.unsaved ? "● " : ""}${name}`;
  }

  get hint(): string {
    const { view, noEdit } = this.session;
    if (view.match) return this.finder.hint;
    if (view.mark) return `Lines ${view.range[0].line} to ${view.range[1].line} are marked. ↑ ↓ mark more.`;
    if (view.column > 0) return `From column ${view.column + 1}. ← goes back.`;
    if (this.running || noEdit) return `${noEdit ? "NOEDIT" : "Running"}: view only. Type and press ↑ or ↓ to find.`;
    return "Type, then ENTER inserts below, and ↑ ↓ find.";
  }

  paint(page: Page): void {
    const { view, lines } = this.session;
    if (lines.end > lines.top.offset) view.paint(page, this.running ? this.panel.controller.job.line : 0);
    else page.paragraph(1, "This program is empty. Type its first block and press ENTER.", DIM);
  }

  softKeys(): SoftKeys {
    const { session, finder } = this;
    const { view, document } = session;
    if (view.match) return finder.softKeys();
    if (view.mark)
      return [
        { label: "COPY", press: () => session.do(EDITING, this.clip(false)) },
        { label: "CUT", press: () => session.change(EDITING, this.clip(true)) },
        { label: "DELETE", press: () => this.delete() },
        false,
        { label: "GO TO", press: () => finder.askGoTo() },
        { label: "UNMARK", press: () => (view.mark = undefined) },
      ];
    const more = { label: `MORE ${this.keyRow + 1}/3`, press: () => (this.keyRow = (this.keyRow + 1) % 3) };
    const undo = document.canUndo && { label: "UNDO", press: () => session.undo() };
    const save = document.changed && { label: "SAVE", press: () => session.save() };
    if (this.keyRow === 0)
      return [
        { label: "INSERT", press: () => this.askInsert(false) },
        { label: "ALTER", press: () => this.askAlter() },
        { label: "DELETE", press: () => this.delete() },
        undo,
        save,
        more,
      ];
    if (this.keyRow === 1)
      return [
        { label: "FIND", press: () => finder.askFind() },
        { label: "GO TO", press: () => finder.askGoTo() },
        { label: "REPLACE", press: () => finder.askReplace() },
        { label: "MARK", press: () => (view.mark = view.cursor) },
        document.clip && {
          label: "PASTE",
          press: () => session.change(EDITING, put(session.lines, view.cursor, document.clip!)),
        },
        more,
      ];
    return [
      { label: "INSERT ↑", press: () => this.askInsert(true) },
      { label: "RENUMBER", press: () => finder.askRenumber() },
      { label: "TEACH", press: () => this.panel.open(new TeachScreen(session)) },
      { label: "RUN HERE", press: () => this.runFromCursor() },
      save,
      more,
    ];
  }

  key(key: Key): boolean {
    const { session, panel } = this;
    const { view } = session;
    const { line } = view.cursor;
    const by = ({ UP: -1, DOWN: 1, PGUP: -ROWS, PGDN: ROWS, HOME: -line, END: Infinity } as Record<string, number>)[
      key
    ];
    if (panel.input.active && (key === "UP" || key === "DOWN"))
      panel.submit((text) => this.finder.find(text, key === "UP" ? -1 : 1));
    else if (by) session.do(READING, view.goTo(line + by, Math.abs(by) === ROWS));
    else if (key === "LEFT" || key === "RIGHT") session.do(READING, view.pan(key === "LEFT" ? -1 : 1));
    else if (key === "BACK" && view.match) session.do(READING, view.goTo(line));
    else if (key === "BACK" && view.mark) view.mark = undefined;
    else return false;
    return true;
  }

  wheel(clicks: number): void {
    const { view } = this.session;
    this.session.do(READING, view.goTo(view.cursor.line + clicks));
  }

  enter(text: string): void {
    const { session } = this;
    if (text === "") this.askAlter();
    else session.change(EDITING, insert(session.lines, session.view.cursor, text));
  }

  help(): void {
    const { panel } = this;
    const { view } = this.session;
    helpForLine(panel, panel.input.text || view.cursorText());
  }

  /** The operator would expect the program on the screen to run. */
  start(): void {
    const { panel, session } = this;
    const { program } = panel;
    if (panel.controller.state !== "idle" || program === undefined || this.unsaved) return;
    if (!sameName(program, session.name) || panel.store.libraryOf(program) !== session.library)
      throw new Refusal("This is not the selected program. Select it on the PROG page, or press RUN.");
  }

  step(): void {
    const { session, panel } = this;
    const { document, name } = session;
    this.steppedMs = panel.store.board.nowMs();
    if (this.steppedMs >= this.cardPollMs) {
      this.cardPollMs = this.steppedMs + CARD_POLL_MS;
      if (session.gone) {
        const lost = document.changed ? ", and the changes to it are lost" : "";
        panel.close();
        throw new Refusal(`The card was taken out, so ${name} is closed${lost}.`);
      }
    }
    if (document.stale) {
      panel.input.clear();
      // It stays so if the program has gone.
      this.done = true;
      session.reload();
      this.done = false;
      panel.warn(`${name} has just been replaced. This is the new one.`);
    }
    if (session.view.behind) session.do(READING);
    else if (session.view.blank) session.do(READING, session.view.goTo(session.view.cursor.line));
  }

  mayLeave(leave: () => void): void {
    if (this.unsaved && !this.session.gone) this.panel.open(new LeavingScreen(this.session, leave));
    else leave();
  }

  close(): void {
    this.session.document.close();
  }

  private askInsert(above: boolean): void {
    const { session, panel } = this;
    session.refuseChange();
    panel.ask(above ? "Above" : "Below", (text) =>
      session.change(EDITING, insert(session.lines, session.view.cursor, text, above)),
    );
  }

  private askAlter(): void {
    const { session, panel } = this;
    const { lines, view } = session;
    function* asking(): Work {
      const place = view.cursor;
      const old = yield* editable(lines, place, LONGEST_INPUT);
      if (!old) throw new Refusal(`This line has over ${LONGEST_INPUT} characters. Change it with REPLACE.`);
      const use = (text: string): void => {
        if (text !== old.text) session.change(EDITING, alter(lines, place, { ...old, text }));
      };
      panel.ask("Alter", use, old.text);
    }
    if (lines.end === lines.top.offset) this.askInsert(false);
    else session.change(READING, asking());
  }

  /** One line goes at once, since UNDO brings it back. */
  private delete(): void {
    const { session, panel } = this;
    const { lines, view } = session;
    const [first, last] = view.range;
    const { spot } = session.document;
    const go = (): void => {
      if (spot === session.document.spot) session.change(EDITING, remove(lines, first, last));
    };
    session.refuseChange();
    if (first.line < last.line) panel.confirm(`Delete lines ${first.line} to ${last.line}?`, "DELETE", go);
    else if (lines.end > lines.top.offset) go();
  }

  private *clip(cuts: boolean): Edit {
    const { lines, view, document } = this.session;
    const [first, last] = view.range;
    yield* copy(lines, first, last);
    if (cuts) yield* remove(lines, first, last);
    view.mark = undefined;
    const count = last.line - first.line + 1;
    const soon = lengthOf(document.clip!) > KEPT_CLIP_BYTES ? ", until you save" : "";
    return `PASTE puts ${count === 1 ? "this line" : `these ${count} lines`} below the cursor${soon}.`;
  }

  private runFromCursor(): void {
    const { panel } = this;
    const { name, library, view } = this.session;
    if (this.unsaved) throw new Refusal("SAVE the changes first.");
    if (panel.store.libraryOf(name) !== library)
      throw new Refusal(`Flash has ${name} too, and that one would run. Rename one of them.`);
    restart(panel, { do: "run", program: name, fromLine: view.cursor.line });
  }
}
