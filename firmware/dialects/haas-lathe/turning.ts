// The cycles that one block describes in full: single passes, grooves and threads.
import type { CodeTable, Task } from "../../machining/codes.ts";
import { tipOf } from "../../machining/cutter.ts";
import { distance, type Vector } from "../../machining/element.ts";
import { grooving } from "../../machining/turning/grooving.ts";
import { cut, flat, type Leg, SAME_MM, sendLeg, type StrokeAxis } from "../../machining/turning/legs.ts";
import { singlePass } from "../../machining/turning/pass.ts";
import { checkThread, type Thread, threadPass, threadPasses } from "../../machining/turning/threading.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, D, G, I, K, LETTERS, P, Q, X, Z } from "../../program/letters.ts";
import { hasCode } from "../haas/common/modes.ts";
import { lengthOf, numberOf } from "../haas/common/settings.ts";
import type { Lathe, LatheModes, Row } from "./modes.ts";
import { endOf, setMotion } from "./motion.ts";
import { readyToFeed, updateSpindle } from "./spindle.ts";
import { noseOf, uncompensated } from "./tools.ts";
import { countOf, sizeOf } from "./words.ts";

export function runLegs(cnc: Lathe, legs: Iterable<Leg>): Task {
  if (cnc.modes.polar) throw new ProgramError("a turning cycle is not possible under G112. Give G113 first.");
  return uncompensated(cnc, cut(cnc, legs));
}

/** A size that must be above zero, in millimetres. */
export function sizeMm(cnc: Lathe, block: Block, letter: number, what: string): number {
  if (block.get(letter, 0) > 0) return block.values[letter] * cnc.unitMm;
  throw block.error(letter, `this cycle needs ${what}. Give it with a ${LETTERS[letter]} above zero.`);
}

function taperOf(cnc: Lathe, block: Block, letter: typeof I | typeof K): number {
  const { u, v } = sizeOf(cnc, block.get(I, 0), block.get(K, 0));
  return letter === I ? v : u;
}

/** A later block keeps the words that it leaves out. One that names the code again starts without a taper. */
function passCode(
  code: number,
  words: string,
  summary: string,
  legsOf: (cnc: Lathe, block: Block, end: Vector, taperMm: number) => Iterable<Leg>,
): Row {
  const taper = words.includes("I") ? I : K;
  function run(cnc: Lathe, block: Block): Task | void {
    const { modes } = cnc;
    setMotion(cnc, code);
    if (!(block.words & AXIS_WORDS)) return;
    const { pass } = modes;
    const named = flat(endOf(cnc, block));
    const end = { u: pass && !block.has(Z) ? pass.end.u : named.u, v: pass && !block.has(X) ? pass.end.v : named.v };
    const taperMm = !pass || block.has(taper) || hasCode(block, G, code) ? taperOf(cnc, block, taper) : pass.taperMm;
    modes.pass = { end, taperMm };
    return runLegs(cnc, legsOf(cnc, block, end, taperMm));
  }
  return { group: "motion", words, summary, run };
}

function turningPass(cnc: Lathe, axis: StrokeAxis, end: Vector, taperMm: number): Iterable<Leg> {
  const { radiusMm, tip } = noseOf(cnc);
  const noseMm = cnc.modes.compensation === "off" ? 0 : Math.abs(radiusMm);
  readyToFeed(cnc);
  return singlePass({ start: flat(cnc.position), end, axis, taperMm, noseMm, tip: tipOf(cnc, tip, noseMm) });
}

function grooveCode(axis: StrokeAxis, summary: string): Row {
  function run(cnc: Lathe, block: Block): Task {
    const start = flat(cnc.position);
    const end = flat(endOf(cnc, block));
    const size = (letter: number): number => Math.abs(block.get(letter, 0)) * cnc.unitMm;
    const [peckMm, spacingMm] = axis === Z ? [size(K), size(I)] : [size(I), size(K)];
    block.need(axis, `this groove has no bottom. Give it with ${axis === Z ? "Z or W" : "X or U"}.`);
    readyToFeed(cnc);
    return runLegs(
      cnc,
      grooving({ start, end, axis, peckMm, spacingMm, backOffMm: lengthOf(cnc, 22), reliefMm: size(D) }),
    );
  }
  return { group: "nonModal", words: "XZIKD", summary, run };
}

function leadOf(cnc: Lathe, block: Block): { leadMm: number; startDegrees: number } {
  const leadMm = cnc.modes.feed;
  if (leadMm === 0) throw new ProgramError("this thread has no lead. Give it with F.");
  updateSpindle(cnc, true);
  return { leadMm, startDegrees: block.has(Q) ? countOf(cnc, block, Q, 0, 360_000, "a start angle") / 1000 : 0 };
}

function threadOf(cnc: Lathe, block: Block, end: Vector, taperMm: number): Thread {
  const lead = leadOf(cnc, block);
  const pullOutMm = cnc.modes.pullOut ? numberOf(cnc, 95) * lead.leadMm : 0;
  const thread = { ...lead, start: flat(cnc.position), end, taperMm, pullOutMm, pullOutDegrees: numberOf(cnc, 96) };
  checkThread(cnc, thread);
  return thread;
}

function threadMove(cnc: Lathe, block: Block): void {
  setMotion(cnc, 32);
  const end = flat(endOf(cnc, block));
  if (distance(end, flat(cnc.position)) < SAME_MM)
    throw new ProgramError("this thread has no length. Give an end that differs from where the tool is.");
  sendLeg(cnc, { ...end, ...leadOf(cnc, block) });
}

function threadCycle(cnc: Lathe, block: Block): Task {
  const thread = threadOf(cnc, block, flat(endOf(cnc, block)), taperOf(cnc, block, I));
  const method = [1, 2, 3, 4].includes(block.get(P, 0)) ? block.values[P] : Math.round(numberOf(cnc, 232));
  const heightMm = sizeMm(cnc, block, K, "the height of the thread");
  const finishMm = lengthOf(cnc, 86);
  if (finishMm >= heightMm)
    throw block.error(K, "this thread is no higher than its finish allowance. Check K, and setting 86.");
  const infeed = {
    heightMm,
    finishMm,
    firstMm: sizeMm(cnc, block, D, "the depth of its first pass"),
    constantArea: method <= 2,
    alternate: method % 2 === 0,
    leastStepMm: lengthOf(cnc, 99),
    toolDegrees: cnc.modes.angle ?? 0,
  };
  return runLegs(cnc, threadPasses(thread, infeed));
}

export const turningCodes: CodeTable<LatheModes> = {
  G32: { group: "motion", words: "XZQ", summary: "Threading move at the lead F, from the angle Q", run: threadMove },
  G74: grooveCode(Z, "Peck along Z by K; plunges lie I apart"),
  G75: grooveCode(X, "Peck along X by I; plunges lie K apart"),
  G76: {
    group: "nonModal",
    words: "XZIKDPQ",
    summary: "Thread of height K in passes from depth D, with a tool of angle A",
    run: threadCycle,
  },
  G90: passCode(90, "XZI", "Turning pass, tapered by I", (cnc, _, end, taperMm) => turningPass(cnc, Z, end, taperMm)),
  G92: passCode(92, "XZIQ", "Threading pass, tapered by I", (...pass) => threadPass(threadOf(...pass))),
  G94: passCode(94, "XZK", "Facing pass, tapered by K", (cnc, _, end, taperMm) => turningPass(cnc, X, end, taperMm)),
};
