// The block that the tool is in and the next ones, read from the program as the job goes; before a job, its first lines.
import { findLine, readLines } from "../../program/lines.ts";
import { TOP } from "../../program/reader.ts";
import type { Place, Source } from "../../program/source.ts";
import { TINY_COLUMNS } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";

const SHOWN = 3;
const LINES_PER_STEP = 16;
/** Where the tool has got further ahead than this, catching up would take time from the job, so it waits for a hold. */
const MOST_LINES_BEHIND = 160;

export class Blocks {
  /** The number of the first of `texts`; 0 when there are none. */
  line = 0;
  texts: string[] = [];
  /** How far into the main program's bytes, from 0 to 1. */
  share = 0;
  private name: string | undefined;
  private version = 0;
  /** The tool's line at the last step. */
  private wanted = 0;
  private place: Place = TOP;

  constructor(private readonly panel: Panel) {}

  /** Returns true if it has done anything. */
  step(): boolean {
    const { controller, program } = this.panel;
    const { job, inJob, memory } = controller;
    const stored = job.name !== undefined && !job.feed;
    const name = inJob ? (stored ? (job.view?.program ?? job.name) : undefined) : program;
    let wanted = inJob ? job.line || 1 : 1;
    if (name !== this.name || memory.version !== this.version) this.forget(name, memory.version);
    if (name === undefined || wanted === this.line) return false;
    // A job that is about to set off needs the time.
    if (inJob && job.line === 0 && controller.rig.busy) return false;

    const known = job.footprints.landmarkBefore(name, wanted);
    const from = this.place.line > known.line && this.place.line <= wanted ? this.place : known;
    if (wanted - from.line > MOST_LINES_BEHIND && controller.rig.axes.engine.moving) {
      this.texts = [];
      this.line = 0;
      return false;
    }
    // Where blocks pass faster than anyone can read, the last landmark stands for them, and nothing need be searched.
    const racing = controller.state === "running" && wanted - this.wanted > LINES_PER_STEP;
    this.wanted = wanted;
    if (racing && from !== this.place) wanted = from.line;
    // A file that fails is not tried again until the line changes.
    this.line = wanted;
    this.texts = [];
    const source = inJob ? job.footprints.source(name) : memory.open(name);
    try {
      if (source) this.read(source, from, wanted, name === job.name);
    } finally {
      if (!inJob) source?.close();
    }
    return this.line !== wanted || controller.state !== "running";
  }

  private forget(name: string | undefined, version: number): void {
    Object.assign(this, { name, version, line: 0, texts: [], place: TOP });
  }

  private read(source: Source, from: Place, wanted: number, main: boolean): void {
    const aim = Math.min(wanted, from.line + LINES_PER_STEP);
    const search = findLine(source, aim, from);
    let found = search.next();
    while (!found.done) found = search.next();
    this.place = found.value;
    if (this.place.line === aim && aim < wanted) return void (this.line = 0);
    for (const { text, startByte } of readLines(source, this.place, TINY_COLUMNS + 1)) {
      if (main && this.texts.length === 0) this.share = startByte / (source.size || 1);
      if (this.texts.push(text.replaceAll("\t", " ")) === SHOWN) break;
    }
  }
}
