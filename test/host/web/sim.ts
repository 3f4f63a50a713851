// A simulated mill for a test, as xsmill sim makes it, with its page served.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { startBench } from "../../../host/cli/sim.ts";
import { servePage } from "../../../host/web/server.ts";
import { scratchFolder } from "../flash/cable.ts";

export const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });

/** `files` has texts by name, of which the first is the program. An option that names one of them gets its path. */
export function benchWith(files = {}, options = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const path = (name) => (name in files ? join(folder, name) : name);
  const [program] = Object.keys(files).filter((name) => !Object.values(options).includes(name));
  return startBench(path(program), Object.fromEntries(Object.entries(options).map(([key, name]) => [key, path(name)])));
}

export async function startSim(files, options) {
  const bench = benchWith(files, options);
  const { address, close } = await servePage(bench, 0);
  const stop = new AbortController();
  const running = bench.live.run(stop.signal);
  onTestFinished(async () => {
    stop.abort();
    close();
    await running;
  });
  const { mill, operator } = bench.live;
  /** Where the carriages truly are, to a hundredth of a millimetre. */
  const motors = () => [0, 1, 2].map((motor) => Math.round(100 * mill.mechanics.position(motor)) / 100 + 0);
  return { bench, mill, operator, address, close, motors };
}
