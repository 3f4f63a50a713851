// What the set-up sheet lists of a run: the tools in order, and the work offsets. Lengths are in millimetres.
import type { Cnc } from "../../firmware/machining/cnc.ts";
import { ARC, type Move } from "../../firmware/machining/toolpath.ts";
import { visitBulges } from "../../firmware/motion/travel.ts";
import { Extents } from "../plot/extents.ts";

/** After so many changes, a tool that comes back is added to its earlier row. */
const MOST_ROWS = 200;
const WORK_CODE = /^(G5[2-9](\.\d)?|G154( P\d+)?|E\d+)$/;

export interface ToolUse {
  /** 0 for whichever is in the spindle. */
  tool: number;
  readonly program: string;
  readonly line: number;
  /** As `Dialect.lengthRow` gave it at the first cut. */
  lengthRow?: number;
  /** The lowest Z of a cut, as programmed; Infinity without one. */
  deepestMm: number;
}

export interface WorkUse {
  readonly name: string;
  readonly zero: Float64Array;
  /** The box of its cuts, as programmed. */
  readonly min: number[];
  readonly max: number[];
}

/** The active work offset, as the dialect writes it. */
export function workName(cnc: Cnc): string {
  const { work } = cnc.modes;
  // G110 is row 7. Its neighbours mean other things on a lathe.
  const isName = (code: string): boolean => WORK_CODE.test(code) || (work > 6 && code === `G${103 + work}`);
  return cnc.dialect.activeCodes(cnc).find(isName) ?? `offset ${work}`;
}

export class Sheet {
  readonly extents = new Extents();
  /** By row, in order of first use. */
  readonly works = new Map<number, WorkUse>();
  /** The first is the tool that the program starts with, which many programs never use. */
  readonly tools: ToolUse[];
  current: ToolUse;

  constructor(
    private readonly cnc: Cnc,
    program: string,
  ) {
    this.tools = [(this.current = { tool: 0, program, line: 1, deepestMm: Infinity })];
  }

  toolChanged(tool: number, program: string, line: number): void {
    const again = this.tools.length > MOST_ROWS && this.tools.findLast((use) => use.tool === tool);
    this.current = again || { tool, program, line, deepestMm: Infinity };
    if (!again) this.tools.push(this.current);
  }

  /** A move over the work, which needs its offset to be set. */
  traverse(): WorkUse {
    const { cnc } = this;
    let work = this.works.get(cnc.modes.work);
    if (work) return work;
    const [min, max] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
    this.works.set(cnc.modes.work, (work = { name: workName(cnc), zero: cnc.frame.work.slice(), min, max }));
    return work;
  }

  cut(from: Float64Array, move: Move, lengthRow: number | undefined): void {
    const { current } = this;
    const { min, max } = this.traverse();
    const { origin } = this.cnc.frame;
    const reach = (axis: number, position: number): void => {
      const at = position - origin[axis];
      if (at < min[axis]) min[axis] = at;
      if (at > max[axis]) max[axis] = at;
      if (axis === 2 && at < current.deepestMm) current.deepestMm = at;
    };
    if (current.deepestMm === Infinity) {
      current.lengthRow = lengthRow;
      // CAM for a machine without a changer names its tool, and gives no M6.
      if (current === this.tools[0]) current.tool = this.cnc.modes.nextTool;
    }
    for (let axis = 0; axis < 3; axis++) {
      reach(axis, from[axis]);
      reach(axis, move.to[axis]);
    }
    if (move.kind === ARC) visitBulges(from, move, reach);
  }
}
