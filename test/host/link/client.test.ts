import { expect, test } from "vitest";
import { backUp, readBackup, restoreFiles } from "../../../host/link/backup.ts";
import { Bench } from "../../firmware/link/bench.ts";

const program = (count) =>
  Buffer.from(Array.from({ length: count }, (_, i) => `G1 X${((i + 1) / 100).toFixed(3)} Y0.000 F3000\r\n`).join(""));
const ALL_BYTES = Buffer.from(Array.from({ length: 3000 }, (_, i) => i));

test.each(["grbl", "fadal", "haas"])("any bytes cross a noisy %s port unchanged", async (protocol) => {
  const bench = new Bench({ serial: { protocol, baud: 115_200 } });
  bench.cable.toBoard.noise = bench.cable.toPc.noise = (byte, i) =>
    i % 2999 === 2998 ? byte ^ 4 : i % 4001 === 4000 ? undefined : byte;
  await bench.client.put("programs/a.nc", ALL_BYTES);
  expect(await bench.client.get("programs/a.nc")).toEqual(ALL_BYTES);
  for (const path of ["programs/../machine.json", "programs/a/b", "records/../x", "x"])
    await expect(bench.client.put(path, ALL_BYTES)).rejects.toThrow(/cannot name|A path is/);
});

test.each([
  [115_200, "8N1", false],
  [115_200, "8N1", true],
  [9600, "7E1", true],
])("a transfer uses nine tenths of %i baud %s (XS: %s)", { timeout: 60_000 }, async (baud, format, xs) => {
  const { client, mill, channel } = new Bench({ serial: { baud, format } }, { xs });
  const bytes = program(1000);
  for (const way of ["put", "get"]) {
    const startMs = mill.nowMs;
    await (way === "put" ? client.put("programs/a.nc", bytes) : client.get("programs/a.nc"));
    expect((bytes.length * channel.byteMs) / (mill.nowMs - startMs)).toBeGreaterThan(0.9);
  }
});

test("a cable pulled at any point loses nothing stored", async () => {
  const bench = new Bench();
  const [old, fresh] = [program(3), program(60)];
  const seen = new Set();
  for (let cut = 0; cut < 1900; cut += 47) {
    await bench.client.put("programs/a.nc", old);
    const from = bench.cable.toBoard.count;
    bench.cable.toBoard.noise = (byte, i) => (i - from < cut ? byte : undefined);
    const sent = await bench.client.put("programs/a.nc", fresh).then(
      () => true,
      (error) => (expect(error.message).toMatch("null modem"), false),
    );
    bench.cable.toBoard.noise = undefined;
    expect(bench.stored("a.nc")).toBe((sent ? fresh : old).toString());
    seen.add(sent);
  }
  expect(seen.size).toBe(2);
});

test("flash is not written while an axis moves", async () => {
  const bench = new Bench();
  bench.begin("G1 X50 F600");
  await expect(bench.client.put("programs/a.nc", ALL_BYTES)).rejects.toThrow("at work");
  await bench.client.put("card/a.nc", ALL_BYTES);
  expect(bench.mill.flashWritesInMotion).toEqual([]);
});

test("a backup restored onto an empty controller gives the same contents", async () => {
  const from = new Bench({ tolerance: 0.02 }, { programs: { "on card.nc": "M2\n" } });
  from.do("setTool", { tool: 3, length: -7 });
  await from.client.put("programs/a.nc", ALL_BYTES);
  from.mill.advance(5000);
  const backup = await backUp(from.client);
  const to = new Bench({}, { usb: true, prepare: (mill) => mill.flash.delete("machine.json") });
  await restoreFiles(to.client, readBackup("b", backup));
  expect(await backUp(to.client)).toBe(backup);
  expect((await to.client.request({ do: "tables" })).tables.columns.toolLength).toEqual({ 3: -7 });
  expect(() => readBackup("b", backup.replace(/"base64": "./, '"base64": "A'))).toThrow("damaged");
});

async function drip(bytes, options) {
  const bench = new Bench({ serial: { baud: 921_600 } }, options);
  await bench.client.drip(bytes, {}, async () => {});
  expect(bench.wait().state).toBe("idle");
  return bench;
}

test("a 10 MB program drip-feeds", { timeout: 180_000 }, async () => {
  const lines = Array.from(
    { length: 100_000 },
    (_, i) => `G1 X${((i + 1) / 1000).toFixed(3)} F6000 (${"only text! ~ ".repeat(6)})\n`,
  );
  const bytes = Buffer.from(lines.join(""));
  expect(bytes.length).toBeGreaterThan(9.7e6);
  expect((await drip(Buffer.concat([bytes, Buffer.from(`(${"x".repeat(998)})\n`.repeat(300))]))).at).toEqual([
    100, 0, 0,
  ]);
});

test("on XS, a drip feed ten times as long takes no more heap", { timeout: 120_000 }, async () => {
  const peak = async (count) => (await drip(program(count), { xs: true, measureHeap: true })).mill.peakHeapBytes;
  const [short, long] = [await peak(250), await peak(2500)];
  expect(long).toBeLessThan(128 * 1024);
  expect(long - short, `${short} and ${long} bytes`).toBeLessThan(2048);
});
