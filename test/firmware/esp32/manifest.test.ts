import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { readSources, ROOT } from "../../../scripts/cache.ts";

const text = (path) => readFileSync(join(ROOT, path), "utf8");
const { modules, preload } = JSON.parse(text("manifest.json"));

test("programs and settings stay where every release has put them, clear of the other partitions", () => {
  const rows = text("manifests/partitions.csv").match(/^\w.*/gm);
  const places = rows.map((row) => row.split(/,\s*/)).map(([name, , , offset, size]) => [name, +offset, +size]);
  expect(places.at(-1)).toEqual(["storage", 0x340000, 0xc0000]);
  places
    .slice(1)
    .forEach(([, offset], index) => expect(places[index][1] + places[index][2]).toBeLessThanOrEqual(offset));
});

test("the boot module's own imports are in the manifest, have a source, and are preloaded", () => {
  const imported = text(modules.main).match(/embedded:xsmill\/\w+/g);
  expect(imported.toSorted()).toEqual(preload.toSorted());
  const made = (path) =>
    path.startsWith("$(MODULES)/") ||
    existsSync(join(ROOT, path)) ||
    text("rollup.config.js").includes(`"${basename(path)}"`);
  expect(imported.map((name) => modules[name]).filter((path) => !made(path))).toEqual([]);
});

test("no wildcard takes in a script, which mcconfig would then leave out under its own name", () => {
  const folders = modules["*"].filter((path) => path.endsWith("/*")).map((path) => join(ROOT, path.slice(0, -1)));
  const taken = folders.flatMap((folder) => readdirSync(folder));
  expect(taken).toContain("tick.c");
  expect(taken.filter((name) => /\.(js|ts|json)$/.test(name))).toEqual([]);
});

test("script and C name the same functions", () => {
  const sources = Object.entries(readSources("firmware/native")).filter(([path]) => !path.includes("/virtual/"));
  const defined = sources.flatMap(([, bytes]) => String(bytes).match(/(?<=^void )xs_\w+/gm) ?? []);
  expect(
    text("firmware/native/esp32/script/native.js")
      .match(/xs_\w+/g)
      .toSorted(),
  ).toEqual(defined.toSorted());
});
