// Judges a run by the motors' steps alone: distance from the programmed path, speed and acceleration.
import { MOTOR_COUNT, type Machine } from "../../firmware/machine/machine.ts";
import { ARC, PLANES, type Move } from "../../firmware/machining/toolpath.ts";
import type { VirtualMill } from "../../host/virtual/mill.ts";

export type Point = number[];

/** From now on, collects where each axis's motor is at every millisecond. */
export function record(mill: VirtualMill): Point[] {
  const scales = mill.machine.axes.map((axis) => axis?.stepsPerUnit ?? 1);
  const samples = [scales.map((scale, i) => mill.mechanics.steps(i) / scale)];
  mill.sample((_, steps) => {
    for (let at = 0; at < steps.length; at += MOTOR_COUNT)
      samples.push(scales.map((scale, i) => steps[at + i] / scale));
  });
  return samples;
}

/** The speed along the path over each 40 ms. */
export function pathSpeeds(samples: Point[]): number[] {
  const speeds = [];
  for (let i = 40; i < samples.length; i += 40)
    speeds.push(Math.hypot(...samples[i].map((at, k) => at - samples[i - 40][k])) / 0.04);
  return speeds;
}

/** The programmed path, with arcs as chords within 0.1 µm. */
export function polyline(start: ArrayLike<number>, moves: readonly Move[]): Point[] {
  const path = [Array.from(start)];
  for (const move of moves) {
    const from = path.at(-1)!;
    const to = Array.from(move.to);
    if (move.kind === ARC) {
      const [u, v] = PLANES[move.plane];
      const [r0, r1] = [from, to].map((p) => Math.hypot(p[u] - move.centerU, p[v] - move.centerV));
      const begin = Math.atan2(from[v] - move.centerV, from[u] - move.centerU);
      const chords = Math.ceil(Math.abs(move.sweep) * Math.sqrt(r0 / 0.0008));
      for (let i = 1; i < chords; i++) {
        const t = i / chords;
        const point = from.map((value, k) => value + (to[k] - value) * t);
        point[u] = move.centerU + (r0 + (r1 - r0) * t) * Math.cos(begin + move.sweep * t);
        point[v] = move.centerV + (r0 + (r1 - r0) * t) * Math.sin(begin + move.sweep * t);
        path.push(point);
      }
    }
    path.push(to);
  }
  return path;
}

function distanceToChord(p: Point, a: Point, b: Point) {
  let along = 0;
  let square = 0;
  for (let k = 0; k < p.length; k++) {
    along += (p[k] - a[k]) * (b[k] - a[k]);
    square += (b[k] - a[k]) ** 2;
  }
  const t = square ? Math.min(1, Math.max(0, along / square)) : 0;
  let away = 0;
  for (let k = 0; k < p.length; k++) away += (p[k] - a[k] - (b[k] - a[k]) * t) ** 2;
  return Math.sqrt(away);
}

/** The first of the points that, taken in order, is further than `allowed` from the rest of the path. */
export function stray(points: Point[], path: Point[], allowed: number) {
  let at = 0;
  return points.find((point) => {
    while (at < path.length && distanceToChord(point, path[at], path[at + 1] ?? path[at]) > allowed) at++;
    return at === path.length;
  });
}

/** Rounding to steps moves a point by at most this. */
export function rounding(machine: Machine) {
  return Math.hypot(...machine.axes.map((axis) => (axis ? 0.5 / axis.stepsPerUnit : 0)));
}

/** The highest speed, acceleration and jerk over 20 ms, as shares of each axis's limit, less what rounding to steps adds. */
export function peaks(samples: Point[], machine: Machine) {
  const window = 20;
  const dt = window / 1000;
  let speed = 0;
  let acceleration = 0;
  let jerk = 0;
  machine.axes.forEach((axis, k) => {
    if (!axis) return;
    const step = 1 / axis.stepsPerUnit;
    for (let i = 2 * window; i < samples.length; i++) {
      const a = samples[i - 2 * window][k];
      const b = samples[i - window][k];
      const c = samples[i][k];
      speed = Math.max(speed, (Math.abs(c - b) - step) / dt / axis.maxUnitsPerSecond);
      acceleration = Math.max(acceleration, (Math.abs(c - 2 * b + a) - 2 * step) / dt ** 2 / axis.unitsPerSecond2);
      if (i < 3 * window) continue;
      const third = c - 3 * b + 3 * a - samples[i - 3 * window][k];
      jerk = Math.max(jerk, (Math.abs(third) - 4 * step) / dt ** 3 / axis.unitsPerSecond3);
    }
  });
  return { speed, acceleration, jerk };
}

/** What is wrong with the speeds. The engine acts once in 0.32 ms, which may show as 3 % in a 20 ms window. */
export function limitFaults(samples: Point[], machine: Machine): string[] {
  const { speed, acceleration, jerk } = peaks(samples, machine);
  return [
    ...(speed > 1.002 ? [`speed ${speed} of the limit`] : []),
    ...(acceleration > 1.03 ? [`acceleration ${acceleration} of the limit`] : []),
    ...(jerk > 1.03 ? [`jerk ${jerk} of the limit`] : []),
  ];
}

/** What is wrong with a run along `path`; empty when nothing is. */
export function faults(samples: Point[], path: Point[], machine: Machine, toleranceMm = machine.toleranceMm): string[] {
  // A chord between two samples cuts a curve by up to a·(1 ms)²/8.
  const sampling = Math.hypot(...machine.axes.map((axis) => axis?.unitsPerSecond2 ?? 0)) / 8e6;
  const allowed = toleranceMm + rounding(machine) + sampling + 0.0002;
  const off = stray(samples, path, allowed);
  const missed = stray(path, samples, allowed);
  const end = path.at(-1)!;
  const short = machine.axes.some(
    (axis, k) => axis && Math.abs(samples.at(-1)![k] - end[k]) * axis.stepsPerUnit > 0.501,
  );
  return [
    ...(off ? [`left the path at ${off}`] : []),
    ...(missed ? [`never reached ${missed}`] : []),
    ...(short ? [`ended at ${samples.at(-1)}, not ${end}`] : []),
    ...limitFaults(samples, machine),
  ];
}
