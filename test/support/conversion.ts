// Judges a converted program: the same cuts as its original, by Grbl's rules, and accepted by LinuxCNC's interpreter.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ARC, PLANES, RAPID } from "../../firmware/machining/toolpath.ts";
import { borrowed } from "../../firmware/program/source.ts";
import { OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { convert } from "../../host/convert/convert.ts";
import { jobOf } from "./path.ts";

const SAME_MM = 0.001;
/** An arc whose end was off its circle is fitted anew, and may leave the original by as much. */
const ON_ARC_MM = 0.08;
/** From Grbl 1.1's gcode.c. M7 is a build option, which the converter warns of. */
const GRBL_CODES = new Set(
  "G0 G1 G2 G3 G4 G10 G17 G18 G19 G20 G21 G40 G43.1 G49 G53 G54 G55 G56 G57 G58 G59 G61 G90 G91 G91.1 G94 M0 M1 M2 M3 M4 M5 M7 M8 M9".split(
    " ",
  ),
);

export const hasRs274 = !spawnSync("rs274", ["-h"], { input: "" }).error;

export function converted(job, options = {}) {
  let text = "";
  const draft = { write: (more) => (text += more), clear: () => (text = "") };
  const warnings = convert(job, draft, options);
  return { text, warnings };
}

/** The feed moves that have a length, each with its start. A refusal is thrown. */
export function cutsOf(job) {
  const cuts = [];
  let from = startOf(job);
  const move = (sent) => {
    const to = sent.to.slice();
    if (sent.kind === ARC || (sent.kind !== RAPID && apart(from, to) > 1e-7)) cuts.push({ ...sent, from, to });
    from = to;
  };
  const run = new OfflineRun({ ...job, source: borrowed(job.source) }, { move, act() {} });
  while (run.run(1000));
  return cuts;
}

function apart(a, b) {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

function pointOn({ kind, from, to, plane, centerU, centerV, sweep }, share) {
  const point = from.map((value, axis) => value + (to[axis] - value) * share);
  if (kind !== ARC) return point;
  const [u, v] = PLANES[plane];
  const [first, last] = [from, to].map((end) => Math.hypot(end[u] - centerU, end[v] - centerV));
  const angle = Math.atan2(from[v] - centerV, from[u] - centerU) + sweep * share;
  point[u] = centerU + (first + (last - first) * share) * Math.cos(angle);
  point[v] = centerV + (first + (last - first) * share) * Math.sin(angle);
  return point;
}

/** The converted text as a job with the original's offsets, tools and start. */
export function asGrbl({ setup, machine }, text) {
  const { work, tools, start } = setup;
  return jobOf({ dialect: "grbl", units: setup.units ?? machine.units, work, tools, start }, text);
}

/** The first difference between the cuts of the two, if there is one. An arc may have been divided. */
export function cutDifference(job, text) {
  const made = cutsOf(asGrbl(job, text));
  let next = 0;
  for (const cut of cutsOf(job)) {
    const fits = (count) => {
      const pieces = made.slice(next, next + count);
      if (pieces.length < count || apart(pieces[0].from, cut.from) > SAME_MM) return false;
      const near = cut.kind === ARC ? ON_ARC_MM : SAME_MM;
      const follows = (piece, index) =>
        [0.25, 0.5, 1].every((share) => apart(pointOn(piece, share), pointOn(cut, (index + share) / count)) < near) &&
        Math.abs(piece.feed / cut.feed - 1) < 1e-3;
      return apart(pieces.at(-1).to, cut.to) < SAME_MM && pieces.every(follows);
    };
    const count = [1, ...(cut.kind === ARC ? [Math.ceil(Math.abs(cut.sweep) / Math.PI - 1e-6)] : [])].find(fits);
    // A cut that is shorter than the last digit has no words of its own.
    if (!count && apart(cut.from, pointOn(cut, 0.5)) > SAME_MM / 2)
      return `the cut of line ${cut.line} to ${cut.to} is not line ${made[next]?.line}, to ${made[next]?.to}`;
    next += count ?? 0;
  }
  const extra = made.slice(next).find((cut) => cut.kind === ARC || apart(cut.from, cut.to) > SAME_MM);
  return extra && `line ${extra.line} is a cut too many`;
}

/** The first thing that Grbl would refuse or misread, if there is one. Rotary axes are let through. */
export function grblObjection(job, text) {
  for (const line of text.trimEnd().split("\n")) {
    if (line.length > 79 || /[^ -}]|[!?]/.test(line)) return `too long, or has a real-time command: ${line}`;
    if (/^\([^()]*\)$/.test(line)) continue;
    const words = line.match(/[A-Z]-?\d+(\.\d+)?/g) ?? [];
    if (words.join("") !== line.replaceAll(" ", "")) return `not plain words: ${line}`;
    if (words.some((word) => (/^[GM]/.test(word) ? !GRBL_CODES.has(word) : !/^[XYZABCIJKFSPL]/.test(word))))
      return `a word that Grbl lacks: ${line}`;
  }
  for (const { kind, from, to, plane, centerU, centerV, line } of cutsOf(asGrbl(job, text))) {
    if (kind !== ARC) continue;
    const [u, v] = PLANES[plane];
    const [first, last] = [from, to].map((end) => Math.hypot(end[u] - centerU, end[v] - centerV));
    const off = Math.abs(last - first);
    if (off > 0.005 && (off > 0.5 || off > 0.001 * first)) return `the arc of line ${line} is ${off} mm off its circle`;
  }
  return undefined;
}

/** What rs274, from Debian's linuxcnc-uspace, says if it refuses the text. */
export function linuxcncObjection(text) {
  const cwd = mkdtempSync(join(tmpdir(), "xsmill-"));
  try {
    writeFileSync(join(cwd, "tools.tbl"), Array.from({ length: 99 }, (_, i) => `T${i + 1} P${i + 1} Z0 D0\n`).join(""));
    writeFileSync(join(cwd, "part.ngc"), text);
    const args = ["-t", "tools.tbl", "-g", "part.ngc", "canon.txt"];
    const { error, status, stderr } = spawnSync("rs274", args, {
      cwd,
      encoding: "latin1",
      env: { ...process.env, HOME: cwd },
    });
    if (error) throw new Error("rs274 is missing: apt-get install linuxcnc-uspace");
    return status === 0 ? undefined : `rs274 refuses it: ${stderr.trim().replaceAll("\n", " ")}`;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
