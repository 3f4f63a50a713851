// Whole programs: the examples, and random ones.
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { findDialect } from "../../../firmware/dialects/registry.ts";
import { converted, cutDifference, grblObjection, hasRs274, linuxcncObjection } from "../../support/conversion.ts";
import { jobOf } from "../../support/path.ts";
import { seeded } from "../../support/random.ts";

const DIALECTS = ["grbl", "haas", "fadal1", "fadal2"];
const COUNT = 32;

function randomTables({ between }) {
  const rows = (row) => ({ 1: row(), 2: row(), 3: row() });
  return {
    work: rows(() => ({ X: between(-300, 0), Y: between(-200, 0), Z: between(-200, -100) })),
    tools: rows(() => ({ length: between(-50, 50), diameter: 3 })),
  };
}

/** In millimetres. Arcs have their words rounded as a post would, so their ends are off their circles. */
function randomProgram({ between, scale, pick, chance }, dialect) {
  const fadal = dialect.startsWith("fadal");
  const figure = (value, places = 3) => value.toFixed(places);
  const near = (reach = 40) => figure(between(-reach, reach));
  const feed = () => `F${figure(scale(20, 2000), 1)}`;
  const operations = [
    () => ["G1 Z-1.", `X${near()} Y${near()} Z${near(3)} ${feed()}`, "G91", `X${near()}`, `Y${near()} Z-.5`, "G90"],
    () => {
      const [code, u, v, w, i, j] = pick([
        ["G17", ..."XYZIJ"],
        ["G18", ..."ZXYKI"],
        ["G19", ..."YZXJK"],
      ]);
      const [radius, start] = [scale(0.05, 300), between(0, 7)];
      const end = start + pick([0, between(0.1, 6.2), between(0.1, 6.2), scale(1e-4, 0.1)]);
      const places = dialect === "grbl" ? pick([2, 3, 4]) : 4;
      const by = (along) => figure(radius * (along(end) - along(start)), places);
      const center = `${i}${figure(-radius * Math.cos(start), places)} ${j}${figure(-radius * Math.sin(start), places)}`;
      const helix = chance(0.3) ? ` ${w}${near(2)}` : "";
      const turns = dialect === "grbl" && chance(0.2) ? " P3" : "";
      const arc = `${pick(["G2", "G3"])} ${u}${by(Math.cos)} ${v}${by(Math.sin)}${helix} ${center}${turns}`;
      return ["G1 Z-1.", code, "G91", arc, "G90", "G17"];
    },
    () => {
      const cycle = pick(["G81", "G83 Q1.5", "G73 Q2.", "G85"]);
      const first = `${pick(["G98", "G99"])} ${cycle} X${near()} Y${near()} Z${figure(between(-9, -1))}`;
      return [`${first} ${fadal ? "R0+2." : "R2."}`, `X${near()}`, "G80"];
    },
    (tool) => {
      const on = dialect === "fadal1" ? "G41" : `G41 D${tool}`;
      return [
        "G0 X-60. Y-60.",
        "G1 Z-2.",
        `${on} X-50. Y-50.`,
        "Y0.",
        "G2 X-40. Y10. I10. J0.",
        `G1 X${near(20)}`,
        "G40 Y30.",
      ];
    },
    () => [`G52 X${near()} Y${near()}`, "G0 X0. Y0.", "G1 Z-1.", `X${near()}`, "G52 X0. Y0."],
  ];
  const lines = [];
  for (let tool = 1; tool <= 3; tool++) {
    lines.push(`T${tool} M6`, `G0 G90 G${53 + pick([1, 2, 3])} X${near()} Y${near()} S${1000 * tool} M3`);
    lines.push(`${fadal ? "" : "G43 "}H${tool} Z20.`, `G1 Z10. ${feed()}`);
    for (let count = 0; count < 4; count++)
      lines.push(...pick(operations)(tool), "G0 Z20.", `X${near()} Y${near()} Z10.`);
    lines.push("G0 G53 Z0.");
  }
  return `${lines.join("\n")}\nM30\n`;
}

const examples = readdirSync("examples", { recursive: true })
  .filter((name) => name.endsWith(".nc") && !/lathe|probe/.test(name))
  .map((name) => jobOf(findDialect(dirname(name))?.name ?? "grbl", readFileSync(`examples/${name}`, "utf8")));
const randomJobs = Array.from({ length: COUNT }, (_, seed) => {
  const [random, dialect] = [seeded(seed), DIALECTS[seed % DIALECTS.length]];
  return jobOf({ dialect, units: "mm", ...randomTables(random) }, randomProgram(random, dialect));
});

test("they make the same cuts, by Grbl's rules", () => {
  for (const job of [...examples, ...randomJobs]) {
    const { text } = converted(job);
    expect(cutDifference(job, text) ?? grblObjection(job, text)).toBeUndefined();
  }
});

test("they still do when the offsets and lengths are changed after the conversion", () => {
  randomJobs.forEach((job, seed) => {
    const { text } = converted(job, { m6: true, g43: true });
    expect(
      cutDifference({ ...job, setup: { ...job.setup, ...randomTables(seeded(1000 + seed)) } }, text),
    ).toBeUndefined();
  });
});

test.skipIf(!hasRs274 && !process.env.CI)("LinuxCNC accepts them (needs rs274, from linuxcnc-uspace)", () => {
  const texts = [...examples, ...randomJobs].map(
    (job, index) => converted(job, { m6: index % 2, g43: index % 2 }).text,
  );
  // One run for all, since rs274 is slow to start.
  expect(linuxcncObjection(`${texts.join("").replace(/^M2\n/gm, "")}M2\n`)).toBeUndefined();
  expect(linuxcncObjection("G21\nG2 X10 I4 F100\nM2\n")).toContain("refuses");
});

test("the judge notices a wrong direction, a cut too many and a wrong code", () => {
  const job = jobOf("grbl", "G0 X0 Y0\nG2 X10 I5 F100\n");
  const { text } = converted(job);
  expect(cutDifference(job, text.replace("G2 ", "G3 "))).toBeDefined();
  expect(cutDifference(job, text.replace("M2", "G1 X11\nM2"))).toBeDefined();
  expect(grblObjection(job, text.replace("M2", "M6"))).toBeDefined();
});
