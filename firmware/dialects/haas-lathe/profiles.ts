// G70 to G73: the cycles that work from a profile in the blocks from P to Q.
import type { CodeTable, Task } from "../../machining/codes.ts";
import { rapid } from "../../machining/moves.ts";
import { Move, type Answer, type Question } from "../../machining/toolpath.ts";
import { MAX_PIECES } from "../../machining/turning/boundary.ts";
import { Contour } from "../../machining/turning/contour.ts";
import { flat, type Leg, legOf, MAX_PASSES, type StrokeAxis } from "../../machining/turning/legs.ts";
import { repeatedProfile, roughing } from "../../machining/turning/roughing.ts";
import type { Vector } from "../../machining/element.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, D, I, K, P, Q, R, T, X, Z } from "../../program/letters.ts";
import type { Place } from "../../program/reader.ts";
import { findAhead, labelOf, localLabel, needLabel } from "../haas/common/labels.ts";
import { isYasnac, lengthOf } from "../haas/common/settings.ts";
import type { Lathe, LatheModes, Row } from "./modes.ts";
import { takenUp } from "./motion.ts";
import { readyToFeed } from "./spindle.ts";
import { noseOf, setSide } from "./tools.ts";
import { runLegs, sizeMm } from "./turning.ts";
import { countOf, sizeOf, U, W } from "./words.ts";

type Steps<T> = Generator<Question | undefined, T, Answer>;

interface Blocks {
  readonly label: number;
  readonly first: Place;
  readonly last: Place;
}

interface Shape {
  readonly start: Vector;
  readonly profile: Contour;
  readonly firstWords: number;
  readonly noseMm: number;
}

function* findBlocks(cnc: Lathe, block: Block): Steps<Blocks> {
  const { flow, scanner } = cnc;
  const [label, lastLabel] = [labelOf(block, P), labelOf(block, Q)];
  const first = yield* needLabel(cnc, label);
  const here = scanner.reader.place;
  flow.jump(first);
  try {
    const last = yield* findAhead(cnc, `N${lastLabel}`, (found) => found === lastLabel);
    if (last) return { label, first, last };
  } finally {
    flow.jump(here);
  }
  throw block.error(Q, `no block N${lastLabel} follows N${label}. Add the label, or correct Q.`);
}

/** Returns the axis words of the first block that moves. */
function* runBlocks(cnc: Lathe, { label, first, last }: Blocks, roughing: boolean): Steps<number> {
  const { flow, modes } = cnc;
  flow.call(flow.frame.program, first, { label: localLabel(label) });
  modes.profile = { frame: flow.frame, lastOffset: last.offset, roughing, firstWords: 0 };
  try {
    yield;
    return modes.profile.firstWords;
  } finally {
    modes.profile = undefined;
  }
}

/** Call after every block. */
export function leaveProfile({ modes: { profile }, flow, scanner }: Lathe): void {
  if (profile?.frame === flow.frame && scanner.reader.offset > profile.lastOffset) flow.return();
}

function* finish(cnc: Lathe, block: Block): Task {
  const { modes } = cnc;
  const { motion, compensation } = modes;
  const start = cnc.position.slice();
  yield* runBlocks(cnc, yield* findBlocks(cnc, block), false);
  modes.motion = motion;
  if (modes.compensation !== "off") setSide(cnc, "off");
  rapid(cnc, start);
  if (compensation !== "off") setSide(cnc, compensation);
}

