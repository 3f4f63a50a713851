// The fixed subroutines, L91 to L99.
import type { Task } from "../../machining/codes.ts";
import { engrave, gothicWidth, nextSerial } from "../../machining/engraving.ts";
import { arcOfHoles } from "../../machining/patterns.ts";
import { rectangularPocket, roundPocket } from "../../machining/pockets.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { F, L, Z } from "../../program/letters.ts";
import { hasModalCall } from "./calls.ts";
import { makeHole } from "./cycles.ts";
import { type Fadal, type Row, row, rowFor, type Rows, type Step } from "./modes.ts";
import { programmedPoint, settle, takeUp } from "./position.ts";
import { PROBE_FUNCTION_WORDS, runProbeFunction } from "./probing.ts";
import { straight } from "./straight.ts";
import { applyTransforms } from "./transforms.ts";
import { argument, needArgument, onlyWords, parameter } from "./words.ts";

/** By the hash of a line that engraves a serial number: how far the number has been raised. */
const SERIAL = "fadalSerial";
const LARGEST_ENGRAVING_MM = 63;
const LONGEST_TEXT = 63;
/** Of the tool's diameter. */
const WIDEST_STEP = 0.9;

function* boltCircle(cnc: Fadal, block: Block): Task {
  const { modes, frame, unitMm } = cnc;
  if (!modes.cycle && !hasModalCall(cnc))
    throw block.error(L, "a bolt circle needs a cycle to run. Define one first, as with G81.");
  const count = block.values[L] % 100;
  const [x, y, step] = [parameter(cnc, 0) * unitMm, parameter(cnc, 1) * unitMm, parameter(cnc, 2)];
  const center = frame.step(takeUp(cnc, programmedPoint(cnc), 0), x, y);
  const first = (Math.atan2(-y, -x) * 180) / Math.PI + step;
  for (const hole of arcOfHoles(cnc, center, Math.hypot(x, y), first, step, count)) {
    hole[Z] = cnc.position[Z];
    straight(cnc, hole);
    yield* makeHole(cnc);
  }
}

/** A routine that cuts with the selected tool, at a feed of its own, and that G68 does not turn. */
function cutting(run: (cnc: Fadal, block: Block, diameterMm: number, name: string) => Task): Step {
  return function* (cnc, block) {
    const { modes } = cnc;
    const { diameterMm, feed, feedMode, rotation } = modes;
    const name = block.show(L);
    cnc.refuseUnderCompensation(name);
    if (modes.cycle) throw block.error(L, `${name} cannot run during a cycle. End that with G80 first.`);
    if (diameterMm === undefined)
      throw block.error(L, `${name} needs the tool's diameter. Select it with ${modes.format === 1 ? "H or " : ""}D.`);
    try {
      Object.assign(modes, { feedMode: "perMinute", rotation: undefined });
      if (feedMode !== "perMinute") modes.feed = modes.feedPerMinute;
      applyTransforms(cnc);
      yield* run(cnc, block, Math.abs(diameterMm), name);
    } finally {
      Object.assign(modes, { feed, feedMode, rotation });
      applyTransforms(cnc);
    }
  };
}

interface Pocket {
  readonly toolRadiusMm: number;
  readonly count: number;
  /** The R parameter of the block, in millimetres. */
  size(index: number, meaning: string): number;
  stepMm(): number;
}

function pocket(summary: string, cut: (cnc: Fadal, pocket: Pocket) => Task): Row {
  const run = cutting((cnc, block, diameterMm, name) => {
    const size = (index: number, meaning: string): number => needArgument(cnc, name, index, meaning) * cnc.unitMm;
    if (diameterMm === 0) throw block.error(L, `${name} needs a diameter above zero. Enter the tool's in the table.`);
    cnc.modes.feed = size(0, "the feed");
    if (cnc.modes.feed <= 0) throw new ProgramError(`${name} needs a feed above zero. Correct R0.`);
    const stepMm = (): number => {
      const flatMm = diameterMm - 2 * size(1, "the radius of the tool's corner");
      if (flatMm > 1e-6 && flatMm <= diameterMm) return Math.min(flatMm, WIDEST_STEP * diameterMm);
      throw new ProgramError(
        "R1, the radius of the tool's corner, leaves no step. Keep it from 0 to under the tool's radius.",
      );
    };
    return cut(cnc, { toolRadiusMm: diameterMm / 2, count: block.values[L] % 100, size, stepMm });
  });
  return row("routine", "R", summary, run);
}

const sense = (direction: 1 | -1): string => (direction > 0 ? "counter-clockwise" : "clockwise");

function bore(direction: 1 | -1): Row {
  return pocket(
    `Mill a bore of diameter R1 NN times, ${sense(direction)}, at feed R0`,
    (cnc, { toolRadiusMm, count, size }) =>
      roundPocket(cnc, { radiusMm: size(1, "the diameter") / 2, toolRadiusMm, direction, laps: count }),
  );
}

