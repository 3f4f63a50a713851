import { expect, test } from "vitest";
import { scanWords } from "../../../firmware/program/plain.ts";
import { onXs } from "../../host/virtual/rig.ts";
import { seeded } from "../../support/random.ts";

/** Run on both engines. */
function scanned(scan, line) {
  const bytes = new Uint8Array(line.length + 2);
  for (let i = 0; i < line.length; i++) bytes[i + 1] = line.charCodeAt(i);
  const [values, columns, found] = [26, 26, 3].map((length) => new Array(length).fill(0));
  const end = scan(bytes, 1, values, columns, found);
  const shown = values.map((value) => (Object.is(value, -0) ? "-0" : value));
  return end < 0 ? "refused" : [end, shown, columns, found].join(" ");
}

test("the scanner in C reads any line exactly as the one in TypeScript does", () => {
  const random = seeded(1);
  const digits = (most) =>
    Array.from({ length: random.between(0, most) }, () => random.pick([..."00123456789"])).join("");
  const word = () =>
    random.pick([..."ABCDEFGHIJKLMNOPQRSTUVWXYZaxz"]) +
    random.pick(["", "", "-"]) +
    digits(random.pick([4, 4, 4, 13])) +
    (random.chance(0.7) ? `.${digits(7)}` : random.pick([..."07"])) +
    (random.chance(0.1) ? random.pick([..."(;#[+.-\t@`{\xc1\xff"]) : random.pick(["", " ", "  "]));
  const lines = Array.from({ length: 1500 }, () => `${Array.from({ length: random.between(0, 5) }, word).join("")}\n`);
  const { mill, lines: said } = onXs(`for (const line of LINES) say(scanned(board.scanWords, line));`, {
    top: `const LINES = ${JSON.stringify(lines)}; ${scanned}`,
    pipeBytes: 1 << 20,
  });
  mill.processor.instructionsPerSecond = Infinity;
  mill.powerOn();
  const wanted = lines.map((line) => scanned(scanWords, line));
  expect(said()).toEqual(wanted);
  expect(wanted.filter((result) => result === "refused").length).toBeGreaterThan(200);
  expect(wanted.filter((result) => result !== "refused").length).toBeGreaterThan(800);
});
