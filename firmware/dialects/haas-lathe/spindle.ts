// The spindle's speed and the feed that follows it: S, G96, G97, G98 and G99.
import { setSpindle } from "../../machining/auxiliary.ts";
import type { CodeTable } from "../../machining/codes.ts";
import { feedAlong } from "../../machining/moves.ts";
import { feedCode, notNegative, plainCode } from "../../machining/rows.ts";
import type { SurfaceSpeed } from "../../machining/toolpath.ts";
import { rpmAt } from "../../machining/turning/surface.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { S, X } from "../../program/letters.ts";
import { numberOf } from "../haas/common/settings.ts";
import type { Lathe, LatheModes, Row } from "./modes.ts";

const MM_PER_FOOT = 304.8;
/** On the spindle's axis, when neither a cap nor a machine file sets a limit. */
const UNLIMITED_RPM = 10_000;
/** A larger F that is left over from G98 was never meant for one turn. */
const MOST_MM_PER_REV = 12.7;

export function capOf(cnc: Lathe): number {
  return (cnc.modes.capRpm ?? numberOf(cnc, 164)) || Infinity;
}

/** Brings the spindle into line with the modes. Under G96, a thread or a tap holds it `steady`. */
export function updateSpindle(cnc: Lathe, steady = cnc.modes.motion === 32 || cnc.modes.motion === 92): void {
  const { modes } = cnc;
  const { rpm, surface, variation } = modes;
  const capRpm = capOf(cnc);
  if (!modes.constantSurface) Object.assign(modes, { surface: undefined, rpm: Math.min(modes.speed, capRpm) });
  else if (!steady || surface) {
    const wanted = surfaceOf(cnc, capRpm);
    Object.assign(modes, { surface: steady ? undefined : wanted, rpm: rpmAt(wanted, cnc.position[X]) });
  }
  if (variation && variation.maxRpm !== capRpm) modes.variation = { ...variation, maxRpm: capRpm };
  const changed = modes.surface !== surface || modes.variation !== variation || (!surface && modes.rpm !== rpm);
  if (changed && modes.spindle !== "off") setSpindle(cnc, modes.spindle);
}

/** The record in force, if it is still true. */
function surfaceOf({ modes, frame, machine }: Lathe, capRpm: number): SurfaceSpeed {
  const { surface: old, surfaceMmPerMinute: mmPerMinute = 0 } = modes;
  const most = Math.min(capRpm, machine.spindle.maxRpm);
  const maxRpm = Number.isFinite(most) ? most : UNLIMITED_RPM;
  const axisX = frame.origin[X];
  const same = old?.mmPerMinute === mmPerMinute && old.axisX === axisX && old.maxRpm === maxRpm;
  return same ? old : { mmPerMinute, axisX, maxRpm };
}

/** Call before a feed that ends at the machine position `x`. */
export function readyToFeed(cnc: Lathe, x = cnc.position[X]): void {
  const { modes } = cnc;
  if (modes.constantSurface) updateSpindle(cnc);
  if (modes.surface) modes.rpm = rpmAt(modes.surface, x);
  if (modes.feedMode === "perRevolution" && modes.spindle === "off")
    throw new ProgramError("under G99 the feed follows the spindle, which is stopped. Give M3 or M4 first, or G98.");
  feedAlong(cnc, 0);
}

function setSpeed(cnc: Lathe, block: Block): void {
  const { modes } = cnc;
  const speed = notNegative(block, S, "a speed");
  if (!modes.constantSurface) modes.speed = speed;
  else modes.surfaceMmPerMinute = speed * (modes.units === "inch" ? MM_PER_FOOT : 1000);
  updateSpindle(cnc, false);
}

function speedMode(constantSurface: boolean, summary: string): Row {
  return plainCode("speedMode", summary, (cnc, block) => {
    const { modes } = cnc;
    if (modes.profile?.roughing) return;
    if (constantSurface && !block.has(S) && modes.surfaceMmPerMinute === undefined)
      throw new ProgramError("G96 has no surface speed. Give it with S.");
    if (modes.constantSurface) modes.speed = modes.rpm;
    modes.constantSurface = constantSurface;
    if (!block.has(S)) updateSpindle(cnc, false);
  });
}

function feedPerRevolution({ modes }: Lathe): void {
  if (modes.feedMode === "perMinute" && modes.feed > MOST_MM_PER_REV) modes.feed = 0;
  modes.feedMode = "perRevolution";
}

export const spindleCodes: CodeTable<LatheModes> = {
  G96: speedMode(true, "S is a surface speed: feet or metres a minute"),
  G97: speedMode(false, "S is in rpm"),
  G98: plainCode("feedMode", "Feed per minute", ({ modes }) => void (modes.feedMode = "perMinute")),
  G99: plainCode("feedMode", "Feed per revolution", feedPerRevolution),
  F: { ...feedCode, summary: "Feed rate, or a thread's lead" },
  S: { group: "speed", words: "S", summary: "Spindle speed or surface speed", run: setSpeed },
};
