// The 3D views in real Chromium.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { addPlot } from "../../../host/cli/plot.ts";
import { chromiumTest, useChromium } from "../../support/chromium.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";
import { startSim, until } from "./sim.ts";

const open = useChromium();
const SMALL = { width: 800, height: 480 };

chromiumTest("a click on a plot's path shows its line, as text", async () => {
  const folder = scratchFolder();
  const [file, output] = [join(folder, "<b>{{script}}&amp;.nc"), join(folder, "out.html")];
  const sly = "G1 Y40 (</script><img src=x onerror=alert`1`> $& \x1b[2J)";
  writeFileSync(file, ["A title", "%", "G1 X40 F100", sly, "o<side> call", "G1 Y0", "M2", "%"].join("\r\n"));
  writeFileSync(join(folder, "side.ngc"), "o<side> sub\nG1 X0\no<side> endsub\n");
  expect(await command(addPlot, file, "-o", output, "--view", "top")).toMatchObject({ status: 0 });
  expect(readFileSync(output, "utf8")).not.toContain("onerror=alert");

  const page = await open(pathToFileURL(output).href, SMALL);
  await page.waitForSelector("#legend button");
  expect(await page.title()).toBe("<b>{{script}}&amp;.nc");
  expect(await page.textContent("#extents")).toBe("Feeds span X 0 to 40, Y 0 to 40, Z 0 to 0 mm");
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  const chosen = () => page.locator(".choice > *").allTextContents();
  /** The square fills 86 % of the view's height. */
  async function clickAt(right, up) {
    await page.mouse.click(x + width / 2 + right * 0.43 * height, y + height / 2 - up * 0.43 * height);
    return chosen();
  }
  await until(async () =>
    expect((await clickAt(0, -1)).slice(1)).toEqual(["G1 X40 F100", "Feed to machine X40 Y0 Z0"]),
  );
  expect((await clickAt(0, 1)).slice(0, 2)).toEqual(["Line 2 of side.ngc", "G1 X0"]);
  const right = ["Line 4 of <b>{{script}}&amp;.nc", sly.replace("\x1b", "\ufffd"), "Feed to machine X40 Y40 Z0"];
  expect(await clickAt(1, 0)).toEqual(right);
  expect(await clickAt(0, 0)).toEqual(right);
  expect(await page.locator("img").count()).toBe(0);
  await page.keyboard.press("ArrowUp");
  expect(await page.textContent(".chosen")).toBe("3G1 X40 F100");
});

chromiumTest(
  "the simulator's view shows the stock and then the cut, and draws nothing while nothing changes",
  async () => {
    const program = "(T1: 20 mm end mill)\nT1 M6\nS900 M3\nG0 X0 Y0\nG1 Z-3 F2000\nX30\nG0 Z90\nM2\n";
    const { address, operator, motors } = await startSim({ "a.nc": program }, { listen: 0 });
    const page = await open(address, SMALL);
    await page.evaluate(() => {
      const request = requestAnimationFrame;
      const copy = new OffscreenCanvas(64, 64).getContext("2d", { willReadFrequently: true });
      globalThis.seen = { frames: 0 };
      // A frame can be read only in the turn that drew it.
      globalThis.requestAnimationFrame = (draw) =>
        request(() => {
          draw();
          copy.drawImage(document.querySelector("#stage canvas"), 0, 0, 64, 64);
          const { data } = copy.getImageData(0, 0, 64, 64);
          const blue = data.filter((red, i) => i % 4 === 0 && data[i + 2] > 2 * red + 30).length;
          globalThis.seen = { frames: globalThis.seen.frames + 1, blue };
        });
      for (const button of document.querySelectorAll("button"))
        if (/^(Top|50×)$/.test(button.textContent)) button.click();
    });
    const seen = () => page.evaluate(() => globalThis.seen);
    await until(async () => expect((await seen()).blue).toBeGreaterThan(500));
    const { blue } = await seen();

    await page.keyboard.press("Alt+s");
    await until(() => expect(operator.state).toBe("held"));
    await page.keyboard.press("Alt+s");
    await until(() => expect([operator.state, motors()]).toEqual(["idle", [30, 0, 90]]));
    await until(async () => expect((await seen()).blue).toBeLessThan(0.8 * blue));
    await until(async () => {
      const { frames } = await seen();
      await page.waitForTimeout(2200);
      expect((await seen()).frames).toBe(frames);
    });
  },
);
