import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addBuild } from "../../../host/cli/build.ts";
import { readBuilds } from "../../../host/flash/images.ts";
import { buildFirmware } from "../../../host/sdk/build.ts";
import { findSdk } from "../../../host/sdk/sdk.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";
import { installSdk, setEnv, writeFiles } from "./stand-in.ts";

const AWKWARD = "Ann's mill; $(date) & more";

function request(chip = "esp32s3") {
  const sources = join(scratchFolder(), AWKWARD);
  writeFiles(sources, { "manifest.json": "{}", "manifests/a": "", "firmware/a": "", "dist/a": "" });
  return { chip, sources, out: join(sources, "out", chip), clean: false };
}

test("a build leaves what flash reads, and no folder of the user's reaches the SDK's command line", async () => {
  const { sdk, images } = installSdk();
  const job = request();
  await buildFirmware(findSdk(), job);
  const [firmware] = readBuilds(join(job.out, ".."));
  expect(images["xs_esp32.bin"].equals(firmware.app.data)).toBe(true);
  const called = readFileSync(join(sdk, "called"), "utf8");
  expect(called).toContain("-t build");
  expect(called).not.toContain("Ann");
});

test.each([
  ["2", "mcconfig ended with status 2"],
  ["0", "mcconfig left no image"],
])("a failed build never passes off the last one's images (status %s)", async (status, words) => {
  const { sdk } = installSdk();
  await buildFirmware(findSdk(), request());
  writeFiles(sdk, { fails: status });
  await expect(buildFirmware(findSdk(), request())).rejects.toThrow(words);
});

test.each([
  ["no SDK", () => setEnv({ MODDABLE: "" }), "npm install -g xs-dev"],
  ["an SDK without tools", () => setEnv({ MODDABLE: scratchFolder() }), "not a Moddable SDK with its tools built"],
  ["no ESP-IDF", () => (installSdk(), setEnv({ IDF_PATH: "" })), "xs-dev setup --device esp32"],
  ["another ESP-IDF", () => installSdk({ idfMinor: 1 }), "ESP-IDF is 6.1, and this Moddable SDK needs 6.0"],
  ["a space in the SDK's folder", () => installSdk({ name: "my sdk" }), 'cannot take the " "'],
])("with %s, build says what to do", async (_title, prepare, words) => {
  prepare();
  const result = await command(addBuild, "--chip", "esp32", "-o", scratchFolder());
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
