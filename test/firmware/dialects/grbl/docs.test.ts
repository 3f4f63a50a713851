import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { grbl } from "../../../../firmware/dialects/grbl/grbl.ts";
import { withCodeTable } from "../../../support/code-table.ts";

test("the reference lists the dialect's codes", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/grbl.md", import.meta.url));
  await expect(await withCodeTable(page, grbl)).toMatchFileSnapshot(page);
});
