// Rapids, lines, arcs, their corners, and the moves home and back.
import { arc } from "../../machining/arcs.ts";
import type { CodeTable, Task } from "../../machining/codes.ts";
import { breakCorner } from "../../machining/corners.ts";
import { forEachAxis, line, rapid } from "../../machining/moves.ts";
import { comeBack, goHome } from "../../machining/positioning.ts";
import { notNegative, planeCode } from "../../machining/rows.ts";
import { feedAround } from "../../machining/turning/polar.ts";
import { alongAngle } from "../../machining/turning/angle.ts";
import { MM_PER_INCH } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, E, firstOf, I, K, LETTERS, maskOf, R, T, X, Z } from "../../program/letters.ts";
import { commonCodes, HAAS_ARCS, skipMove } from "../haas/common/rows.ts";
import { isSet, lengthOf } from "../haas/common/settings.ts";
import { type Lathe, type LatheModes, NO_CYCLE, type Row } from "./modes.ts";
import { updateFrame } from "./offsets.ts";
import { readyToFeed, updateSpindle } from "./spindle.ts";
import { selectTool, setSide } from "./tools.ts";
import { C, sizeOf, U, W } from "./words.ts";

const AXES = "XYZBC";
const TURNING_AXES = maskOf("XZ");
const LARGEST_RADIUS_MM = 7740 * MM_PER_INCH;
const CORNER_WORDS = maskOf("IKR");

/** Any code of group 1 ends a drilling cycle. */
export function setMotion(cnc: Lathe, motion: number): void {
  const { modes } = cnc;
  if (modes.machineCoordinatesOnce && motion > 1)
    throw new ProgramError(`G53 cannot be used with G${motion}. Give G0 or G1 with it.`);
  if (motion !== modes.motion) modes.pass = undefined;
  modes.motion = motion;
  modes.cycle = NO_CYCLE;
  if (modes.constantSurface) updateSpindle(cnc);
}

/** The machine position that the block's axis words name. Each named axis takes up a new tool offset. */
export function endOf(cnc: Lathe, block: Block): Float64Array {
  const { modes, frame } = cnc;
  const to = cnc.position.slice();
  if (modes.machineCoordinatesOnce)
    forEachAxis(cnc, block, (axis, mm) => (to[axis] = modes.steps & (1 << axis) ? to[axis] + mm : mm));
  else {
    forEachAxis(cnc, block, (axis) => (to[axis] += modes.untaken[axis]));
    frame.resolve(block, modes.steps, to);
  }
  takenUp(cnc, block.words);
  return to;
}

export function takenUp({ modes }: Lathe, axes: number): void {
  modes.untaken = modes.untaken.map((mm, axis) => (axes & (1 << axis) ? 0 : mm));
}

function moveRapidly(cnc: Lathe, block: Block): void {
  setMotion(cnc, 0);
  if (!(block.words & AXIS_WORDS)) return;
  const move = rapid(cnc, endOf(cnc, block));
  // A profile and a polar path are not the machine's own moves, and have no dog-leg.
  if (cnc.outbox.filter) move.shape = 0;
}

function moveStraight(cnc: Lathe, block: Block): void {
  const { modes, frame } = cnc;
  setMotion(cnc, 1);
  if (!(block.words & (AXIS_WORDS | CORNER_WORDS))) return;
  const from = cnc.position.slice();
  let to = endOf(cnc, block);
  if (modes.angle !== undefined) {
    if ((block.words & TURNING_AXES) === TURNING_AXES)
      throw new ProgramError("A works out one end word from the other. Give X or Z, but not both.");
    to = frame.place(alongAngle(frame.programmed(from), frame.programmed(to), block.has(X) ? X : Z, modes.angle));
  }
  readyToFeed(cnc, to[X]);
  const move = line(cnc, to);
  if (to[C] !== from[C])
    feedAround(
      move,
      from,
      lengthOf(cnc, 102) / 2,
      modes.feedMode === "perMinute" ? modes.feed : modes.feed * modes.rpm,
    );
  if (block.words & CORNER_WORDS) squareCorner(cnc, block);
  else takeCorner(cnc);
}

function takeCorner(cnc: Lathe): void {
  const { corner } = cnc.modes;
  if (corner) breakCorner(cnc, corner.shape, corner.sizeMm);
}

