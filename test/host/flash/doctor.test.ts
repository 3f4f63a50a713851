import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addDoctor } from "../../../host/cli/doctor.ts";
import { addFlash } from "../../../host/cli/flash.ts";
import { installSdk, setEnv } from "../sdk/stand-in.ts";
import { Board } from "./board.ts";
import { plugIn, scratchFolder, socatTest, withPort } from "./cable.ts";
import { command } from "./command.ts";
import { machineFile, writeBuild } from "./firmware.ts";
import { serve } from "./service.ts";

const doctor = (...args) => command(addDoctor, "--firmware", scratchFolder(), ...args);
const problems = ({ stdout }) => stdout.split("\n").filter((line) => line.startsWith("problem"));

test("a missing SDK is a problem, and the other checks still run", async () => {
  setEnv({ MODDABLE: "" });
  const folder = scratchFolder();
  writeFileSync(join(folder, "m.yaml"), "units: mm\n");
  const result = await doctor("--port", join(folder, "tty"), "--machine", join(folder, "m.yaml"));
  expect(result.status).toBe(1);
  expect(result.stdout).toContain("xs-dev setup");
  expect(problems(result)).toEqual([
    expect.stringContaining("The Moddable SDK is not installed"),
    expect.stringContaining("There is no port"),
    expect.stringContaining("a board needs to know its pins"),
  ]);
});

socatTest("a busy port is named", async () => {
  installSdk();
  const { path } = await plugIn(new Board("esp32"));
  const result = await withPort(path, () => doctor("--port", path));
  expect(problems(result)).toEqual([expect.stringContaining("is in use")]);
});

socatTest("a build and a machine file for the other chip are both found out", async () => {
  installSdk();
  const folder = scratchFolder();
  writeBuild(folder, "esp32s3");
  const { path } = await plugIn(new Board("esp32"));
  const result = await doctor("--port", path, "--firmware", folder, "--machine", machineFile(folder, "esp32s3"));
  expect(problems(result)).toEqual([
    expect.stringContaining("xsmill build --chip esp32`"),
    expect.stringContaining("this file is for an esp32s3, and the board has an esp32"),
  ]);
});

socatTest("a board's complaint about its machine file is passed on, until it has a good one", async () => {
  installSdk();
  const board = new Board("esp32");
  serve(board, "esp32");
  const { path } = await plugIn(board);
  expect(await doctor("--port", path)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("There is no machine file"),
  });
  await command(addFlash, "--port", path, "--machine", machineFile(scratchFolder(), "esp32"), "--machine-only");
  expect(await doctor("--port", path)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("The board runs xsmill"),
  });
});

socatTest("a chip that xsmill does not run on is named", async () => {
  installSdk();
  const { path } = await plugIn(new Board("esp32c3"));
  expect(problems(await doctor("--port", path))).toEqual([expect.stringContaining("has an ESP32-C3")]);
});
