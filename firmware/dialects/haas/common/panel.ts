// What settings and variables do to the operator's controls.
import type { Task } from "../../../machining/codes.ts";
import type { Dialect, PanelRules } from "../../../machining/dialect.ts";
import { boardOutput, FIRST_RELAY, RELAYS } from "./machine.ts";
import type { Haas } from "./modes.ts";
import { SCRATCH } from "./runs.ts";
import { isOn } from "./settings.ts";

/** The bits of #3004. */
const [NO_FEED_HOLD, NO_FEED_OVERRIDE, NO_EXACT_STOP] = [1, 2, 4];
/** #3003 and #3004 at 0. */
export const UNLOCKED = { lockBits: 0, overrides: true, heedsExactStop: true, heedsSingleBlock: true };

export function panelRules(cnc: Haas): PanelRules {
  const lock = (setting: number): string | undefined => (isOn(cnc, setting) ? `setting ${setting}` : undefined);
  return {
    mostRapid: isOn(cnc, 10) ? 0.5 : 1,
    locks: {
      dryRun: lock(16),
      optionalStop: lock(17),
      blockSkip: lock(18),
      programs: lock(8),
      offsets: lock(119),
      variables: lock(120),
    },
  };
}

export function* clearOverridesIf(cnc: Haas, setting: number): Task {
  if (isOn(cnc, setting)) yield { type: "clearOverrides", line: cnc.flow.line };
}

/** An output that no program has used as a relay may belong to other equipment, such as a clamp, so it stays. */
export function operatorReset(cnc: Haas): ReturnType<NonNullable<Dialect["operatorReset"]>> {
  const relays = Array.from({ length: RELAYS }, (_, index) => FIRST_RELAY + index);
  const used = relays.filter((relay) => cnc.volatile.get(SCRATCH, relay) !== undefined);
  for (const relay of used) cnc.volatile.set(SCRATCH, relay, 0);
  return { clearsOverrides: isOn(cnc, 88), outputsOff: used.map(boardOutput) };
}

/** #3003. The tool catches up first, since the switch acts on moves that were read long before. */
export function* suppressSingleBlock(cnc: Haas, value: number): Task {
  const heeds = (Math.round(value) & 1) === 0;
  if (heeds === cnc.modes.heedsSingleBlock) return;
  yield { type: "panel", line: cnc.flow.line, item: "singleBlock" };
  cnc.modes.heedsSingleBlock = heeds;
}

/** #3004. */
export function setLockBits(cnc: Haas, value: number): void {
  const { modes } = cnc;
  const bits = (modes.lockBits = Math.round(value));
  modes.overrides = !(bits & NO_FEED_OVERRIDE);
  modes.heedsExactStop = !(bits & NO_EXACT_STOP);
  if (!(bits & NO_FEED_HOLD) || cnc.warned.has("#3004")) return;
  cnc.assign(cnc.warned, "#3004", 1);
  cnc.act({ type: "warning", text: "#3004 cannot disable Feed Hold here, so a hold still stops these moves." });
}
