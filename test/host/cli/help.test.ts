// What the built command says about itself.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { tmpdir } from "node:os";
import { expect, test } from "vitest";

const xsmill = (...args) =>
  execFileSync(process.execPath, [resolve("dist/xsmill.js"), ...args], { cwd: tmpdir(), encoding: "utf8" });

test("--version gives the package's, from any folder", () => {
  expect(xsmill("--version")).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test("the list of commands has a phrase for each, in one style", () => {
  const [, list] = xsmill("--help").split("Commands:\n");
  expect(list).toMatch(/^ {2}dnc .* drip-feed a program of any size$/m);
  expect(list).not.toMatch(/ {2}[A-Z]|\.$/m);
});
