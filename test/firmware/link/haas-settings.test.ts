import { expect, test } from "vitest";
import { Bench } from "./bench.ts";

const programs = { "O1.nc": "O1\nG0X1.Y-2.(A1B)\n#1=2\nM30\n", "O9001.nc": "O9001\nM99\n" };
const ONE = "O1\r\nG0X1.Y-2.(A1B)\r\n#1=2\r\nM30\r\n";
const haas = (settings) => new Bench({ dialect: "haas", serial: { baud: 115_200 }, settings }, { programs });

function sends(bench, program, expected) {
  bench.send("serial", { action: "send", program });
  bench.exchange("", expected);
}

test("setting 23 bars the 9000 series both ways", () => {
  const bench = haas({ 23: "ON" });
  sends(bench, undefined, `%\r\n${ONE}%\r\n`);
  expect(() => bench.send("serial", { action: "send", program: "O9001.nc" })).toThrow("Setting 23");
  bench.exchange("%\r\nO2\r\nM30\r\nO9002\r\nM99\r\n%\r\n", "");
  expect(bench.events.at(-1).text).toBe("RS-232: Setting 23 bars O9002.");
  expect(bench.send("programs").programs.sort()).toEqual(["O1.nc", "O9001.nc"]);
  bench.send("setSetting", { name: "23", value: "OFF" });
  sends(bench, "O9001.nc", "%\r\nO9001\r\nM99\r\n%\r\n");
});

test.each([
  ["NONE", 0],
  ["OFF", 0],
  ["ON", 60],
])("setting 24 at %s gives a leader of %i", (value, nuls) => {
  sends(haas({ 24: value }), "O1.nc", `${"\0".repeat(nuls)}%\r\n${ONE}%\r\n`);
});

test("setting 41 puts spaces between words, but not in a comment", () => {
  sends(haas({ 41: "ON" }), "O1.nc", "%\r\nO1\r\nG0 X1. Y-2.(A1B)\r\n#1=2\r\nM30\r\n%\r\n");
});

test("setting 156 appends the offsets, which load as offsets and not as a program", () => {
  const from = haas({ 156: "ON" });
  from.send("setTool", { tool: 3, length: -1.5 });
  from.send("serial", { action: "send", program: "O1.nc" });
  const file = from.ask("", /\n%\r\n/);
  expect(file).toContain("\r\nN2002 V0.\r\n");
  expect(file.replace(/N\d+ V0\.\r\n/g, "")).toBe(`%\r\n${ONE}O999999 (OFFSETS)\r\nN2003 V-1.5\r\n%\r\n`);
  const to = haas({});
  to.exchange(file, "");
  to.exchange("Q600 2003\r", "\x02MACRO, 2003, -1.500000\x17\r\n>");
  expect(to.send("programs").programs.sort()).toEqual(["O1.nc", "O9001.nc"]);
});

test("setting 187 echoes a request, and setting 143 turns them all off", () => {
  const bench = haas({ 187: "ON" });
  bench.exchange("Q102\r\n", "Q102\r\n\x02MODEL, XSMILL\x17\r\n>");
  bench.exchange("E510 1.25\r", "E510 1.25\r\n>");
  bench.send("setSetting", { name: "143", value: "OFF" });
  bench.exchange("Q102\r", "");
});
