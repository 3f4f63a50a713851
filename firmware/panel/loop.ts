// Shares the processor between the panel and the job: keys at once, and painting and other work in short slices.
import type { Board } from "../board/board.ts";
import type { Key, Pendant } from "../board/pendant.ts";
import type { Notice } from "../control/rig.ts";
import { Attention } from "./attention.ts";
import { paintChrome } from "./chrome.ts";
import { Glass } from "./draw/glass.ts";
import { Page } from "./draw/page.ts";
import { ACCENT } from "./draw/theme.ts";
import { Keyboard } from "./keyboard.ts";
import { pressKey, pressStart } from "./keys.ts";
import type { Panel } from "./panel.ts";
import type { Screen } from "./screen.ts";

const POLL_MS = 15;
const REFRESH_MS = 100;
/** While a job runs, frames that nobody asked for take one part in this many of the time. */
const JOB_SHARE = 40;
const SLOWEST_REFRESH_MS = 500;
/** About 5 ms of the display's bus, against the 40 ms that the ring of segments holds. */
const SLICE_PIXELS = 12_000;
const SLICE_MS = 3;
/** The answer to a key goes on for up to this long in one turn, and for no more than half of what the ring holds. */
const ANSWER_MS = 30;
const SLICE_STEPS = 32;
/** A key's work may take this long before the screen answers without it, by saying what is under way. */
const QUICK_WORK_MS = 25;
/** Work that takes longer than this can be cancelled, and the keys that were typed ahead are dropped. */
const PATIENCE_MS = 600;

export class PanelLoop {
  private readonly keyboard: Keyboard;
  private readonly glass: Glass;
  private readonly page: Page;
  private readonly attention: Attention;
  private readonly typedAhead: Key[] = [];
  /** Only a key shows that a pendant is plugged in. Until then START is that of a machine without one. */
  private attended = false;
  /** A job or a check is under way. */
  private reading = false;
  private sliceWaiting = false;
  /** The screen that has a step before its next frame, so that what it has read is as fresh as the position. */
  private catchingUp: Screen | undefined;
  private stepping = false;
  private stepped = false;
  private refreshMs = 0;
  private paintedMs = 0;
  private frameCostMs = 0;
  private workingSinceMs = Infinity;
  private wheelCount: number | undefined;

  constructor(
    private readonly board: Board,
    private readonly panel: Panel,
    { display, keypad }: Pendant,
  ) {
    this.keyboard = new Keyboard(keypad);
    this.glass = new Glass(display);
    this.page = new Page(this.glass);
    this.attention = new Attention(panel);
    board.every(POLL_MS, () => this.attempt(this.poll));
    panel.controller.betweenTurns.push(() => this.attempt(this.listen));
    panel.controller.onStart = () => {
      this.attempt(this.start);
      return this.attended;
    };
  }

  /** Called from within the controller's turn, so it only takes note, and makes room. */
  notice(notice: Notice | { readonly type: "state" }): void {
    this.attention.notice(notice);
    this.panel.jogging.followState();
    const { state, inJob } = this.panel.controller;
    const wasReading = this.reading;
    this.reading = inJob || state === "checking";
    if (wasReading || !this.reading) return;
    // A port may begin either at any moment, and memory does not hold it beside a plot, teaching or renumbering.
    this.panel.top.release?.();
    this.attempt(this.cancel);
  }

  private attempt(part: (this: PanelLoop) => void): void {
    const { panel } = this;
    try {
      part.call(this);
    } catch (error) {
      // They were meant for what would have followed.
      this.typedAhead.length = 0;
      panel.report(error);
    }
    if (
      this.sliceWaiting ||
      !(panel.changed || panel.task || this.typedAhead.length || this.stepping || !this.glass.settled)
    )
      return;
    this.sliceWaiting = true;
    this.board.soon(() => {
      this.sliceWaiting = false;
      this.attempt(this.slice);
    });
  }

  private start(): void {
    this.attention.follow();
    if (this.attended) pressStart(this.panel);
    else if (this.panel.controller.state === "idle") this.panel.warn("Press any key first, then START.");
  }

  private poll(): void {
    const { panel, keyboard } = this;
    const nowMs = this.board.nowMs();
    this.listen(nowMs);
    panel.jogging.poll(keyboard.down, panel.top.jogs === true && !panel.task, nowMs);
    if (panel.top.wheel) this.readWheel();
    else this.wheelCount = undefined;
    if (nowMs < this.refreshMs || panel.changed) return;
    panel.changed = true;
    this.catchingUp = panel.top.step && !this.stepping ? panel.top : undefined;
  }

  private listen(nowMs = this.board.nowMs()): void {
    if (this.attention.due) this.attention.follow();
    const key = this.keyboard.next(nowMs);
    if (key) this.hear(key, nowMs);
  }

