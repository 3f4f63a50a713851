// What screens share: the stack of screens, the input line, messages, questions, and work that takes time.
import type { Display } from "../board/pendant.ts";
import { Refusal } from "../control/alarm.ts";
import type { Controller } from "../control/controller.ts";
import type { Links } from "../link/links.ts";
import type { Store } from "../link/store.ts";
import type { Units } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { ProgramError } from "../program/error.ts";
import { StorageError } from "../storage/error.ts";
import { BAD, CAUTION, GOOD, TINY_COLUMNS, type Style } from "./draw/theme.ts";
import { capitalised, wrap } from "./format.ts";
import { InputLine, type Question } from "./input-line.ts";
import { Jogging } from "./jogging.ts";
import type { Screen } from "./screen.ts";
import { ConfirmScreen, OfferScreen, TextScreen } from "./widgets/text.ts";

export interface Message {
  readonly text: string;
  readonly style: Style;
  readonly untilMs: number;
}

/** Yield about every millisecond. It is returned, and so can clear up in a `finally`, if the operator presses BACK. */
export type Work = Generator<unknown, void, void>;

const MOST_BELOW = 9;
const NOTE_MS = 5000;
/** A number is typed over, and any other suggestion is edited. */
const NUMBER = /^-?[\d.]+$/;

export class Panel {
  top!: Screen;
  message: Message | undefined;
  /** Whether a frame should be painted at once. */
  changed = true;
  task: { readonly label: string; readonly work: Work } | undefined;
  /** The top screen's. Those below keep their own. */
  input = new InputLine();
  readonly jogging: Jogging;
  readonly store: Store;
  private readonly below: { readonly screen: Screen; readonly input: InputLine }[] = [];

  constructor(
    readonly controller: Controller,
    readonly links: Links,
    readonly display: Display,
  ) {
    this.jogging = new Jogging(controller);
    this.store = links.service.store;
  }

  get cnc(): Cnc {
    return this.controller.job.interpreter.cnc;
  }

  get units(): Units {
    return this.controller.rig.machine.units;
  }

  /** The program that START runs. */
  get program(): string | undefined {
    return this.store.active;
  }

  /** Throws a Refusal if there is none. */
  get neededProgram(): string {
    if (this.program === undefined) throw new Refusal("No program is selected. Press PROG and choose one.");
    return this.program;
  }

  /** Whether any screen on the stack passes the test. */
  shows(test: (screen: Screen) => boolean | undefined): boolean {
    return test(this.top) || this.below.some(({ screen }) => test(screen));
  }

  /** On top of this one, which BACK returns to. */
  open(screen: Screen): void {
    // Questions, messages and alarms always come, and open nothing further.
    if (this.below.length >= MOST_BELOW && !(screen instanceof TextScreen || screen.explains)) {
      screen.close?.();
      throw new Refusal("Too many screens are open. Press BACK, or a page key.");
    }
    this.top.release?.();
    this.below.push({ screen: this.top, input: this.input });
    this.top = screen;
    this.input = new InputLine();
    this.changed = true;
  }

  /** In place of the top screen, which is not asked. */
  replace(screen: Screen): void {
    const { top } = this;
    this.top = screen;
    this.input.clear();
    this.changed = true;
    top.close?.();
  }

  /** Closes the top screen without asking it. The lowest one stays. */
  close(): void {
    const { top } = this;
    const under = this.below.pop();
    if (!under) return;
    this.top = under.screen;
    this.input = under.input;
    this.changed = true;
    top.close?.();
  }

  closeDone(): void {
    while (this.top.done && this.below.length > 0) this.close();
  }

  /** Closes the top screen once it has agreed. */
  back(then?: () => void): void {
    const leave = (): void => {
      this.close();
      then?.();
    };
    if (this.top.mayLeave) this.top.mayLeave(leave);
    else leave();
  }

  /** Leaves every screen for this one, as a page key does. */
  goTo(make: (panel: Panel) => Screen): void {
    if (this.below.length > 0) return this.back(() => this.goTo(make));
    const old: Screen | undefined = this.top;
    const leave = (): void => {
      this.top = make(this);
      this.input.clear();
      this.changed = true;
      old?.close?.();
    };
    if (old?.mayLeave) old.mayLeave(leave);
    else leave();
  }

  /** News that needs no answer. It goes after a few seconds, or at the next key. */
  say(text: string, style: Style = GOOD): void {
    this.tell("Message", text, style, this.store.board.nowMs() + NOTE_MS);
  }

  /** It stays until the next key. */
  warn(text: string, style: Style = CAUTION): void {
    this.tell("Message", text, style, Infinity);
  }

  /** Takes a line of text: what has been typed already, or else what is typed next. If `use` throws, it asks on. */
  ask(label: string, use: Question["use"], suggestion = ""): void {
    const { input } = this;
    const typed = input.text !== "" && !input.question;
    input.question = { label, use };
    if (typed) return this.submit(use);
    input.set(suggestion);
    input.suggested = NUMBER.test(suggestion);
  }

  /** Gives the input line's text to `use`, and puts it back if that throws. */
  submit(use: (text: string) => void): void {
    const { input } = this;
    const { text, cursor, question } = input;
    input.clear();
    try {
      use(text);
    } catch (error) {
      Object.assign(input, { text, cursor, question });
      throw error;
    }
  }

  /** Before anything destructive. `verb` labels the key that says yes. */
  confirm(question: string, verb: string, onYes: () => void): void {
    this.open(new ConfirmScreen(this, question, verb, onYes));
  }

  /** Before anything moves: says what will, and waits for START. */
  offer(title: string, text: string, onStart: () => void): void {
    this.open(new OfferScreen(this, title, text, onStart));
  }

  /** Runs in slices, and keys wait for it. The label is shown if it takes long. */
  work(label: string, work: Work): void {
    if (this.task) throw new Refusal(`${this.task.label} is not finished. Wait, or press BACK.`);
    this.task = { label, work };
  }

  /** Shows what went wrong, if it is something that an operator can mend. */
  report(error: unknown): void {
    if (!(error instanceof Refusal || error instanceof StorageError || error instanceof ProgramError)) throw error;
    this.tell("Not done", capitalised(error.message), BAD, Infinity);
  }

  /** What does not fit in two lines gets a screen. One such screen takes the place of another. */
  private tell(title: string, text: string, style: Style, untilMs: number): void {
    this.changed = true;
    if (wrap(text, TINY_COLUMNS).length <= 2) return void (this.message = { text, style, untilMs });
    if (this.top instanceof Telling) this.close();
    this.open(new Telling(this, title, text, style));
  }
}

class Telling extends TextScreen {}
