// Brings dist/ up to date with the sources. It is quick when nothing changed, so the tests begin with it too.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { rollup, type OutputOptions, type RollupOptions } from "rollup";
import { hash, readSources, ROOT, writeWhole } from "./cache.ts";
import { glyphsInC, glyphTable } from "./glyphs.ts";
import { buildWasm } from "./wasm.ts";

const DIST = join(ROOT, "dist");
const STAMP = ".inputs";

async function bundles(): Promise<Map<string, string | Uint8Array>> {
  const configs: RollupOptions[] = (await import(pathToFileURL(join(ROOT, "rollup.config.js")).href)).default;
  const files = new Map<string, string | Uint8Array>();
  for (const config of configs) {
    const bundle = await rollup(config);
    for (const file of (await bundle.generate(config.output as OutputOptions)).output)
      files.set(file.fileName, file.type === "chunk" ? file.code : file.source);
    await bundle.close();
  }
  return files;
}

/** The stamp holds the hash of the last build's inputs, and then the names of its outputs. */
function isCurrent(inputs: string): boolean {
  if (!existsSync(join(DIST, STAMP))) return false;
  const [builtFrom, ...names] = readFileSync(join(DIST, STAMP), "utf8").split("\n");
  return builtFrom === inputs && names.every((name) => existsSync(join(DIST, name)));
}

export default async function build(): Promise<void> {
  const settings = ["rollup.config.js", "package.json", "package-lock.json", "tsconfig.json"].map((name) =>
    join(ROOT, name),
  );
  const sources = ["firmware", "host", "machines", "scripts"].map(readSources);
  const inputs = hash(...sources, ...settings.map((path) => readFileSync(path, "utf8")));
  if (isCurrent(inputs)) return;

  const files = await bundles();
  files.set("mill.wasm", readFileSync(await buildWasm()));
  const glyphs = await glyphTable();
  files.set("glyphs.bin", glyphs).set("glyphs.c", glyphsInC(glyphs));
  files.set(STAMP, [inputs, ...files.keys()].join("\n"));
  for (const [name, content] of files) writeWhole(join(DIST, name), content, name === "xsmill.js" ? 0o755 : 0o644);
  for (const name of readdirSync(DIST))
    if (name.endsWith(".js") && !files.has(name)) rmSync(join(DIST, name), { force: true });
}
