// The set-up screens on XS, which has frozen modules, a short stack, and the chip's pace.
import { expect, test } from "vitest";
import { chords, MACHINE } from "../../../bench/programs.ts";
import { TestPendant } from "../../support/pendant.ts";

const FILL = [100, 2000, 2400, 5600].map((first) => `#[${first}+#1]=#1/7`);

test("the set-up screens page in a job with no underrun, and then do their work", { timeout: 120_000 }, () => {
  const m = new TestPendant(
    { ...MACHINE, dialect: "haas", units: "mm" },
    { xs: true, programs: { "a.nc": chords(20_000) } },
  );
  m.mill.advance(300);
  m.run("#1=2", "WHILE [#1 LT 99] DO1", ...FILL, "#1=#1+1", "END1", "M30");
  m.send("run", { program: "a.nc" });
  m.press("OFFSET", "PGDN", "OFFSET", "PGDN");
  expect(m.screen).toContain("14 2.000 0.000 2.000");
  m.soft("MORE").soft("LIFE").press("PGDN");
  for (const item of ["Variables", "Settings", "Speeds"]) m.press("MENU").choose(item).press("PGDN", "END", "RIGHT");
  expect(m.status()).toMatchObject({ state: "running", underruns: 0 });
  m.do("abort");

  m.press("OFFSET", "OFFSET").soft("MORE").soft("CLR ALL").soft("CLEAR");
  expect(m.screen).toContain("2 0.000 0.000 0.000 0.000");
  m.press("MENU").choose("Settings").enter("ON").soft("DEFAULT").soft("DROP");
  expect(m.screen).toContain("ON → OFF");
  expect(m.soft("BACKLASH").enter(".02").soft("WRITE").screen).toContain("X 0.000 0.020");

  const [x, y, z] = m.at;
  m.mechanics.stock = {
    min: [x - 9, y - 9, z - 9],
    max: [x + 9, y + 9, z + 9],
    bore: { x: x + 0.5, y, diameterMm: 6 },
  };
  m.mechanics.tool = { lengthMm: 0, stylusRadiusMm: 2 };
  m.press("JOG", "ENTER").choose("Bore").press("DOWN", "RIGHT", "DOWN").enter("4").soft("BEGIN").button("start").wait();
  m.mill.advance(200);
  m.soft("STORE").mdi("G90 G0 X0");
  expect(m.at[0]).toBeCloseTo(x + 0.5, 2);
});
