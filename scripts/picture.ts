// Retakes the README's picture of xsmill sim, in the middle of a job: npm run picture.
// It needs the system packages chromium and pngquant.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { startBench } from "../host/cli/sim.ts";
import { servePage } from "../host/web/server.ts";
import { ROOT } from "./cache.ts";
import { launchChromium } from "./chromium.ts";

const PROGRAM = join(ROOT, "examples/motor-mount.nc");
const SECONDS = 190;
const PICTURE = join(ROOT, "docs/images/sim.png");
const SLICE_MS = 20;

const bench = startBench(PROGRAM, {});
const { live } = bench;
const wait = (ms: number): void => {
  for (let left = ms; left > 0; left -= SLICE_MS) live.advance(SLICE_MS);
};
// START runs the program, and then says that each tool is loaded.
for (wait(1000); live.mill.nowMs < 1000 * SECONDS; wait(500))
  if (live.operator.state === "idle" || live.operator.state === "held")
    for (const on of [true, false]) bench.obey(bench, { type: "button", name: "start", on });

const server = await servePage(bench, 0);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1440, height: 884 } });
await page.goto(server.address);
await page.getByText("TO GO").waitFor({ state: "attached" });
await page.waitForTimeout(2000);
// Without a graphics card frames are rationed, but not one that is asked for.
await page.getByRole("button", { name: "3D", exact: true }).dispatchEvent("click");
const input = await page.screenshot({ timeout: 120_000 });
await browser.close();
server.close();
mkdirSync(dirname(PICTURE), { recursive: true });
writeFileSync(PICTURE, execFileSync("pngquant", ["--speed", "1", "--floyd=0.4", "--strip", "-"], { input }));
