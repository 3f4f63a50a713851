import { expect, test } from "vitest";
import { Bench } from "./bench.ts";

const idle = (bench) => (bench.mill.advance(100), bench.wait(), bench.ask("?", /<Idle.*>/));

test.each([false, true])("banner, lines, errors and reports (XS: %s)", (xs) => {
  const bench = new Bench({}, { xs });
  bench.exchange("\x18", "\r\nGrbl 1.1h ['$' for help]\r\n");
  bench.exchange("\nG10 L2 P1 X1\r\nG0 X1\n", "ok\r\nok\r\nok\r\n");
  expect(idle(bench)).toBe("<Idle|MPos:2.000,0.000,0.000|Bf:15,1023|FS:0,0|WCO:1.000,0.000,0.000|Ov:100,100,100>\r\n");
  bench.ask("G999\nG1 X2\nG0 X\n", /error:20\r\n[^]*error:22\r\n[^]*error:2\r\n/);
  bench.exchange("$G\n", "[GC:G0 G54 G17 G21 G90 G94 M5 M9 T0 F0 S0]\r\nok\r\n");
  bench.ask("$#\n$$\n$I\n$Z\n", /G54:1.000,0.000,0.000[^]*\$100=400.000[^]*VER:1.1h[^]*error:3/);
  bench.ask("$J=G91 X1 F600\n$J=G91 X1 F600\n$J=X999 F600\n", /^ok\r\nok\r\n.*\r\nerror:15/);
  idle(bench);
  bench.ask("$C\nG0 X50\nG999\n$C\n", /Enabled[^]*error:20[^]*Disabled[^]*Grbl 1.1h/);
  expect(bench.at).toEqual([4, 0, 0]);
});

test("a hold acts inside a comment, and nothing else does", () => {
  const bench = new Bench();
  bench.ask("G1 X20 F600\n", /ok/);
  bench.mill.advance(500);
  bench.write("(stop! ~ \xc3\x91 \xe2\x80\x91)\n");
  bench.mill.advance(500);
  bench.ask("?", /<Hold:0.*Ov:100,100,100/);
  bench.ask("\x91\xc2\x9b?", /Ov:110,100,90/);
  bench.ask("~", /ok/);
  idle(bench);
  expect(bench.at).toEqual([20, 0, 0]);
});

test("a reset in motion, a soft limit and a parity error each lock the rest of the stream out", () => {
  const bench = new Bench({ serial: { format: "8E1" } });
  bench.ask("G1 X100 F600\n", /ok/);
  bench.mill.advance(300);
  bench.ask("\x18", /ALARM:3[^]*Grbl/);
  bench.ask("G0 X1\n$X\nG0 X999\nG0 X7\n", /error:9[^]*Unlocked[^]*ALARM:2[^]*error:9\r\n[^]*error:9/);
  bench.ask("$X\nG1 X5 F600\n", /ok\r\nok/);
  bench.cable.toBoard.noise = (byte) => (byte === 0x36 ? 0x37 : byte);
  bench.ask("X6\nX8\n", /ALARM:3/);
  expect(bench.at).toEqual([5, 0, 0]);
});

test("a probe is reported, and a miss is an alarm", () => {
  const bench = new Bench();
  bench.mechanics.toolSetter = undefined;
  bench.write("G38.2 Z-5 F300\n");
  bench.until(() => bench.at[2] <= -1);
  bench.set("probe", true);
  bench.ask("", /\[PRB:0.000,0.000,-1.0\d\d:1\]\r\nok/);
  bench.set("probe", undefined);
  bench.ask("G38.2 Z-2\n", /ALARM:5[^]*PRB:0.000,0.000,-2.000:0\]\r\nok/);
});

test("a sender that counts 128 characters keeps look-ahead full", () => {
  const bench = new Bench();
  const lines = Array.from({ length: 400 }, (_, i) => `G1 X${(i + 1) / 4} F3000\n`);
  const flying = [];
  let startMs;
  bench.until(() => {
    flying.splice(0, bench.cable.read().filter((byte) => byte === 10).length);
    while (lines.length && flying.join("").length + lines[0].length <= 128)
      bench.write(flying[flying.push(lines.shift()) - 1]);
    if (bench.at[0] > 0) startMs ??= bench.mill.nowMs;
    return bench.at[0] === 100;
  });
  // From the first step: 100 mm at 50 mm/s. A stop at each block would take 12 s.
  expect(bench.mill.nowMs - startMs).toBeLessThan(2150);
});
