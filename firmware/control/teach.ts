// Words a taught place as a block. The program is run unseen up to where the block will stand, so that the block is
// right for the modes and offsets in force there; then the block is run too, and must arrive.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { shownScale } from "../machining/dialect.ts";
import { codeOfWork } from "../machining/layout.ts";
import { TOOL_LENGTH } from "../machining/tables.ts";
import { ProgramError } from "../program/error.ts";
import { borrowed, type Programs, type Source } from "../program/source.ts";
import { textSource } from "../program/text-source.ts";
import type { Steps } from "../storage/disk.ts";
import { OfflineRun } from "../trace/offline.ts";
import { Refusal } from "./alarm.ts";

const Z = 2;
/** Above what the last digit of a word can miss by, in millimetres or degrees. */
const SAME_PLACE = 0.003;
/** Each of these makes more of a block than its move. */
const CYCLE_CODE = /^G(66|7[3-7]|8[1-9])(\.\d)?$/;
/** Until the program has an F of its own: slow enough for any cutter. */
const FIRST_FEEDS = { perMinute: { mm: 100, inch: 4 }, perRevolution: { mm: 0.05, inch: 0.002 } } as const;

export interface Lesson {
  /** The controller's own state, which is only read. */
  readonly live: Cnc;
  readonly programs: Programs;
  readonly name: string;
  readonly source: Source;
  /** The number that the block's line will have. */
  readonly line: number;
  /** Whether there may be moves below it. They would inherit its modes, so it then sets none but its motion and F. */
  readonly followed: boolean;
  readonly rapid: boolean;
  /** In machine coordinates. With a middle, it is an arc. */
  readonly to: Float64Array;
  readonly middle?: Float64Array;
}

export interface Taught {
  readonly block: string;
  /** The G number that the lines below obeyed without it. */
  readonly motionBefore: number;
}

/** Throws a Refusal where no block would be sure to come back to the place. */
export function* teach(lesson: Lesson): Steps<Taught> {
  const { live, programs, name, source, line, to } = lesson;
  let moved = false;
  const job = { dialect: live.dialect, machine: live.machine, setup: {}, programs, name, like: live };
  const run = new OfflineRun({ ...job, source: borrowed(source) }, { move: () => void (moved = true), act() {} });
  const { interpreter } = run;
  const { cnc } = interpreter;
  function* rehearse(text: string): Steps {
    interpreter.startMdi(textSource(text));
    while (run.run(1)) yield;
  }
  let reached = false;
  try {
    const ownWork = yield* runToLine(run, line);
    refuseUnfit(cnc, lesson);
    const first = !moved;
    const from = cnc.position.slice();
    const motionBefore = cnc.modes.motion;
    const modes = lesson.followed ? [] : modeWords(cnc, lesson, first, ownWork ? cnc : live);
    if (lesson.middle && first) throw new Refusal("An arc needs a start. Teach that with RAPID or FEED first.");
    reached = true;
    yield* rehearse(modes.join(" "));
    const block = [...modes, ...moveWords(cnc, lesson, from, first)].join(" ");
    yield* rehearse(block);
    if (cnc.dialect.activeCodes(cnc).some((code) => CYCLE_CODE.test(code)))
      throw new Refusal("A cycle is in force here, and would run at the taught place. Insert the code that ends it.");
    if (to.some((at, axis) => Math.abs(at - cnc.position[axis]) > SAME_PLACE))
      throw new Refusal(`At this line ${block} would end somewhere else. Teach a place in between first.`);
    return { block, motionBefore };
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    const where = reached ? "the taught block" : `line ${error.line} of ${error.program}`;
    throw new Refusal(`Nothing is taught, because of ${where}: ${error.message}`);
  } finally {
    interpreter.abort();
  }
}

/** Returns whether the program has chosen a work offset on the way. */
function* runToLine(run: OfflineRun, line: number): Steps<boolean> {
  const { interpreter } = run;
  const { flow, scanner, modes } = interpreter.cnc;
  let firstWork: number | undefined;
  do {
    if (interpreter.betweenBlocks) {
      firstWork ??= modes.work;
      if (flow.frame.program === flow.main.program && scanner.reader.line === line) return modes.work !== firstWork;
    }
    yield;
  } while (run.run(1));
  throw new Refusal("The program never comes to the line below the cursor. Put the cursor above its end.");
}

function refuseUnfit({ modes, tool, dialect }: Cnc, { live, followed, middle, rapid }: Lesson): void {
  if (tool !== live.tool)
    throw new Refusal(`The program has tool ${tool} here, but tool ${live.tool} is loaded. Change it in MDI first.`);
  let hindrance: string | undefined;
  if (modes.compensation !== "off") hindrance = "cutter compensation";
  else if (modes.wrap) hindrance = "a wrap round a cylinder";
  else if (modes.feedMode === "inverseTime" && !rapid) hindrance = "inverse-time feed";
  else if (followed && modes.incremental) hindrance = "G91";
  else if (followed && middle && modes.plane !== (dialect.turning ? "ZX" : "XY")) hindrance = "another plane";
  if (hindrance) throw new Refusal(`The program has ${hindrance} in force here. Teach where it has not.`);
}

