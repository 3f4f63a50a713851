// Usage, after a build: npx tsx bench/scaling.ts [BLOCKS]
// How check, trace and convert grow with a file ten times as long: processor time and peak memory, as ratios in one run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";

const XSMILL = fileURLToPath(new URL("../dist/xsmill.js", import.meta.url));
const BLOCKS = Number(process.argv[2] ?? 200_000);
const MOST = { time: 12, memory: 1.25 };
const PASS_BLOCKS = 100;
/** The reader stalls once, so that a command which did not wait for it would show in its memory. */
const STALL_MS = 2000;
const REPORTER = `process.on("exit", () => process.stderr.write("\\n" + JSON.stringify(process.resourceUsage())));`;

/** Passes of short lines, with an arc, a hole, rapids and a comment in each, and now and then a tool. */
function writeProgram(file: string, blocks: number): void {
  writeFileSync(file, "G21 G90 G17\n");
  for (let pass = 0; pass < blocks / PASS_BLOCKS; pass++) {
    const y = (pass % 400) * 0.25;
    const tool = 1 + ((pass / 50) % 9);
    const lines = pass % 50 === 0 ? [`T${tool} M6`, "S9000 M3", `G43 H${tool}`] : [];
    lines.push(`(pass ${pass})`, "G0 Z2", `X0 Y${y}`, "G1 Z-1 F2400");
    for (let x = 1; x < PASS_BLOCKS - 7; x++) lines.push(`X${x / 2} Z${(Math.sin(x / 9 + pass) - 2).toFixed(3)}`);
    lines.push("G91 G2 X2 I1", "G90 G0 Z2", "G81 X60 Z-2 R1", "G80");
    appendFileSync(file, `${lines.join("\n")}\n`);
  }
  appendFileSync(file, "M30\n");
}

async function measure(reporter: string, ...args: string[]): Promise<{ time: number; memory: number }> {
  const child = spawn(process.execPath, ["--import", pathToFileURL(reporter).href, XSMILL, ...args]);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdout.once("readable", () => void setTimeout(STALL_MS).then(() => child.stdout.resume()));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`xsmill ${args[0]} failed: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.slice(stderr.lastIndexOf("\n")));
  return { time: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024 };
}

const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
try {
  const [reporter, short, long] = ["reporter.mjs", "short.nc", "long.nc"].map((name) => join(folder, name));
  writeFileSync(reporter, REPORTER);
  writeProgram(short, BLOCKS);
  writeProgram(long, 10 * BLOCKS);
  console.log(`${10 * BLOCKS} blocks over ${BLOCKS}`);
  for (const command of ["check", "trace", "convert"]) {
    const [a, b] = [await measure(reporter, command, short), await measure(reporter, command, long)];
    const [time, memory] = [b.time / a.time, b.memory / a.memory];
    console.log(
      `${command.padEnd(8)} time ${time.toFixed(1)} (${b.time.toFixed(1)} s over ${a.time.toFixed(1)}), ` +
        `memory ${memory.toFixed(2)} (${b.memory.toFixed(0)} MB over ${a.memory.toFixed(0)})`,
    );
    if (time > MOST.time || memory > MOST.memory) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
