import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { haas } from "../../../../firmware/dialects/haas/haas.ts";
import { withCodeTable } from "../../../support/code-table.ts";

test("the reference lists the dialect's codes", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/haas.md", import.meta.url));
  await expect(await withCodeTable(page, haas)).toMatchFileSnapshot(page);
});
