// Compiles XS, the pulse engine and its virtual port into one WebAssembly module.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Tree } from "@yowasp/clang";
import { cached, hash, readSources, ROOT, type Sources } from "./cache.ts";
import { XS_INTEGRITY, xsSources } from "./xs-sources.ts";

export const PLATFORM = "firmware/native/virtual/platform.h";
/** For any compiler. */
export const XS_FLAGS = [
  ...["-O2", "-fno-strict-aliasing", "-isystem", "xs", "-I", "."],
  ...["-DmxRun=1", "-DmxParse=1", "-DINCLUDE_XSPLATFORM", `-DXSPLATFORM="${PLATFORM}"`],
];
const FLAGS = [
  ...XS_FLAGS,
  ...["-mllvm", "-wasm-enable-sjlj", "-DmxMetering=1"],
  // XS casts a double to an int to see whether it is one. Without this, 2^31 and above come out as 2^31 - 1.
  "-fno-strict-float-cast-overflow",
];
const OUR_FLAGS = [...FLAGS, "-I", "firmware/native", "-Wall", "-Wextra", "-Werror"];
// With the stack first, overflowing it traps and overwrites nothing.
const LINK_FLAGS = ["-mexec-model=reactor", "-lsetjmp", "-Wl,--stack-first,-z,stack-size=524288,--strip-all"];
const ENGINE_EXPORTS = ["pulse_configure", "pulse_push", "pulse_command", "pulse_status", "malloc"];

function toTree(sources: Sources): Tree {
  const tree: Tree = {};
  for (const [path, bytes] of Object.entries(sources)) {
    let folder = tree;
    for (const name of path.split("/").slice(0, -1)) folder = (folder[name] ??= {}) as Tree;
    folder[basename(path)] = bytes;
  }
  return tree;
}

async function run(tool: "clang" | "ar", args: string[], files: Tree): Promise<Tree> {
  const { commands, runLLVM } = await import("@yowasp/clang");
  // Loading the compiler ahead of the command is the one way to keep its progress off standard output.
  await runLLVM(null as never, {}, { fetchProgress: () => {} });
  const report = (bytes: Uint8Array | null): void => void (bytes && process.stderr.write(bytes.slice()));
  try {
    return (await commands[tool](args, files, { stdout: report, stderr: report })) as Tree;
  } catch (cause) {
    throw new Error(`The virtual mill's C did not build: ${tool} says why above.`, { cause: String(cause) });
  }
}

async function compileXs(platform: Sources): Promise<Uint8Array> {
  console.error("Compiling XS to WebAssembly. This takes about a minute, once.");
  const xs = await xsSources();
  const units = Object.keys(xs).filter((path) => path.endsWith(".c") && path !== "xs/xsSnapshot.c");
  const files = await run("clang", [...FLAGS, "-w", "-c", ...units], toTree({ ...xs, ...platform }));
  const objects = units.map((path) => basename(path).replace(/c$/, "o"));
  return (await run("ar", ["rcs", "xs.a", ...objects], files))["xs.a"] as Uint8Array;
}

/** The portable C and the virtual port, without the other ports. */
export function nativeSources(): Sources {
  const all = Object.entries(readSources("firmware/native"));
  return Object.fromEntries(all.filter(([path]) => /native\/(virtual\/)?[^/]+\.[ch]$/.test(path)));
}

/** Returns the module's path in the cache. */
export async function buildWasm(ours = nativeSources()): Promise<string> {
  const platform = { [PLATFORM]: ours[PLATFORM] };
  const compiler = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).devDependencies["@yowasp/clang"];
  const xsKey = hash(XS_INTEGRITY, compiler, ...FLAGS, platform);
  const units = Object.keys(ours).filter((path) => path.endsWith(".c"));
  const exported = ENGINE_EXPORTS.map((name) => `-Wl,--export=${name}`);
  const args = [...OUR_FLAGS, ...units, "xs.a", ...LINK_FLAGS, ...exported, "-o", "mill.wasm"];

  return cached(`mill-${hash(xsKey, ...args, ours)}.wasm`, async () => {
    const library = await cached(`xs-${xsKey}.a`, () => compileXs(platform));
    const files = toTree({ ...(await xsSources()), ...ours, "xs.a": readFileSync(library) });
    return (await run("clang", args, files))["mill.wasm"] as Uint8Array;
  });
}
