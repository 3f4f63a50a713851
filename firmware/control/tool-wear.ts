// Charges each tool with its uses and with the time that it really feeds, and says when its life has run out.
import type { Cnc } from "../machining/cnc.ts";
import { lifeColumns, lifeLeftPercent, lifeOf, TOOL_LIFE_COUNT } from "../machining/tool-life.ts";
import { ProgramError } from "../program/error.ts";
import type { Rig } from "./rig.ts";

/** Each entry has the tables written to flash at the job's next stop, so time is gathered for this long first. */
const GATHER_SECONDS = 60;

export class ToolWear {
  /** The tool whose use has begun in this job; -1 after a tool change. */
  inUse = -1;
  /** The tool that the time so far belongs to. */
  private tool = 0;
  private feedSeconds = 0;
  private runSeconds = 0;
  /** Of its allowed time, as of the last entry. Undefined until it is looked up. */
  private leftSeconds: number | undefined;
  private inProgram = false;

  constructor(
    private readonly rig: Rig,
    private readonly cnc: Cnc,
  ) {
    cnc.timed = true;
  }

  /** MDI wears a tool too, but is no use of it. */
  beginJob(inProgram: boolean): void {
    this.inUse = -1;
    this.inProgram = inProgram;
  }

  /** Call before a tool's first feed. Returns why to hold, if it is worn out. */
  beginUse(tool: number): string | undefined {
    const { cnc, rig } = this;
    const { dryRun, lockZ, lockMST } = rig.switches;
    this.inUse = tool;
    if (!tool || !this.inProgram || dryRun || lockZ || lockMST) return undefined;
    const life = lifeOf(cnc, tool);
    const uses = life.uses - Number(cnc.countedAhead === tool);
    cnc.countedAhead = undefined;
    if (uses === life.uses) this.add(TOOL_LIFE_COUNT, tool, 1);
    if (lifeLeftPercent(cnc, tool, { ...life, uses }) === 0)
      return `T${tool} has come to the end of its life. Reset and renew it, or start to use it all the same.`;
    if (uses + 1 === life.allowedUses)
      rig.notify({ type: "warning", text: `This is the last allowed use of T${tool}.` });
    return undefined;
  }

  /** So much running time has passed with this tool. */
  charge(tool: number, seconds: number, feeding: boolean): void {
    if (tool !== this.tool) this.enter();
    this.tool = tool;
    if (!tool) return;
    this.runSeconds += seconds;
    if (feeding) this.feedSeconds += seconds;
    if (this.leftSeconds === undefined) {
      const life = lifeOf(this.cnc, tool);
      this.leftSeconds = life.allowedSeconds > life.seconds ? life.allowedSeconds - life.seconds : Infinity;
    }
    const reached = this.feedSeconds > this.leftSeconds;
    if (reached)
      this.rig.notify({ type: "warning", text: `T${tool} has cut for its allowed time. Renew it after this use.` });
    if (reached || this.runSeconds >= GATHER_SECONDS) this.enter();
  }

  /** Brings the tables up to date. */
  enter(): void {
    const { tool, feedSeconds, runSeconds } = this;
    this.leftSeconds = undefined;
    if (runSeconds === 0) return;
    const { used, total, secondsPerUnit } = lifeColumns(this.cnc);
    this.feedSeconds = this.runSeconds = 0;
    if (feedSeconds > 0) this.add(used, tool, feedSeconds / secondsPerUnit);
    if (total) this.add(total, tool, runSeconds);
  }

  /** Full tables stop no job. A tool that has a limit has had room made for it. */
  private add(column: string, tool: number, more: number): void {
    const { tables } = this.cnc;
    try {
      tables.set(column, tool, (tables.get(column, tool) ?? 0) + more);
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
    }
  }
}