function rectangle(direction: 1 | -1): Row {
  const summary = `Clear a pocket of R2 by R3, ${sense(direction)}, at feed R0; R1 is the tool's corner radius`;
  return pocket(summary, (cnc, { toolRadiusMm, size, stepMm }) => {
    const [widthMm, heightMm] = [size(2, "the size in X"), size(3, "the size in Y")];
    const step = stepMm();
    const flatRadiusMm = toolRadiusMm - size(1, "");
    return rectangularPocket(cnc, { widthMm, heightMm, toolRadiusMm, direction, stepMm: step, flatRadiusMm });
  });
}

function round(direction: 1 | -1): Row {
  const summary = `Clear a pocket of diameter R2, ${sense(direction)}, at feed R0; R1 is the tool's corner radius`;
  return pocket(summary, (cnc, { toolRadiusMm, size, stepMm }) =>
    roundPocket(cnc, { radiusMm: size(2, "the diameter") / 2, toolRadiusMm, direction, stepMm: stepMm() }),
  );
}

function textOf({ modes }: Fadal): string {
  let text = modes.intent.text?.trimEnd() ?? "";
  if (text.endsWith(")") && text.split(")").length > text.split("(").length) text = text.slice(0, -1);
  if (text.length > 0 && text.length <= LONGEST_TEXT) return text;
  throw new ProgramError(`L9201 engraves from 1 to ${LONGEST_TEXT} characters. Put them last in the block, after "(".`);
}

/** Stands for the number in the stored program. It stays the same when other lines are edited. */
function serialRow({ modes, flow }: Fadal, text: string): number {
  const key = `${flow.frame.program.name}(${text})`;
  if (!modes.serialLines.includes(key + flow.line)) modes.serialLines = [...modes.serialLines, key + flow.line];
  return rowFor(key + modes.serialLines.filter((line) => line.startsWith(key)).indexOf(key + flow.line));
}

function* engraveText(cnc: Fadal, block: Block, diameterMm: number): Task {
  const { frame, unitMm, tables } = cnc;
  onlyWords(block, "L9201", "LRZF");
  const z = block.need(Z, "L9201 needs Z, the depth of the cut. Add it to this block.");
  const heightMm = needArgument(cnc, "L9201", 2, "the height of the letters") * unitMm;
  if (Math.max(Math.abs(z) * unitMm, heightMm) > LARGEST_ENGRAVING_MM)
    throw new ProgramError(
      `L9201 takes a depth and a height of up to ${cnc.showLength(LARGEST_ENGRAVING_MM)}. Check Z and R2.`,
    );
  const style = argument(cnc, 1) ?? 1;
  const step = argument(cnc, 4) ?? 1;
  if (![0, 1, 2, 3].includes(style)) throw new ProgramError("R1 is not a style of engraving. Give 0, 1, 2 or 3.");
  if (style >= 2 && !(Number.isInteger(step) && step >= 1 && step <= 9))
    throw new ProgramError("R4 is not a step for a serial number. Give a whole number from 1 to 9.");
  if (heightMm <= diameterMm)
    throw new ProgramError("the letters are no higher than the tool is wide. Raise R2, or check the tool's diameter.");
  if (block.has(F)) cnc.modes.feed = Math.max(block.values[F], 0) * unitMm;

  const written = textOf(cnc);
  const serial = style >= 2 ? serialRow(cnc, written) : undefined;
  const raised = serial === undefined ? 0 : (tables.get(SERIAL, serial) ?? 0);
  const text = serial === undefined ? written : nextSerial(written, raised);
  if (serial !== undefined) {
    cnc.store(tables, SERIAL, serial, raised + step);
    cnc.act({ type: "message", text: `Engraving ${text}` });
  }
  settle(cnc, 1 << Z);
  yield* engrave(cnc, {
    text,
    heightMm: heightMm - diameterMm,
    angleDegrees: argument(cnc, 3) ?? 0,
    depth: frame.toMachine(Z, z),
    clear: frame.toMachine(Z, argument(cnc, 0) ?? 0),
    stencil: style % 2 === 1,
    box: gothicWidth,
  });
}

/** NN stands for any count from 01 to 99. */
export const routineCodes: Rows = {
  L9101: row("routine", `${PROBE_FUNCTION_WORDS}R`, "Probe function R1", runProbeFunction),
  L9201: row("routine", "ZFR", "Engrave the block's comment", cutting(engraveText)),
  L93NN: row(
    "routine",
    "R",
    "Run the cycle at NN holes, R2 degrees apart, about a centre R0, R1 from here",
    boltCircle,
  ),
  L94NN: bore(1),
  L95NN: bore(-1),
  L9601: rectangle(1),
  L9701: rectangle(-1),
  L9801: round(1),
  L9901: round(-1),
};

export function findRoutine(number: number): Row | undefined {
  return routineCodes[`L${number}`] ?? (number % 100 > 0 ? routineCodes[`L${Math.floor(number / 100)}NN`] : undefined);
}