/** The sign of a bare I, K or R is the way that the next move goes. */
function squareCorner(cnc: Lathe, block: Block): void {
  const { modes } = cnc;
  const letter = firstOf(block.words & CORNER_WORDS);
  const moving = block.words & AXIS_WORDS;
  if ((block.words & CORNER_WORDS) !== 1 << letter || modes.corner)
    throw block.error(letter, "this block treats its corner twice. Give only one of I, K, R, ,C and ,R.");
  const allowed = (letter !== I && moving === 1 << X) || (letter !== K && moving === 1 << Z);
  if (!allowed || modes.angle !== undefined) {
    const along = letter === R ? "X or Z" : letter === I ? "Z" : "X";
    throw block.error(letter, `a bare ${LETTERS[letter]} needs a move along ${along} alone. Use ,C or ,R for others.`);
  }
  const size = block.values[letter];
  const way = { axis: moving === 1 << X ? Z : X, sign: Math.sign(size) };
  breakCorner(cnc, letter === R ? "round" : "chamfer", Math.abs(size) * cnc.unitMm, way);
}

function arcCode(code: 2 | 3, summary: string): Row {
  return {
    group: "motion",
    words: "XYZIJKR",
    summary,
    run(cnc, block) {
      setMotion(cnc, code);
      if (!(block.words & maskOf("XYZIJKR"))) return;
      if (Math.abs(block.get(R, 0)) * cnc.unitMm > LARGEST_RADIUS_MM)
        throw block.error(
          R,
          `an arc's radius may be up to ${cnc.showLength(LARGEST_RADIUS_MM)}. Cut this one as a line.`,
        );
      const to = endOf(cnc, block);
      readyToFeed(cnc, to[X]);
      arc(cnc, block, to, { direction: code === 2 ? -1 : 1, turns: 1, absoluteCenter: false }, HAAS_ARCS);
      takeCorner(cnc);
    },
  };
}

function home(cnc: Lathe, block: Block): void {
  const { modes } = cnc;
  const named = block.words & AXIS_WORDS;
  const axes = named || cnc.fittedAxes;
  if (modes.polar) throw new ProgramError("G28 is not possible under G112. Give G113 first.");
  if (modes.compensation !== "off") setSide(cnc, "off");
  // U0 and W0 must not set off toward a new tool offset.
  takenUp(cnc, axes);
  const via = endOf(cnc, block);
  goHome(cnc, axes, via.some((value, axis) => value !== cnc.position[axis]) ? via : undefined);
  modes.homedAxes |= axes;
  updateFrame(cnc);
  takenUp(cnc, axes);
}

function fromHome(cnc: Lathe, block: Block): void {
  comeBack(cnc, block.words & AXIS_WORDS);
  if (block.words & AXIS_WORDS) rapid(cnc, endOf(cnc, block));
}

function* probeMove(cnc: Lathe, block: Block): Task {
  if (!(block.words & AXIS_WORDS)) throw new ProgramError("this probe move has no target. Give an axis word.");
  const to = endOf(cnc, block);
  readyToFeed(cnc);
  yield* skipMove(cnc, to);
}

function* indexOnTheMove(cnc: Lathe, block: Block): Task {
  block.need(T, "G200 needs the new tool. Give it with T.");
  const { u, v } = sizeOf(cnc, block.get(U, 0) / 2, block.get(W, 0));
  if (u || v)
    rapid(
      cnc,
      cnc.position.map((value, axis) => value + (axis === X ? v : axis === Z ? u : 0)),
    );
  yield* selectTool(cnc, block);
  if (block.words & AXIS_WORDS) rapid(cnc, endOf(cnc, block));
}

/** The machine file's tolerance stands in for setting 85, unless that is given. */
export function usualToleranceMm(cnc: Lathe): number {
  return isSet(cnc, 85) ? lengthOf(cnc, 85) : -1;
}

function setTolerance(cnc: Lathe, block: Block): void {
  cnc.modes.toleranceMm = block.has(E) ? notNegative(block, E, "a tolerance") * cnc.unitMm : usualToleranceMm(cnc);
}

export const motionCodes: CodeTable<LatheModes> = {
  G0: { group: "motion", words: AXES, summary: "Rapid, each axis at its own speed", run: moveRapidly },
  G1: {
    group: "motion",
    words: `${AXES}IKR`,
    summary: "Straight feed, perhaps at the angle A; I or K chamfers its corner, and R rounds it",
    run: moveStraight,
  },
  G2: arcCode(2, "Clockwise arc, seen with Z to the right and X up"),
  G3: arcCode(3, "Counter-clockwise arc"),
  G17: planeCode("XY"),
  G18: planeCode("ZX"),
  G19: planeCode("YZ"),
  G28: {
    group: "nonModal",
    words: AXES,
    summary: "To machine zero, by way of a point; cancels the tool offset",
    run: home,
  },
  G29: { group: "nonModal", words: AXES, summary: "Back from machine zero, by way of that point", run: fromHome },
  G31: { ...commonCodes.G31, run: probeMove },
  G187: { group: "accuracy", words: "E", summary: "Blend corners within E, or setting 85", run: setTolerance },
  G200: {
    group: "nonModal",
    words: "TUWXZ",
    summary: "Step by U and W, change the tool, and go to X and Z",
    run: indexOnTheMove,
  },
};