  private hear(key: Key, nowMs: number): void {
    const { panel, typedAhead } = this;
    const { task } = panel;
    this.attended = panel.controller.rig.answering = true;
    const cancels = key === "BACK" && nowMs - this.workingSinceMs > PATIENCE_MS;
    if (key !== "RESET" && !cancels && (task || typedAhead.length > 0)) {
      // A move must come with its key, or not at all.
      if (key !== "JOG-" && key !== "JOG+" && !this.keyboard.repeated) typedAhead.push(key);
      return;
    }
    if (!cancels) pressKey(panel, key, this.keyboard.repeated);
    if (task) this.cancel(task);
  }

  private cancel(task = this.panel.task): void {
    const { panel } = this;
    if (!task) return;
    this.typedAhead.length = 0;
    panel.task = undefined;
    this.workingSinceMs = Infinity;
    task.work.return();
    panel.warn(`${task.label} was cancelled.`);
  }

  private readWheel(): void {
    const { hardware, machine } = this.panel.controller.rig;
    const count = hardware.handwheel?.read() ?? 0;
    const clicks = Math.trunc((count - (this.wheelCount ??= count)) / machine.jog.countsPerClick);
    this.wheelCount += clicks * machine.jog.countsPerClick;
    if (!clicks || this.panel.task || this.panel.input.question) return;
    this.panel.changed = true;
    this.panel.top.wheel!(clicks);
  }

  private slice(): void {
    const { panel, glass, board } = this;
    const startMs = board.nowMs();
    const quick = panel.task ? startMs - this.workingSinceMs < QUICK_WORK_MS : this.typedAhead.length > 0;
    if (panel.controller.rig.answering && !quick) this.answer(startMs);
    else if (!glass.settled) glass.send(SLICE_PIXELS);
    else if (panel.task && !(panel.changed && !quick && startMs - this.paintedMs >= REFRESH_MS)) this.work(startMs);
    else if (!panel.task && this.typedAhead.length > 0) pressKey(panel, this.typedAhead.shift()!, false);
    else if (panel.changed && this.catchingUp !== panel.top) this.paint(startMs);
    else this.step(startMs);
    this.frameCostMs += board.nowMs() - startMs;
    const restMs = panel.controller.state === "running" ? JOB_SHARE * this.frameCostMs : 0;
    this.refreshMs =
      this.paintedMs + (this.stepped ? REFRESH_MS : Math.min(Math.max(REFRESH_MS, restMs), SLOWEST_REFRESH_MS));
  }

  private answer(startMs: number): void {
    const { panel, glass, board } = this;
    const { rig } = panel.controller;
    const { engine } = rig.axes;
    engine.read();
    const mostMs = engine.moving ? Math.min(ANSWER_MS, (1000 * engine.slack) / engine.slackScale / 2) : ANSWER_MS;
    do {
      if (!glass.settled) glass.send(SLICE_PIXELS / 2);
      else if (panel.changed) this.paint(startMs);
      else rig.answering = false;
    } while (rig.answering && board.nowMs() - startMs < mostMs);
  }

  private paint(nowMs: number): void {
    const { panel, glass } = this;
    panel.closeDone();
    if (panel.message && nowMs >= panel.message.untilMs && !panel.task) panel.message = undefined;
    panel.changed = false;
    this.catchingUp = undefined;
    this.paintedMs = nowMs;
    this.frameCostMs = 0;
    this.stepping = panel.top.step !== undefined;
    glass.begin();
    try {
      paintChrome(glass, panel, this.keyboard.shifted);
      panel.top.paint(this.page);
    } catch (error) {
      // The next frame shows why, but not at once, since it may well fail too.
      panel.report(error);
      panel.changed = false;
    } finally {
      glass.end();
    }
  }

  /** What the screen has done in several steps is painted as soon as it ends. */
  private step(startMs: number): void {
    const { panel, board } = this;
    this.stepping = false;
    this.catchingUp = undefined;
    for (let steps = 1; panel.top.step?.(); steps++) {
      this.stepped = true;
      if (steps === SLICE_STEPS || panel.changed || board.nowMs() - startMs >= SLICE_MS)
        return void (this.stepping = true);
    }
    panel.changed ||= this.stepped && panel.controller.state !== "running";
    this.stepped = false;
  }

  private work(startMs: number): void {
    const { panel, board } = this;
    const task = panel.task!;
    this.workingSinceMs = Math.min(this.workingSinceMs, startMs);
    const slow = startMs - this.workingSinceMs > PATIENCE_MS;
    if (slow) this.typedAhead.length = 0;
    // Off the panel while it runs, since it may throw, or begin other work as it ends.
    panel.task = undefined;
    try {
      for (let steps = 1; !task.work.next().done; steps++) {
        if (steps < SLICE_STEPS && board.nowMs() - startMs < SLICE_MS) continue;
        if (board.nowMs() - this.workingSinceMs >= QUICK_WORK_MS && (panel.message?.untilMs ?? 0) === 0)
          panel.message = { text: `${task.label}…${slow ? " BACK cancels." : ""}`, style: ACCENT, untilMs: 0 };
        return void (panel.task = task);
      }
    } finally {
      if (panel.task !== task) this.workingSinceMs = Infinity;
      panel.changed ||= panel.task !== task;
    }
  }
}
