// Against sx and rx from Debian's lrzsz.
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Bench, lacks } from "./bench.ts";

const BLOCKS = ["O1", ...Array.from({ length: 200 }, (_, i) => `G1X${((i + 1) / 50).toFixed(2)}F3000.`), "M30"];
const TAPE = ["%", ...BLOCKS, "%", ""].join("\r\n");
const NOISES = {
  clean: undefined,
  corrupted: (byte, i) => (i === 300 || i === 1500 ? byte ^ 16 : byte),
  dropped: (byte, i) => (i === 700 ? undefined : byte),
};

/** Joins the tool to the cable in real time, and returns the file as it leaves it. */
async function converse(bench, tool, flags) {
  const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
  if (tool === "sx") writeFileSync(join(folder, "tape"), TAPE);
  const child = spawn(tool, ["-q", ...flags, "tape"], { cwd: folder });
  try {
    child.stdout.on("data", (bytes) => bench.cable.write(bytes));
    child.stdin.on("error", () => {});
    for (let turns = 0; child.exitCode === null && turns < 4000; turns++, await sleep(8)) {
      bench.mill.advance(10);
      child.stdin.write(bench.cable.read());
    }
    expect(child.exitCode).toBe(0);
    bench.mill.advance(500);
    return readFileSync(join(folder, "tape"), "latin1");
  } finally {
    child.kill();
    rmSync(folder, { recursive: true });
  }
}

describe.skipIf(lacks("sx")).concurrent("XMODEM", { timeout: 60_000 }, () => {
  const cases = Object.keys(NOISES).flatMap((noise) => [
    [noise, false],
    [noise, true],
  ]);
  const haas = (programs) =>
    new Bench({ dialect: "haas", serial: { baud: 115_200, format: "8N1", handshake: "xmodem" } }, { programs });

  test.each(cases)("from sx, %s, CRC: %s", async (noise, crc) => {
    const bench = haas();
    bench.cable.toBoard.noise = NOISES[noise];
    bench.send("serial", { action: "receive", crc });
    await converse(bench, "sx", []);
    expect(bench.stored("O00001.nc")).toBe(`${BLOCKS.join("\n")}\n`);
  });

  test.each(cases)("to rx, %s, CRC: %s", async (noise, crc) => {
    const bench = haas({ "a.nc": TAPE });
    bench.cable.toPc.noise = NOISES[noise];
    bench.send("serial", { action: "send", program: "a.nc" });
    expect((await converse(bench, "rx", crc ? ["-c"] : [])).replaceAll("\x1a", "")).toBe(TAPE);
  });

  test("Fadal's DNCX changes to 8N1, and runs what sx sends", async () => {
    const bench = new Bench({ dialect: "haas", serial: { protocol: "fadal", baud: 38_400 } });
    bench.ask("DNCX\r", /DNC MODE\r\n/, 0);
    bench.cable.pc.format = "8N1";
    bench.send("start");
    await converse(bench, "sx", []);
    expect([bench.wait().state, bench.at[0]]).toEqual(["idle", 4]);
  });
});
