// Grbl's $ commands.
import type { Controller } from "../../control/controller.ts";
import { ERROR, GrblError } from "./codes.ts";
import { readJog } from "./jog.ts";
import { BUILD, HELP, missReport, modesReport, offsetsReport, settingsReport } from "./reports.ts";
import type { Session } from "./session.ts";

export class SystemCommands {
  /** The last probe's report. */
  probed: string;
  /** How many of the waiting lines came before a jog was cancelled. Jogs among them are not run. */
  private staleLines = 0;
  private jogTarget: Float64Array | undefined;
  private homing = false;

  constructor(
    private readonly session: Session,
    private readonly controller: Controller,
  ) {
    this.probed = missReport(controller.rig.machine);
  }

  forget(): void {
    this.homing = false;
    this.cancelJogs(0);
  }

  cancelJogs(waitingLines: number): void {
    this.staleLines = waitingLines;
    this.jogTarget = undefined;
  }

  /** False while $H waits for its answer. */
  settled(): boolean {
    const { state, rig } = this.controller;
    if (state !== "jogging" && state !== "away" && this.controller.jogsWaiting === 0) this.jogTarget = undefined;
    if (!this.homing) return true;
    if (state !== "idle" && state !== "alarm") return false;
    this.homing = false;
    this.session.say(state === "idle" && !rig.limits.untrusted ? "ok" : `error:${ERROR.locked}`);
    return true;
  }

  /** `line` is in upper case, without blanks. Returns false if it must wait. Throws a Refusal. */
  obey(line: string): boolean {
    const { session, controller } = this;
    const report = this.report(line);
    if (report) session.say(report.join("\r\n"));
    else if (line.startsWith("$J=")) return this.jog(line.slice(3));
    else if (line === "$X") this.unlock();
    else if (line !== "$C" && !/^\$H[XYZABC]*$/.test(line)) this.refuseSetting(line);
    else if (line === "$C" && session.check) {
      session.tell("Disabled");
      session.say("ok");
      session.reset();
      return true;
    } else if (session.ownsJob || controller.state === "stopping" || controller.jogsWaiting > 0) return this.wait();
    else if (line === "$C") this.check();
    else return this.home(line.slice(2));
    session.say("ok");
    return true;
  }

  private report(line: string): readonly string[] | undefined {
    const { cnc } = this.controller.job.interpreter;
    if (line === "$") return [HELP];
    if (line === "$$") return settingsReport(cnc.machine);
    if (line === "$G") return [modesReport(cnc)];
    if (line === "$#") return [...offsetsReport(cnc), this.probed];
    if (line === "$I") return BUILD;
    return line === "$N" ? ["$N0=", "$N1="] : undefined;
  }

  /** The stream's job ends by itself once its moves are done, unless it is held or waits for the end of a contour. */
  private wait(): false {
    const { state, job, rig } = this.controller;
    const stuck = state === "running" && rig.axes.program.idle && !job.interpreter.cnc.outbox.compensation.idle;
    if (state === "held") throw new GrblError(ERROR.notIdle, "The job is held. Resume it, or reset.");
    if (stuck) throw new GrblError(ERROR.notIdle, "Cutter compensation is on. End it with G40 first.");
    return false;
  }

  private refuseUnlessIdle(): void {
    const { state } = this.controller;
    if (this.session.check) throw new GrblError(ERROR.notIdle, "Check mode is on. End it with $C.");
    if (state !== "idle" && state !== "alarm") throw new GrblError(ERROR.notIdle, `The machine is ${state}.`);
  }

  /** A sender may write a setting just to be sure of it. */
  private refuseSetting(line: string): void {
    const [, number, value] = /^(\$\d+=)([\d.]+)$/.exec(line) ?? [];
    if (!number) throw new GrblError(ERROR.statement, "There is no such $ command here. $ lists them.");
    const present = settingsReport(this.controller.rig.machine).find((setting) => setting.startsWith(number));
    if (present === undefined || Number(present.slice(number.length)) !== Number(value))
      throw new GrblError(ERROR.statement, "Settings are in the machine file. Change them with xsmill config set.");
  }

  private unlock(): void {
    const { session, controller } = this;
    if (!session.inAlarm) return;
    if (controller.state === "alarm") controller.command({ do: "reset" });
    if (controller.state === "idle") controller.command({ do: "trust" });
    session.locked = false;
    session.tell("Caution: Unlocked");
  }

  private check(): void {
    this.refuseUnlessIdle();
    if (this.session.inAlarm) throw new GrblError(ERROR.notIdle, "'$H'|'$X' to unlock");
    this.session.startCheck();
    this.session.tell("Enabled");
  }

  private home(axes: string): true {
    const { controller, session } = this;
    if (!controller.rig.machine.axes.some((axis) => axis?.homing))
      throw new GrblError(ERROR.homingDisabled, "No axis has a home switch in the machine file.");
    this.refuseUnlessIdle();
    if (session.held) throw new GrblError(ERROR.notIdle, "A feed hold is in force. Resume, or reset.");
    controller.command({ do: "reset" });
    controller.command({ do: "home", axes: axes || undefined });
    session.locked = false;
    return (this.homing = true);
  }

  private jog(words: string): boolean {
    const { controller, session } = this;
    const { state, rig, job } = controller;
    if (this.staleLines > 0) this.staleLines--;
    else {
      if ((session.ownsJob && state !== "held" && state !== "away") || state === "stopping") return this.wait();
      if (session.locked || state === "alarm") throw new GrblError(ERROR.notIdle, "'$H'|'$X' to unlock");
      if (session.held) throw new GrblError(ERROR.notIdle, "A feed hold is in force. Resume, or reset.");
      if (state !== "jogging" && state !== "held" && state !== "away") this.refuseUnlessIdle();
      // Two keep the machine supplied, and a sender that streams short jogs is then never far ahead of it.
      if (controller.jogsWaiting >= 2) return false;
      const from = this.jogTarget ?? rig.axes.position();
      const { command, to } = readJog(words, job.interpreter.cnc, from, rig.limits.untrusted);
      controller.command(command);
      this.jogTarget = to;
    }
    session.say("ok");
    return true;
  }
}
