// The built command in a pipeline, and on a terminal that asks for no colour.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../flash/cable.ts";

const XSMILL = resolve("dist/xsmill.js");
const PART = "examples/knob.nc";

test.concurrent.each([["--help"], ["check", PART], ["trace", PART], ["convert", PART, "--g43"]])(
  "%s ends quietly when its reader has gone",
  async (...args) => {
    const child = spawn(process.execPath, [XSMILL, ...args], { stdio: ["ignore", "pipe", "pipe"] });
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    child.stdout.destroy();
    const [status] = await once(child, "close");
    expect([status, stderr]).toEqual([0, ""]);
  },
);

test.skipIf(!existsSync("/dev/full"))("a full disk is not taken for success", () => {
  const { status, stderr } = spawnSync(process.execPath, [XSMILL, "convert", PART, "--g43"], {
    stdio: ["ignore", openSync("/dev/full", "w"), "pipe"],
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^The output is incomplete.*ENOSPC.*\n$/)]);
});

const hasScript = process.platform === "linux" && !spawnSync("script", ["--version"]).error;

test.skipIf(!hasScript && !process.env.CI)(
  "NO_COLOR takes the colour from init's questions (needs script, from bsdutils)",
  async () => {
    const isColoured = async (more) => {
      const env = { PATH: process.env.PATH, TERM: "xterm-256color", ...more };
      const child = spawn(
        "script",
        ["-qc", `stty cols 100; exec "${process.execPath}" "${XSMILL}" init`, "/dev/null"],
        { env, cwd: scratchFolder() },
      );
      let shown = "";
      child.stdin.on("error", () => {});
      child.stdout.on(
        "data",
        (text) => (shown += text).includes("?") && shown.includes("●") && child.stdin.write("\x03"),
      );
      await once(child, "close");
      return shown.split("\x1b").some((code) => /^\[(3|9)\dm/.test(code));
    };
    expect(await Promise.all([isColoured({}), isColoured({ NO_COLOR: "1" })])).toEqual([true, false]);
  },
);
