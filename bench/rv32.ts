// Builds XS, the pulse engine and rv32/main.c for a 32-bit RISC-V without floating point, and runs them under QEMU.
import { execFile, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { built } from "../host/virtual/wasm.ts";
import { cached, hash, readSources, ROOT, writeWhole, type Sources } from "../scripts/cache.ts";
import { nativeSources, PLATFORM, XS_FLAGS } from "../scripts/wasm.ts";
import { XS_INTEGRITY, xsSources } from "../scripts/xs-sources.ts";

const GCC = "riscv64-unknown-elf-gcc";
const QEMU = "qemu-system-riscv32";
const PACKAGES = "gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc";
const FLAGS = [...XS_FLAGS, "-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs", "-ffunction-sections"];
const MEMORY = {
  __flash: 0x80000000,
  __flash_size: 0x400000,
  __ram: 0x80400000,
  __ram_size: 0x6000000,
  __stack_size: 0x100000,
};

export interface Counts {
  /** Instructions of script, collections included, from the job's start to its end. */
  readonly script: number;
  readonly seconds: number;
  readonly meanTick: number;
  readonly worstTick: number;
  readonly collection: number;
}

const run = promisify(execFile);

export function missingPackages(): string | undefined {
  const works = (command: string, ...args: string[]): boolean => spawnSync(command, args, { input: "" }).status === 0;
  return works(GCC, "--specs=picolibc.specs", "-E", "-") && works(QEMU, "--version") ? undefined : PACKAGES;
}

async function inFolder<T>(files: Record<string, Uint8Array | string>, work: (cwd: string) => Promise<T>): Promise<T> {
  const cwd = mkdtempSync(join(tmpdir(), "xsmill-bench-"));
  try {
    for (const [path, content] of Object.entries(files)) writeWhole(join(cwd, path), content);
    return await work(cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function compile(files: Sources, args: string[], output: string): Promise<Uint8Array> {
  const units = Object.keys(files).filter((path) => path.endsWith(".c"));
  return xsSources().then((xs) =>
    inFolder({ ...xs, ...files }, async (cwd) => {
      await run(GCC, [...FLAGS, ...units, ...args, "-o", output], { cwd });
      return readFileSync(join(cwd, output));
    }),
  );
}

/** Returns the program's path in the cache. */
export async function buildRv32(): Promise<string> {
  const ours = { ...nativeSources(), ...readSources("bench/rv32") };
  const platform = { [PLATFORM]: ours[PLATFORM] };
  const xsKey = hash(XS_INTEGRITY, (await run(GCC, ["--version"])).stdout, ...FLAGS, platform);
  const library = await cached(`xs-rv32-${xsKey}.o`, async () => {
    console.error("Compiling XS for RISC-V. This takes about two minutes, once.");
    const units = Object.entries(await xsSources()).filter(([path]) => path !== "xs/xsSnapshot.c");
    return compile(
      { ...Object.fromEntries(units), ...platform },
      ["-w", "-r", "-nostdlib", "-Wl,--no-gc-sections", "-T/dev/null"],
      "xs.o",
    );
  });
  const { heap, chunk } = JSON.parse(readFileSync(join(ROOT, "manifest.json"), "utf8")).creation;
  const args = [
    ...[`-DFIRST_SLOTS=${heap.initial}`, `-DFIRST_CHUNK_BYTES=${chunk.initial}`],
    ...["-Wall", "-Wextra", "-Werror", "-I", "firmware/native", "-I", "firmware/native/virtual"],
    ...[library, "-lm", "--oslib=semihost", "--crt0=semihost"],
    // Only Atomics, which the firmware never uses, calls what this C library lacks.
    "-Wl,--unresolved-symbols=ignore-all",
    ...Object.entries(MEMORY).map(([name, value]) => `-Wl,--defsym=${name}=${value}`),
  ];
  delete ours["firmware/native/virtual/port.c"];
  return cached(`bench-${hash(...args, ours)}.elf`, () => compile(ours, args, "bench.elf"));
}

export function count(elf: string, machine: unknown, program: string): Promise<Counts> {
  const files = {
    "machine.json": JSON.stringify(machine),
    "part.nc": program,
    "requests.txt": '{"do":"trust"}\n{"do":"run","program":"part.nc"}\n',
    "boot.js": readFileSync(built("virtual-boot.js")),
    "firmware.js": readFileSync(built("firmware.js")),
  };
  const args =
    "-M virt -bios none -nic none -semihosting -icount shift=0 -display none -serial none -monitor none".split(" ");
  return inFolder(files, async (cwd) => {
    const { stdout, stderr } = await run(QEMU, [...args, "-kernel", elf], { cwd, timeout: 600_000 });
    return JSON.parse(stdout + stderr) as Counts;
  });
}
