import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fadal1 } from "../../../../firmware/dialects/fadal/fadal.ts";
import { routineCodes } from "../../../../firmware/dialects/fadal/routines.ts";
import { withCodeTable } from "../../../support/code-table.ts";
import { run } from "../../../support/path.ts";

test("the reference lists the dialect's codes", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/fadal.md", import.meta.url));
  const table = { ...fadal1.codes.table, ...routineCodes };
  await expect(await withCodeTable(page, { codes: { table } })).toMatchFileSnapshot(page);
});

test("the example runs, and cuts to its deepest hole", () => {
  const { error, moves } = run("fadal1", readFileSync("examples/fadal1/flange.nc", "utf8"));
  expect([error, Math.min(...moves.map(({ to }) => to[2] / 25.4))]).toEqual([undefined, expect.closeTo(-0.45)]);
});
