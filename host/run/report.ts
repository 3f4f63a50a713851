// What `xsmill run` shows: progress while the mill works, and a summary at the end.
import type { Status } from "../../firmware/control/status.ts";
import { AXIS_NAMES, MM_PER_INCH, type Units } from "../../firmware/machine/machine.ts";
import { type Dialect, shownScale } from "../../firmware/machining/dialect.ts";
import type { VirtualMill } from "../virtual/mill.ts";

/** "1:05:09", or "5:09" under an hour. */
export function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (count: number): string => String(count).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes % 60)}`}:${two(whole % 60)}`;
}

function figure(name: string, value: number, units: Units): string {
  const text = units === "inch" && "XYZ".includes(name) ? (value / MM_PER_INCH).toFixed(4) : value.toFixed(3);
  return text.replace(/^-(?=[0.]+$)/, "");
}

export function place({ line, position }: Status, units: Units): string {
  const axes = Object.entries(position).map(([name, at]) => `${name}${figure(name, at, units)}`);
  return `line ${line}, ${axes.join(" ")}`;
}

/** On a terminal, one line that is written over. Elsewhere, a line for each tenth of the job. */
export class Progress {
  readonly #live = process.stderr.isTTY;
  #shownAtMs = -Infinity;
  #tenths = 0;

  constructor(
    private readonly totalSeconds: number,
    private readonly units: Units,
  ) {}

  /** `status` is asked for only when it will be shown. */
  update(seconds: number, status: () => Status): void {
    const share = Math.min(1, seconds / this.totalSeconds || 0);
    const tenths = Math.min(9, Math.floor(10 * share));
    if (this.#live ? performance.now() - this.#shownAtMs < 100 : tenths === this.#tenths) return;
    this.#shownAtMs = performance.now();
    this.#tenths = tenths;
    const left = clock(Math.max(0, this.totalSeconds - seconds));
    const text = `${String(Math.floor(100 * share)).padStart(3)}%  ${left} left  ${place(status(), this.units)}`;
    process.stderr.write(this.#live ? `\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${text}\n`);
  }

  /** Call before printing anything else. */
  clear(): void {
    if (this.#live) process.stderr.write("\r\x1b[K");
  }
}

export interface Summary {
  readonly engine: "xs";
  readonly seconds: number;
  readonly blocks: number;
  readonly underruns: number;
  /** Each motor's net steps, counted at its pins. */
  readonly steps: Record<string, number>;
  /** The least and the greatest machine position of each motor, in `units`. */
  readonly extents: Record<string, [number, number]>;
  readonly units: Units;
}

export function summarise(
  { machine, mechanics }: VirtualMill,
  status: Status,
  seconds: number,
  units: Units,
  dialect: Dialect,
): Summary {
  const byAxis = <T>(value: (axis: number, name: string) => T): Record<string, T> =>
    Object.fromEntries(
      [...AXIS_NAMES].flatMap((name, axis) => (machine.axes[axis] ? [[name, value(axis, name)]] : [])),
    );
  const extents = byAxis((axis, name) => {
    const [low, high] = mechanics
      .extent(axis)
      .map((steps) =>
        Number(figure(name, mechanics.carriages[axis]!.positionAt(steps) * shownScale(dialect, axis), units)),
      );
    return [low, high] as [number, number];
  });
  const { blocks, underruns } = status;
  return { engine: "xs", seconds, blocks, underruns, steps: byAxis((axis) => mechanics.steps(axis)), extents, units };
}

export function describeSummary({ seconds, blocks, underruns, extents, units }: Summary): string {
  const rows = Object.entries(extents).map(([name, [low, high]]) => {
    const unit = !"XYZ".includes(name) ? "degrees" : units === "inch" ? "in" : "mm";
    return `${name} ${low} to ${high} ${unit}`;
  });
  return [
    `Machine time  ${clock(seconds)} (${seconds.toFixed(1)} s) for ${blocks} ${blocks === 1 ? "block" : "blocks"}`,
    `Extents       ${rows.join(", ")}`,
    ...(underruns ? [`Underruns     ${underruns}: the tool had to slow down while it waited for the program`] : []),
  ].join("\n");
}
