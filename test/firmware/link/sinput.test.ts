import { describe, expect, test } from "vitest";
import { Bench } from "./bench.ts";

function waiting() {
  const bench = new Bench({ dialect: "fadal2", serial: { baud: 38_400 } });
  bench.run("N1O1", "N2S1000M3", "N3#SINPUT V1", "N4#R1=V1", "N5G90G0X+R1", "N6M0");
  expect(bench.status().prompt.serial).toBe(true);
  return bench;
}

function press(bench, name) {
  for (const active of [true, false]) {
    bench.set(name, active);
    bench.mill.advance(50);
  }
}

function gauge(bench) {
  bench.write("2.5\r");
  bench.mill.advance(2000);
}

describe.each([
  ["a hold", (bench) => bench.send("hold")],
  ["the hold button", (bench) => press(bench, "hold")],
  ["a door that was opened and shut", (bench) => press(bench, "door")],
  ["a jog", (bench) => bench.do("jog", { by: { Y: 1 } })],
  ["stopping the spindle", (bench) => bench.do("spindle", { direction: "off" })],
])("SINPUT after %s", (_, stepIn) => {
  test("keeps the value, and nothing moves until start", () => {
    const bench = waiting();
    stepIn(bench);
    const { at, outputs } = bench;
    gauge(bench);
    expect([bench.state, bench.at, bench.outputs]).toEqual(["held", at, outputs]);
    press(bench, "start");
    bench.mill.advance(2000);
    expect(bench.at).toEqual([2.5, 0, 0]);
  });

  test("goes on waiting if start comes before the value", () => {
    const bench = waiting();
    stepIn(bench);
    expect(bench.do("start").prompt.serial).toBe(true);
    gauge(bench);
    expect(bench.at).toEqual([2.5, 0, 0]);
  });
});
