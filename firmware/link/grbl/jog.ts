// $J=: a jog in G-code's words, which leaves the program's modes alone.
import type { Command } from "../../control/commands.ts";
import { AXIS_NAMES, MM_PER_INCH } from "../../machine/machine.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { ERROR, GrblError } from "./codes.ts";

const ROUNDING = 1e-6;

/** `words` has no blanks or comments. `from` is where the jogs before it end; `untrusted` axes have no soft limits. */
export function readJog(
  words: string,
  { modes, frame, machine }: Cnc,
  from: Float64Array,
  untrusted: number,
): { command: Command; to: Float64Array } {
  if (!/^([GNFXYZABC][+-]?(\d+\.?\d*|\.\d+))+$/.test(words))
    throw new GrblError(ERROR.jog, "A jog takes axis words, F, and G20, G21, G53, G90 or G91.");
  let { incremental } = modes;
  let inch = modes.units === "inch";
  let onMachine = false;
  const values: Record<string, number> = {};
  for (const word of words.split(/(?=[A-Z])/)) {
    const value = Number(word.slice(1));
    if (word[0] !== "G") values[word[0]] = value;
    else if (value === 20 || value === 21) inch = value === 20;
    else if (value === 90 || value === 91) incremental = value === 91;
    else if (value === 53) onMachine = true;
    else throw new GrblError(ERROR.jog, `A jog cannot use ${word}.`);
  }
  if (!(values.F > 0)) throw new GrblError(ERROR.feed, "A jog needs a feed. Give it with F.");

  const mmPerUnit = inch ? MM_PER_INCH : 1;
  const to = from.slice();
  const by: Record<string, number> = {};
  [...AXIS_NAMES].forEach((name, index) => {
    if (values[name] === undefined) return;
    const axis = machine.axes[index];
    if (!axis) throw new GrblError(ERROR.unsupported, `This machine has no ${name} axis.`);
    const start = onMachine ? 0 : incremental ? from[index] : frame.origin[index];
    to[index] = start + values[name] * (index < 3 ? mmPerUnit : 1);
    by[name] = to[index] - from[index];
    if (!(untrusted & (1 << index)) && (to[index] < axis.min - ROUNDING || to[index] > axis.max + ROUNDING))
      throw new GrblError(ERROR.travel, `This jog would pass the soft limit of ${name}.`);
  });
  return { command: { do: "jog", by, feed: Math.min(values.F * mmPerUnit, 1e6) }, to };
}
