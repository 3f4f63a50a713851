import { expect, test } from "vitest";
import { findDialect } from "../../../firmware/dialects/registry.ts";
import { unlimitedMachine } from "../../../firmware/machine/read.ts";
import { textSource } from "../../../firmware/program/text-source.ts";
import { Deviation } from "../../../host/run/deviation.ts";

test("the distance from the path is true however short its lines are", () => {
  const lines = Array.from({ length: 1000 }, (_, i) => `X${((i + 1) * 0.002).toFixed(3)}`);
  const source = textSource(["G21 G1 F600", ...lines, "M2", ""].join("\n"));
  const programs = { open: () => undefined, names: () => [] };
  const job = { dialect: findDialect("grbl"), machine: unlimitedMachine(), setup: {}, programs, name: "a.nc", source };
  const deviation = new Deviation(job, 0.25);
  for (let x = 0; x < 2; x += 0.01) expect(deviation.at([x, 0.003, 0])).toBeCloseTo(0.003, 6);
});
