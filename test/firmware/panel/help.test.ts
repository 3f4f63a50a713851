import { expect, test } from "vitest";
import { DIALECTS } from "../../../firmware/dialects/registry.ts";
import { helpForLine } from "../../../firmware/panel/help/line.ts";
import { TestPendant } from "../../support/pendant.ts";

test("a code is found by its name, its number or a word", () => {
  const m = new TestPendant({ dialect: "haas" }).press("HELP");
  expect(m.shot("help").marked).toMatch(/^G0 ?Rapid/);
  expect(m.type("G083").shot("help-g83").screen).toMatch(/G83 group: cycle\n.*peck[^]*Words: X Y Z/i);
  expect(m.press("BACK").type("30").marked).toContain("M30");
  expect(m.press("BACK").type("ORIENT").shot("help-word").screen).toContain("machine file");
  expect(m.type("Q").screen).toContain("No code matches");
  expect(m.soft("KEYS").shot("help-keys").screen).toContain("OFFSET Work offsets");
  expect(m.press("BACK").soft("CLOSE").screen).not.toContain("Help");
});

test.each(DIALECTS.map(({ name }) => name))("the list has every code of %s", (dialect) => {
  const m = new TestPendant({ dialect, axes: dialect === "haas-lathe" ? { Y: null } : {} }, { xs: dialect === "mx4" });
  const names = Object.keys(DIALECTS.find(({ name }) => name === dialect).codes.table);
  const numbers = names.filter((name) => /^M\d/.test(name)).map((name) => Number(name.slice(1)));
  m.press("HELP").turnWheel(names.length - 1 - names.filter((name) => name.length === 1).length);
  expect(m.screen).toContain(`M${Math.max(...numbers)} group`);
});

function explained(dialect, block) {
  let screen;
  helpForLine(
    { cnc: { dialect: DIALECTS.find(({ name }) => name === dialect) }, open: (top) => (screen = top) },
    block,
  );
  const rows = [];
  screen.paint({ row: (_, text) => rows.push(text), box() {} });
  return rows.join("\n").match(/^[A-Z][-\d.]*(?=:)/gm);
}

test("a block's codes are explained, and its comments are not", () => {
  expect(explained("grbl", "n5 g01 x1 (G2 M3) f#<g7> M08 ; G3")).toEqual(["G1", "F", "M8"]);
  expect(explained("fadal2", "N1G0G999M-60*G1")).toEqual(["G0", "G999", "M-60"]);
});
