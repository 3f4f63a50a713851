// The RUN page: position, feed and speed with their overrides, the modes, the running blocks, and how far the job is.
import type { Key } from "../../board/pendant.ts";
import { KIND_FEED } from "../../motion/engine.ts";
import type { Page } from "../draw/page.ts";
import { CENTRE, COLUMNS, WARNING, DIM, LIT, PLAIN, RAISED, RIGHT, TINY, TITLE } from "../draw/theme.ts";
import { showTime, unitName } from "../format.ts";
import type { Panel } from "../panel.ts";
import { CheckScreen } from "../prove/check.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { FRAMES, paintReadout } from "../widgets/readout.ts";
import { Blocks } from "./blocks.ts";
import { coolantKey } from "./manual.ts";
import { workName } from "./modes.ts";
import { flip, optionsMenu, paintModes } from "./options.ts";
import { Overrides } from "./overrides.ts";
import { restartMenu } from "./restart.ts";

const PROGRESS_TOP = 164;
const BAR_WIDTH = 100;
/** Before this much of a file has run, its bytes say too little about its time. */
const LEAST_SHARE = 0.05;
const LEAST_SECONDS = 5;

export class RunScreen implements Screen {
  private frame = 0;
  private readonly blocks: Blocks;
  private readonly overrides: Overrides;

  constructor(private readonly panel: Panel) {
    this.blocks = new Blocks(panel);
    this.overrides = new Overrides(panel);
  }

  get title(): string {
    const { panel, frame } = this;
    return `${frame === 0 ? workName(panel) : frame === 1 ? "Machine" : "To go"} · ${unitName(panel.units)}`;
  }

  get hint(): string {
    const { controller, program } = this.panel;
    const { checkpoint } = controller.memory;
    if (controller.inJob) return "← →: feed, speed or rapid   ↑ ↓: change   0: 100 %";
    const homed = !controller.rig.limits.untrusted;
    if (checkpoint)
      return `${checkpoint.program} was cut short at line ${checkpoint.line}. ${homed ? "" : "Home the machine; then "}MIDWAY goes on from there.`;
    if (!homed) return "Home the machine first: press JOG, then HOME.";
    return program === undefined ? "Press PROG to choose a program." : "START runs the program from the top.";
  }

  get explains(): boolean {
    return this.banner !== undefined;
  }

  /** What the job waits for, where that is news, and there is room to say it large. */
  private get banner(): string | undefined {
    const { prompt, rig } = this.panel.controller;
    const room = !rig.machine.axes.some((axis, index) => axis && index > 2);
    const news = prompt && prompt.reason !== "hold" && prompt.reason !== "block";
    return room && news && prompt.text.length <= COLUMNS ? prompt.text : undefined;
  }

  paint(page: Page): void {
    const y = paintReadout(page, this.panel, this.frame);
    this.overrides.paint(page, y);
    paintModes(page, this.panel, y + 16, DIM);
    this.paintBlocks(page, y + 28);
    this.paintProgress(page);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const { inJob, rig } = panel.controller;
    return [
      { label: "POSITION", press: () => (this.frame = (this.frame + 1) % FRAMES.length) },
      { label: "SINGLE", on: rig.switches.singleBlock, press: () => flip(panel, "singleBlock") },
      { label: "OPTIONS", press: () => panel.open(optionsMenu(panel)) },
      !inJob && { label: "CHECK", press: () => panel.open(new CheckScreen(panel)) },
      coolantKey(panel, "flood"),
      !inJob && { label: "MIDWAY", press: () => panel.open(restartMenu(panel)) },
    ];
  }

  key(key: Key): boolean {
    return this.overrides.key(key);
  }

  step(): boolean {
    return this.blocks.step();
  }

  private paintBlocks(page: Page, y: number): void {
    const { inJob, job } = this.panel.controller;
    const { line, texts } = this.blocks;
    const number = inJob ? `${texts.length > 0 ? line : job.line || ""}` : "";
    const width = 6 * number.length + (number ? 8 : 0);
    page.text(4, y, width, number, (inJob ? LIT : DIM) | TINY | CENTRE, 14);
    page.text(4 + width, y, 312 - width, ` ${texts[0] ?? ""}`, (inJob ? RAISED : PLAIN) | TINY, 14);
    const banner = this.banner;
    if (banner) return page.text(4, y + 16, 312, banner, WARNING | CENTRE, 18);
    for (let next = 1, top = y + 14; top + 12 <= PROGRESS_TOP; next++, top += 12)
      page.text(4 + width, top, 312 - width, ` ${texts[next] ?? ""}`, PLAIN | TINY);
  }

  /** Without a check or an earlier run to go by, the time left is a guess from the bytes, and is marked as one. */
  private paintProgress(page: Page): void {
    const { inJob, job, books, rig, memory } = this.panel.controller;
    const { countdown, jobSeconds } = books;
    const timed = inJob && job.name !== undefined;
    const share = timed ? (countdown?.share ?? this.blocks.share) : Number(job.completed && job.name !== undefined);
    let text = `PARTS ${memory.counters.parts}   LAST ${showTime(memory.counters.lastPartSeconds)}`;
    if (timed) {
      const guess =
        books.fromTop && share >= LEAST_SHARE && jobSeconds >= LEAST_SECONDS && !job.feed
          ? `~${showTime((jobSeconds * (1 - share)) / share)}`
          : "?";
      const left = countdown ? showTime(countdown.secondsLeft / rig.axes.overrides[KIND_FEED]) : guess;
      text = `${job.feed ? "" : `${Math.floor(100 * share)} %`}   ${showTime(jobSeconds)}   LEFT ${left}`;
    }
    const done = Math.round(BAR_WIDTH * share);
    page.box(4, PROGRESS_TOP + 3, done, 6, LIT);
    page.box(4 + done, PROGRESS_TOP + 3, BAR_WIDTH - done, 6, TITLE);
    page.text(112, PROGRESS_TOP, 204, text, DIM | TINY | RIGHT);
  }
}
