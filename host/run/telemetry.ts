// Speed, acceleration and distance from the path, from the motors' steps, in constant memory however long the run.
import { AXIS_NAMES, MOTOR_COUNT, type Units } from "../../firmware/machine/machine.ts";
import { mmPer } from "../../firmware/machining/tables.ts";
import { startOf, type Job } from "../../firmware/trace/offline.ts";
import type { Panel, Range } from "../plot/chart.ts";
import { Deviation } from "./deviation.ts";

/** Speeds are taken over this many milliseconds, so that one step is no spike. */
const WINDOW_MS = 20;
const MOST_COLUMNS = 1600;
/** Wide enough for a program's own tolerance. */
const FOLLOWING_MM = 0.25;

export class Telemetry {
  readonly #start: Float64Array;
  readonly #axes: number[];
  readonly #deviation: Deviation;
  /** The last positions, oldest first. */
  readonly #recent: number[][];
  /** Speed, distance, and then each axis's acceleration. */
  #series: Range[][];
  #msPerColumn = 1;
  #ms = 0;

  constructor(private readonly job: Job) {
    this.#start = startOf(job);
    this.#axes = job.machine.axes.flatMap((axis, i) => (axis ? [i] : []));
    this.#deviation = new Deviation(job, Math.max(FOLLOWING_MM, 2 * job.machine.toleranceMm));
    this.#recent = Array.from({ length: 2 * WINDOW_MS }, () => Array.from(this.#start));
    this.#series = Array.from({ length: 2 + this.#axes.length }, () => []);
  }

  get secondsPerColumn(): number {
    return this.#msPerColumn / 1000;
  }

  add(steps: Int32Array): void {
    const { axes } = this.job.machine;
    const window = WINDOW_MS / 1000;
    for (let row = 0; row < steps.length; row += MOTOR_COUNT) {
      const now = axes.map((axis, i) => this.#start[i] + (axis ? steps[row + i] / axis.stepsPerUnit : 0));
      const [before, between] = [this.#recent[0], this.#recent[WINDOW_MS]];
      this.#recent.shift();
      this.#recent.push(now);
      const speed = Math.hypot(now[0] - between[0], now[1] - between[1], now[2] - between[2]) / window;
      const strains = this.#axes.map(
        (i) => Math.abs(now[i] - 2 * between[i] + before[i]) / window ** 2 / axes[i]!.unitsPerSecond2,
      );
      this.#note([speed, this.#deviation.at(now), ...strains]);
    }
  }

  panels(units: Units): Panel[] {
    const [speed, distance, ...strains] = this.#series;
    const perMm = 1 / mmPer(units);
    const unit = units === "inch" ? "in" : "mm";
    const scaled = (columns: Range[], factor: number): Range[] =>
      columns.map(([low, high]) => [low * factor, high * factor]);
    return [
      { title: `Speed, ${unit}/min`, series: [{ name: "", columns: scaled(speed, 60 * perMm) }] },
      {
        title: "Acceleration, % of each axis's limit",
        series: strains.map((columns, i) => ({ name: AXIS_NAMES[this.#axes[i]], columns: scaled(columns, 100) })),
        limit: 100,
      },
      {
        title: `Distance from the path, ${unit}, rounding to steps included`,
        series: [{ name: "", columns: scaled(distance, perMm) }],
        limit: this.job.machine.toleranceMm * perMm,
      },
    ];
  }

  #note(values: number[]): void {
    if (this.#ms === MOST_COLUMNS * this.#msPerColumn) {
      const halved = (columns: Range[]): Range[] =>
        columns.flatMap((range, i) => (i % 2 ? [] : [spanning(range, columns[i + 1])]));
      this.#series = this.#series.map(halved);
      this.#msPerColumn *= 2;
    }
    const column = Math.floor(this.#ms++ / this.#msPerColumn);
    values.forEach((value, i) => (this.#series[i][column] = spanning([value, value], this.#series[i][column])));
  }
}

function spanning(a: Range, b = a): Range {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}