/** The first move says all that it counts on, since the next run may start in other modes. */
function modeWords(cnc: Cnc, { middle }: Lesson, first: boolean, chooser: Cnc): string[] {
  const { dialect, machine, modes, tables, frame, tool } = cnc;
  const row = dialect.lengthRow?.(cnc) ?? 0;
  const hasLength = tables.get(TOOL_LENGTH, row || tool) && row >= 0 && (first || frame.tool[Z] === 0);
  const work = codeOfWork(cnc, chooser.modes.work);
  const selectsWork =
    Object.hasOwn(dialect.codes.table, work.split(" ")[0]) || dialect.activeCodes(chooser).includes(work);
  return [
    first && dialect.unitsCodes?.[machine.units],
    (first || modes.incremental) && dialect.codes.table.G91 && "G90",
    middle && (dialect.turning ? "G18" : "G17"),
    first && selectsWork && work,
    dialect.toolWords ? first && tool > 0 && dialect.toolWords(cnc) : hasLength && `G43 H${row || tool}`,
  ].filter((words) => typeof words === "string");
}

function moveWords(cnc: Cnc, { rapid, to, middle }: Lesson, from: Float64Array, first: boolean): string[] {
  const { machine, modes, frame, dialect } = cnc;
  const arc = middle && arcThrough(cnc, from, middle, to);
  const words = [arc ? arc.code : rapid ? "G0" : "G1"];
  machine.axes.forEach((fitted, axis) => {
    const value = frame.toProgram(axis, to);
    if (fitted && axis < 3 && (!arc || axis !== arc.normal)) words.push(AXIS_NAMES[axis] + numeral(cnc, value));
    if (!fitted || axis < 3 || (!first && Math.abs(to[axis] - from[axis]) < SAME_PLACE)) return;
    const angle = dialect.signedAngles ? value - 360 * Math.floor(value / 360) : value;
    words.push(
      `${AXIS_NAMES[axis]}${dialect.signedAngles && to[axis] < from[axis] ? "-" : ""}${numeral(cnc, angle, 3)}`,
    );
  });
  if (arc) words.push(...arc.centre);
  if (rapid || modes.feedMode === "inverseTime") return words;
  return [...words, `F${numeral(cnc, modes.feed / cnc.unitMm || FIRST_FEEDS[modes.feedMode][modes.units])}`];
}

/** In XY, or on a lathe in ZX. */
function arcThrough(
  cnc: Cnc,
  ...points: readonly [Float64Array, Float64Array, Float64Array]
): { code: string; centre: string[]; normal: number } {
  const { frame, dialect } = cnc;
  const [u, v, normal] = dialect.turning ? [2, 0, 1] : [0, 1, 2];
  const [from] = points;
  if (
    points.some((point) => point.some((at, axis) => axis !== u && axis !== v && Math.abs(at - from[axis]) > SAME_PLACE))
  )
    throw new Refusal(`Along an arc only ${dialect.turning ? "X and Z" : "X and Y"} may move. Teach it again.`);
  const offset = (point: Float64Array, axis: number): number =>
    (frame.toProgram(axis, point) - frame.toProgram(axis, from)) / shownScale(dialect, axis);
  const [, [mu, mv], [eu, ev]] = points.map((point) => [offset(point, u), offset(point, v)]);
  const cross = mu * ev - mv * eu;
  // The cross product over the chord is how far the middle lies off the chord.
  if (Math.abs(cross) * cnc.unitMm <= SAME_PLACE * Math.hypot(eu, ev) || Math.hypot(eu, ev) * cnc.unitMm < SAME_PLACE)
    throw new Refusal("The start, the middle and the end lie on one line. Teach a middle that is off it.");
  // The centre c is as far from the start as from each other point p: 2 c·p = p·p.
  const [m, e] = [mu * mu + mv * mv, eu * eu + ev * ev];
  const word = (axis: number, value: number): string => "IJK"[axis] + numeral(cnc, value / (2 * cross));
  const centre = [word(u, m * ev - e * mv), word(v, e * mu - m * eu)].sort();
  return { code: cross > 0 ? "G3" : "G2", centre, normal };
}

/** Always with a point, since some controls count least increments without one. */
function numeral({ modes }: Cnc, value: number, places = modes.units === "inch" ? 4 : 3): string {
  return value
    .toFixed(places)
    .replace(/0+$/, "")
    .replace(/^-0\.$/, "0.");
}
