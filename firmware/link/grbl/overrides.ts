// The real-time bytes from 0x90 to 0xA1: overrides, the spindle during a hold, and coolant.
import type { Command } from "../../control/commands.ts";
import type { Status } from "../../control/status.ts";

const [FEED, RAPID, SPINDLE, SPINDLE_STOP, FLOOD, MIST] = [0x90, 0x95, 0x99, 0x9e, 0xa0, 0xa1];
/** After the byte that restores 100 %. */
const STEPS_PERCENT = [10, -10, 1, -1];
const RAPID_SHARES = [1, 0.5, 0.25];

function stepped(share: number, index: number): number {
  return index === 0 ? 1 : Math.max(10, Math.min(200, Math.round(100 * share) + STEPS_PERCENT[index - 1])) / 100;
}

export function overrideCommand(byte: number, { overrides, state, flood, mist }: Status): Command | undefined {
  if (byte < RAPID) return { do: "override", feed: stepped(overrides.feed, byte - FEED) };
  if (byte < SPINDLE) return { do: "override", rapid: RAPID_SHARES[byte - RAPID] };
  if (byte < SPINDLE_STOP) return { do: "override", spindle: stepped(overrides.spindle, byte - SPINDLE) };
  if (byte === SPINDLE_STOP && state === "held") return { do: "spindle", direction: "off" };
  if (byte === FLOOD || byte === MIST)
    return { do: "coolant", flood: flood !== (byte === FLOOD), mist: mist !== (byte === MIST) };
  return undefined;
}
