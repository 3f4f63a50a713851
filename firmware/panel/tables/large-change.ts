// The guard against a slipped digit in an offset.
import { layoutOf } from "../../machining/layout.ts";
import { showLength, unitName } from "../format.ts";
import type { Panel } from "../panel.ts";

/** Why to ask first, for a change that is over the limit. */
export function tooLarge({ cnc, units }: Panel, byMm: number): string | undefined {
  const limit = layoutOf(cnc).largeChangeMm(cnc);
  if (limit === 0 || Math.abs(byMm) <= limit + 1e-9) return undefined;
  const [by, most] = [Math.abs(byMm), limit].map((mm) => showLength(mm, units));
  return `That is a change of ${by}, which is more than ${most} ${unitName(units)}.`;
}
