import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { rollup } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { describe, expect, test } from "vitest";
import { VirtualMill } from "../../host/virtual/mill.ts";
import { ROOT } from "../../scripts/cache.ts";
import { globalsOfXs, problemsOnChip } from "./guards.ts";

const globals = globalsOfXs();

describe("every portable module of the firmware, used by main or not", async () => {
  const modules = readdirSync(join(ROOT, "firmware"), { recursive: true })
    .filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.split(sep).includes("esp32"))
    .map((path) => `import ${JSON.stringify(join(ROOT, "firmware", path))};`);
  const entry = {
    resolveId: (id) => (id === "all" ? id : null),
    load: (id) => (id === "all" ? modules.join("") : null),
  };
  const plugins = [entry, esbuild({ target: "es2022" })];
  const bundle = await rollup({ input: "all", treeshake: false, logLevel: "silent", plugins });
  const [{ code }] = (await bundle.generate({})).output;

  test("keeps no mutable state, and uses no global that XS lacks", () => {
    expect(code).toContain("class FileError");
    expect(problemsOnChip(code, globals)).toEqual([]);
  });

  test("is preloaded by XS", () => {
    const mill = new VirtualMill({}, { firmware: `${code}\nexport default () => {};` });
    mill.powerOn();
    expect(mill.running).toBe(true);
  });
});

test.each([
  "new TextDecoder()",
  "console.log(1)",
  "setTimeout(f, 1)",
  "structuredClone(f)",
  "process.exit()",
  "performance.now()",
])("the guard catches %s", (use) => {
  expect(problemsOnChip(`export function f() { ${use}; }`, globals)).toEqual([expect.stringMatching(/not defined/)]);
});

test.each([
  "let count = 0; export function f() { count++; }",
  "let last; export function f(pair) { [last] = pair; }",
  "const state = { a: {} }; export const f = () => (state.a.n = 1);",
  "const state = {}; export const f = () => Object.assign(state, { n: 1 });",
  "const state = { n: 1 }; export const f = () => delete state.n;",
  "const scratch = new Float64Array(6); export function f(i) { scratch[i] += 1; }",
  "const cache = new Map(); export function f() { cache.set(1, 2); }",
  "const list = []; export class A { n = list.push(1); }",
  "export class A { static made = 0; constructor() { A.made++; } }",
  "export const word = /a/g;",
])("the guard catches %s", (sample) => {
  expect(problemsOnChip(sample, globals)).toEqual([expect.stringMatching(/read-only/)]);
});

test("the guard lets tables be built while loading, and read later", () => {
  const sample = `const table = new Map(), word = /a/;
    for (let i = 0; i < 9; i++) table.set(i, [i]);
    export function f(into) { into[table.size] = [...table.get(1)].sort(); return word.test("a") && /a/g; }`;
  expect(problemsOnChip(sample, globals)).toEqual([]);
});