/** Runs the blocks with their moves caught, compensated as they would be cut, and then undoes their modes. */
function* readShape(cnc: Lathe, blocks: Blocks): Steps<Shape> {
  const { modes, outbox, frame, position } = cnc;
  const saved = { modes: { ...modes }, frame: frame.state.slice(), mapping: frame.mapping, position: position.slice() };
  const profile = new Contour();
  let noseMm = 0;
  setSide(cnc, "off");
  yield;
  outbox.dropAll(position, modes.wrap);
  outbox.filter = (item) => {
    if (modes.compensation !== "off") noseMm = Math.abs(noseOf(cnc).radiusMm);
    if (item instanceof Move && profile.length <= MAX_PIECES) profile.push(legOf(item));
    if (profile.length > MAX_PIECES)
      throw new ProgramError(`the profile has over ${MAX_PIECES} moves. Rough it in two parts.`);
    return [].values();
  };
  try {
    setSide(cnc, saved.modes.compensation);
    const firstWords = yield* runBlocks(cnc, blocks, true);
    setSide(cnc, "off");
    yield;
    if (profile.length < 2) throw new ProgramError("the profile needs a lead-in and at least one move. Check P and Q.");
    return { start: flat(saved.position), profile, firstWords, noseMm };
  } finally {
    outbox.filter = undefined;
    Object.assign(modes, saved.modes);
    frame.state.set(saved.frame);
    frame.mapping = saved.mapping;
    position.set(saved.position);
    outbox.dropAll(position, modes.wrap);
  }
}

/** `prepare` checks the call's own words before the profile is read. */
function roughingCode(
  words: string,
  summary: string,
  prepare: (cnc: Lathe, block: Block) => (shape: Shape, allowance: Vector, extra: Vector) => Iterable<Leg>,
): Row {
  function* run(cnc: Lathe, block: Block): Task {
    const { flow, scanner, modes } = cnc;
    if (modes.polar || modes.plane !== "ZX")
      throw new ProgramError("roughing needs the ZX plane. Give G113 and G18 first.");
    const legsOf = prepare(cnc, block);
    readyToFeed(cnc);
    const blocks = yield* findBlocks(cnc, block);
    if (block.has(T))
      rapid(
        cnc,
        cnc.position.map((value, axis) => value + modes.untaken[axis]),
      );
    takenUp(cnc, AXIS_WORDS);
    // The profile is not run again, even after a refusal. One from earlier in the program would lead back here.
    const passProfile = (): void => {
      if (blocks.first.offset < scanner.reader.offset) return;
      flow.jump(blocks.last);
      scanner.reader.nextLine();
    };
    const shape = yield* readShape(cnc, blocks);
    passProfile();
    const allowance = sizeOf(cnc, block.get(U, 0) / 2, block.get(W, 0));
    yield* runLegs(cnc, legsOf(shape, allowance, sizeOf(cnc, block.get(I, 0), block.get(K, 0))));
  }
  return { group: "nonModal", words, summary, run };
}

function strokeCode(axis: StrokeAxis, summary: string): Row {
  return roughingCode("PQDIKUWR", summary, (cnc, block) => {
    const depthMm = block.has(D) ? sizeMm(cnc, block, D, "a depth of cut") : lengthOf(cnc, 72);
    const asked = block.has(R) && block.integer(R, 0, 1, "a type of profile") === 1;
    return ({ firstWords, ...shape }, allowance, semiFinish) => {
      const both = (1 << X) | (1 << Z);
      const pockets = isYasnac(cnc) ? asked : (firstWords & both) === both;
      return roughing({ ...shape, axis, depthMm, backOffMm: lengthOf(cnc, 73), allowance, semiFinish, pockets });
    };
  });
}

export const profileCodes: CodeTable<LatheModes> = {
  G70: { group: "nonModal", words: "PQ", summary: "Finish: run the blocks from P to Q, and come back", run: finish },
  G71: strokeCode(Z, "Rough along Z in passes of D, leaving U and W"),
  G72: strokeCode(X, "Rough along X in passes of D, leaving U and W"),
  G73: roughingCode(
    "PQDIKUW",
    "Repeat the profile D times, closing in by I and K, and leaving U and W",
    (cnc, block) => {
      block.need(D, "G73 needs its number of passes. Give it with D.");
      const passes = countOf(cnc, block, D, 1, MAX_PASSES, "a number of passes");
      return ({ start, profile }, allowance, stock) => repeatedProfile(start, profile, passes, allowance, stock);
    },
  ),
};
