// Real Chromium for tests, from PATH or from XSMILL_CHROMIUM.
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findChromium, launchChromium } from "../../scripts/chromium.ts";

/** A test that needs the system package chromium: skipped without it, except under CI, where it fails. */
export const chromiumTest = (title, body) =>
  test.skipIf(!findChromium() && !process.env.CI)(`${title} (needs chromium)`, body);

/**
 * Returns a function that opens an address, in one browser for the whole file. The test fails if its page throws,
 * breaks its security policy, or asks for anything beyond its own origin or file.
 */
export function useChromium(...flags) {
  let browser;
  afterAll(async () => (await browser)?.close());
  return async (address, viewport = { width: 1024, height: 600 }) => {
    const page = await (await (browser ??= launchChromium(flags))).newPage({ viewport });
    const [faults, asked] = [[], []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => /Content.Security.Policy|THREE/.test(line.text()) && faults.push(line.text()));
    page.on("request", (request) => asked.push(request.url()));
    page.on("websocket", (socket) => asked.push(socket.url().replace(/^ws/, "http")));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
      expect(asked).toContain(address);
      expect(asked.filter((url) => !url.startsWith(address))).toEqual([]);
    });
    await page.goto(address);
    return page;
  };
}
