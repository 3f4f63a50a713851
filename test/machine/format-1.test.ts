// format-1.json and format-1-tables.bin are a controller's flash as the first release left it, held in the middle of a job.
// Never edit them.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TestMachine } from "../support/machine.ts";

const files = JSON.parse(readFileSync(new URL("format-1.json", import.meta.url), "utf8"));
files["records/tables"] = readFileSync(new URL("format-1-tables.bin", import.meta.url));

test.each([false, true])("a controller opens its data in format 1, and finishes the job (XS: %s)", (xs) => {
  const prepare = (mill) => Object.entries(files).forEach(([path, text]) => mill.flash.put(path, text));
  const machine = new TestMachine({}, { xs, prepare, without: ["card"] });
  expect(machine.status()).toMatchObject({ state: "idle", tool: 2, counters: { parts: 1 }, checkpoint: { line: 5 } });
  expect(machine.send("tables").tables).toMatchObject({
    columns: { toolDiameter: { 2: 6 } },
    settings: { 33: "FANUC" },
  });
  expect(machine.send("alarms").alarms).toMatchObject([{ code: "program", program: "MDI" }]);
  machine.send("trust");
  machine.send("resumeCheckpoint");
  expect([machine.finish().counters.parts, machine.at]).toEqual([2, [10, 0, -5.25]]);
  machine.mdi("G28");
  expect(machine.at).toEqual([3, 0, 0]);
});
