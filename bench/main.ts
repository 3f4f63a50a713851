// npm run bench [-- --json]: measures the firmware, and fails when a figure passes its budget. docs/performance.md has the method.
import { readFileSync } from "node:fs";
import { LOW_WATER_SECONDS } from "../firmware/motion/engine.ts";
import { loadMachine } from "../host/files/machine.ts";
import { INSTRUCTIONS_PER_SECOND } from "../host/virtual/processor.ts";
import build from "../scripts/build.ts";
import { workingHeapBytes } from "./heap.ts";
import { runOnMill, traceSpeedup } from "./host.ts";
import { arcs, chords, compensated, FOUR_AXES, fourAxes, MACHINE, macroLoop } from "./programs.ts";
import { buildRv32, count, missingPackages } from "./rv32.ts";

const missing = missingPackages();
if (missing) {
  console.error(
    `The benchmark counts instructions under QEMU. Install Debian's packages:\n  apt-get install ${missing}`,
  );
  process.exit(2);
}
await build();
const elf = await buildRv32();

/** Counts a program's instructions, and compares them with what the virtual mill charges for it. */
async function measure(
  program: (blocks: number) => string,
  blocks: number,
  machine: object = MACHINE,
): Promise<Measured> {
  const counting = count(elf, machine, program(blocks));
  const { instructions, underruns } = runOnMill(machine, program(blocks));
  const counts = await counting;
  return { ...counts, perBlock: Math.round(counts.script / blocks), meter: instructions / counts.script, underruns };
}
type Measured = Awaited<ReturnType<typeof count>> & { perBlock: number; meter: number; underruns: number };

const dialects = ["grbl", "haas", "fadal1"];
const plain: Measured[] = [];
for (const dialect of dialects) plain.push(await measure(chords, 20_000, { ...MACHINE, dialect }));
const [compensation, arc, macro] = [
  await measure(compensated, 2000),
  await measure(arcs, 1000),
  await measure(macroLoop, 2000),
];
const ticks = await measure(fourAxes, 400, FOUR_AXES);
const all = [...plain, compensation, arc, macro, ticks];
const ms = (instructions: number): number => Number(((1000 * instructions) / INSTRUCTIONS_PER_SECOND).toFixed(1));
const percent = (ratio: number): number => Math.round(100 * ratio);

const figures = {
  instructionsPerBlock: Math.max(...plain.map(({ perBlock }) => perBlock)),
  instructionsPerTick: Math.round(ticks.meanTick),
  workingHeapBytes: workingHeapBytes(),
  traceSpeedup: Number(traceSpeedup(chords(100_000)).toFixed(1)),
  instructionsPerBlockByDialect: Object.fromEntries(dialects.map((name, i) => [name, plain[i].perBlock])),
  instructionsPerCompensatedBlock: compensation.perBlock,
  instructionsPerArc: arc.perBlock,
  instructionsPerMacroBlock: macro.perBlock,
  instructionsInWorstTick: Math.max(...all.map(({ worstTick }) => worstTick)),
  longestCollectionMs: ms(Math.max(...all.map(({ collection }) => collection))),
  ringMs: 1000 * LOW_WATER_SECONDS,
  underruns: all.reduce((sum, { underruns }) => sum + underruns, 0),
  meterPercentOfCount: all.map(({ meter }) => percent(meter)),
  timesRealTime: Math.round(
    runOnMill(loadMachine().data, readFileSync("examples/dish.nc", "utf8").replace(/M0?6/g, "")).timesRealTime,
  ),
};

if (process.argv.includes("--json")) console.log(JSON.stringify(figures));
else for (const [name, value] of Object.entries(figures)) console.log(name.padEnd(34), JSON.stringify(value));

// The speed-up is a ratio of times, which a busy computer can spoil, so only counts fail the run.
const broken = [
  figures.instructionsPerBlock > 150_000 && "instructionsPerBlock is over 150,000",
  figures.instructionsPerTick > 200 && "instructionsPerTick is over 200",
  figures.workingHeapBytes > 131_072 && "workingHeapBytes is over 131,072",
  figures.underruns > 0 && "the ring ran dry",
  figures.meterPercentOfCount.some((share) => share < 85 || share > 120) &&
    "the virtual mill's meter is off; refit host/virtual/processor.ts",
].filter(Boolean);
for (const message of broken) console.error(message);
process.exitCode = broken.length > 0 ? 1 : 0;
