// Checks a whole program on the controller without moving: its dialect, its errors, its travel and its tools.
import { describeSuspicion, suspect } from "../dialects/detect.ts";
import type { Cnc } from "../machining/cnc.ts";
import type { Dialect } from "../machining/dialect.ts";
import { TOOL_DIAMETER, TOOL_LENGTH } from "../machining/tables.ts";
import { unitBytes } from "../program/coding.ts";
import { ProgramError } from "../program/error.ts";
import { formOf } from "../program/form.ts";
import { findDoubt } from "../program/soundness.ts";
import type { Programs, Source } from "../program/source.ts";
import { OfflineRun, type OfflinePath } from "../trace/offline.ts";
import type { Procedure } from "./alarm.ts";
import { Timing, type Forecast } from "./forecast.ts";
import type { Rig } from "./rig.ts";
import type { Survey } from "./survey.ts";

export interface Finding {
  readonly program: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export const CHECK_CUT_SHORT: Finding = Object.freeze({
  program: "",
  line: 0,
  column: 0,
  message: "the check was stopped before the program's end. Run it again.",
});

export const NEEDS_ANSWER = "the program asks the operator here, so only a dry run can prove the rest.";

const MOST_FINDINGS = 20;
const STEPS_PER_TURN = 16;

/** Asks before the first block, if the program looks like another dialect's, or cut short. `showLine` is told where. */
export function* checkProgram(rig: Rig, source: Source, dialect: Dialect, showLine: (line: number) => void): Procedure {
  const suspicion = yield* suspect(source, dialect, () => (rig.busy = true), rig.board.scanWords);
  if (suspicion) {
    showLine(suspicion.line);
    const text = `Line ${suspicion.line}: ${describeSuspicion(suspicion, dialect)} Start runs it as ${dialect.name}.`;
    yield* rig.ask({ reason: "dialect", text });
  }
  const doubt = yield* findDoubt(source, () => (rig.busy = true));
  if (!doubt) return;
  showLine(doubt.line ?? 0);
  const text = `${doubt.line ? `Line ${doubt.line}` : "Warning"}: ${doubt.message} Start runs it as it is.`;
  yield* rig.ask({ reason: "file", text });
}

/** A run on a copy of `live`, the controller's own state, which moves nothing. Abort its interpreter to close the source. */
export function rehearsal(
  { machine, switches, board: { scanWords } }: Rig,
  live: Cnc,
  programs: Programs,
  name: string,
  source: Source,
  path: OfflinePath,
): OfflineRun {
  const setup = { blockDelete: switches.blockSkip };
  return new OfflineRun({ dialect: live.dialect, machine, setup, programs, name, source, like: live, scanWords }, path);
}

/** How much of its main program a run has read, from 0 to 1; 0 within a call. */
export function shareRead({ flow, scanner }: Cnc, source: Source): number {
  if (flow.callers.length > 0 || !source.size) return 0;
  return Math.min(1, (scanner.reader.offset * unitBytes(formOf(source).coding)) / source.size);
}

/** Adds to `findings` and to `survey` as it goes. */
export function* preflight(
  rig: Rig,
  live: Cnc,
  programs: Programs,
  name: string,
  findings: Finding[],
  survey: Survey,
  forecast: Forecast,
): Procedure {
  const { machine, travel } = rig;
  const source = programs.open(name)!;
  const timing = new Timing(forecast, machine);
  const seenTools = new Set([0]);
  /** The rows of the tool table whose length has been looked at. */
  const seenRows = new Set<number>();
  let prompted = false;
  const note = (line: number, message: string): void => {
    findings.push({ program: cnc.flow.frame.program.name, line, column: 0, message });
  };
  const run = rehearsal(rig, live, programs, name, source, {
    move(move) {
      const row = cnc.dialect.lengthRow?.(cnc) ?? 0;
      if (row > 0 && !seenRows.has(row) && !machine.toolChange.setter) {
        seenRows.add(row);
        if (cnc.tables.get(TOOL_LENGTH, row) === undefined)
          note(
            move.line,
            `length offset ${row} is empty, so it counts as zero. Touch the tool off, or enter its length.`,
          );
      }
      travel.check(survey.position, move);
      timing.move(survey.position, move);
      survey.move(move, cnc.frame);
    },
    act(action) {
      timing.act(action);
      survey.act(action, cnc.flow.frame.program.name);
      if (action.type !== "tool" || seenTools.has(action.tool) || machine.toolChange.setter) return;
      const { tables } = cnc;
      seenTools.add(action.tool);
      if ((tables.get(TOOL_LENGTH, action.tool) ?? tables.get(TOOL_DIAMETER, action.tool)) !== undefined) return;
      seenRows.add(action.tool);
      note(action.line, `tool ${action.tool} is not in the tool table. Touch it off, or enter its length.`);
    },
    asked: ({ type }) => (prompted = type === "prompt"),
  });
  const cnc: Cnc = run.interpreter.cnc;
  try {
    const suspicion = yield* suspect(source, live.dialect, () => (rig.busy = true), rig.board.scanWords);
    if (suspicion) note(suspicion.line, describeSuspicion(suspicion, live.dialect));
    const doubt = yield* findDoubt(source, () => (rig.busy = true));
    if (doubt) note(doubt.line ?? 0, doubt.message);
    for (let more = true; more && findings.length < MOST_FINDINGS; yield) {
      rig.busy = true;
      try {
        more = run.run(STEPS_PER_TURN);
        survey.share = Math.max(survey.share, shareRead(cnc, source));
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        const { program, line, column, message } = error;
        findings.push({ program, line, column, message: prompted ? NEEDS_ANSWER : message });
      }
    }
    forecast.whole = findings.length < MOST_FINDINGS;
  } finally {
    run.interpreter.abort();
  }
}
