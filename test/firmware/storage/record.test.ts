import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AlarmHistory } from "../../../firmware/storage/history.ts";
import { readMachineFile, writeMachineFile } from "../../../firmware/storage/machine-file.ts";
import { StoredRecord } from "../../../firmware/storage/record.ts";
import { Disk, refusal } from "./disk.ts";

const tools = (disk, format = 1) => new StoredRecord(disk, "tools", format);
const line = (json) => `${json}\t${crc32(json).toString(16).padStart(8, "0")}\n`;

test("any JSON comes back, from a file that other tools can check", () => {
  const text = fc.string({ unit: "binary", maxLength: 600, size: "max" });
  fc.assert(
    fc.property(fc.tuple(fc.jsonValue(), text), (value) => {
      const disk = new Disk();
      tools(disk).save(value);
      const json = JSON.stringify(value);
      expect(JSON.stringify(tools(disk).load())).toBe(json);
      expect(disk.get("records/tools").toString()).toBe(line('{"record":"tools","format":1}') + line(json));
    }),
    { seed: 1 },
  );
});

test("typed arrays are stored as arrays, and a number that JSON would lose is refused", () => {
  const record = tools(new Disk());
  expect(record.load()).toBeUndefined();
  record.save({ at: Float64Array.of(1, 0.1), absent: undefined });
  expect(() => record.save({ note: "x".repeat(600), 7: { length: NaN } })).toThrow("Cannot store NaN in length");
  expect(record.load()).toStrictEqual({ at: [1, 0.1] });
});

test("a 20 KB table goes to the disk while it is still being read, in small pieces", () => {
  const disk = new Disk();
  let ahead = 0;
  function* rows() {
    for (let row = 0; row < 500; row++) {
      ahead = Math.max(ahead, row * 40 - disk.used());
      yield { length: -123.4567, diameter: 12.7001 };
    }
  }
  tools(disk).save(rows());
  expect(disk.used()).toBeGreaterThan(20000);
  expect(Math.max(ahead, disk.largestWrite)).toBeLessThan(600);
});

test("a checkpoint is mostly saved by adding a line, and its file stays small", () => {
  const disk = new Disk();
  const record = new StoredRecord(disk, "checkpoint");
  for (let block = 0; block < 1000; block++) {
    record.save({ block, modal: "x".repeat(200) });
    expect(disk.used()).toBeLessThan(8500);
  }
  expect(disk.renames).toBeLessThan(60);
  expect(record.load().block).toBe(999);
});

test("a changed byte is either harmless or reported: never another value, never an older one", () => {
  const start = new Disk();
  tools(start).save({ length: 1 });
  tools(start).save({ length: 2 });
  const bytes = start.get("records/tools");
  for (let at = 0; at < bytes.length; at++)
    for (let byte = 0; byte < 256; byte++) {
      const disk = new Disk().put("records/tools", Buffer.from(bytes).fill(byte, at, at + 1));
      let outcome;
      try {
        outcome = tools(disk).load().length;
      } catch (error) {
        outcome = error.reason;
      }
      if (outcome !== 2 && outcome !== "damaged") expect.fail(`byte ${at} as ${byte} gives ${outcome}`);
    }
});

test.each([
  "",
  "rubbish\n",
  line('{"record":"tools","format":1}'),
  line('{"record":"work","format":1}') + line("1"),
  line("null") + line("1"),
])("the damaged record %j is kept until it is set aside", (content) => {
  const disk = new Disk().put("records/tools", content);
  const record = tools(disk);
  for (const use of [() => record.load(), () => record.save(1), () => record.remove()])
    expect(use).toThrow(refusal("damaged", /records\/tools is damaged/));
  record.setAside();
  record.save(1);
  record.setAside();
  expect(record.load()).toBe(1);
  expect(disk.get("records/tools.damaged").toString()).toBe(content);
});

test("a newer record is refused and never touched, whatever follows its first line", () => {
  const disk = new Disk();
  const record = tools(disk);
  record.save(1);
  disk.put("records/tools", `${line('{"record":"tools","format":2}')}\x01 something new`).steps = 0;
  for (const use of [() => record.save(1), () => record.load(), () => record.remove(), () => record.setAside()])
    expect(use).toThrow(refusal("newer", /newer xsmill, in format 2/));
  expect(disk.steps).toBe(0);
});

test("an older record tells its format, and is saved in the present one", () => {
  const disk = new Disk();
  tools(disk).save("old");
  const record = tools(disk, 2);
  expect([record.load(), record.storedFormat]).toEqual(["old", 1]);
  record.save("new");
  expect([record.load(), record.storedFormat]).toEqual(["new", 2]);
});

test("the machine file is plain text, of a size that fits the heap", () => {
  const disk = new Disk();
  expect(readMachineFile(disk)).toBeUndefined();
  writeMachineFile(disk, '{"name":"Fräse"}');
  expect(() => writeMachineFile(disk, " ".repeat(20000))).toThrow(/Shorten/);
  expect(disk.get("machine.json").toString()).toBe('{"name":"Fräse"}');
  expect(() => readMachineFile(disk.put("machine.json", " ".repeat(20000)))).toThrow(/Shorten/);
});

const alarm = (code) => ({ code, message: "X limit", seconds: code });
const codes = (history) => [...history.entries()].map((entry) => entry.code);

test("alarms wait in memory, and a flood keeps its first ones and counts the rest", () => {
  const disk = new Disk();
  const history = new AlarmHistory(disk);
  for (let code = 1; code <= 100; code++) history.add(alarm(code));
  expect([...history.entries()][0]).toEqual({ ...alarm(16), skipped: 84 });
  expect(disk.steps).toBe(0);
  disk.capacity = 100;
  expect(() => history.flush()).toThrow(refusal("full"));
  disk.capacity = Infinity;
  history.flush();
  expect(history.unsaved).toBe(false);
  expect(codes(new AlarmHistory(disk))).toEqual(Array.from({ length: 16 }, (_, i) => 16 - i));
});

test("the history keeps the newest 49 to 64 alarms, and a damaged page costs only that page", () => {
  const disk = new Disk();
  const history = new AlarmHistory(disk);
  for (let code = 1; code <= 203; code++) {
    history.add(alarm(code));
    if (code % 7 === 0) history.flush();
  }
  expect(codes(new AlarmHistory(disk))).toEqual(Array.from({ length: 59 }, (_, i) => 203 - i));
  disk.put("records/alarms-1", "rubbish");
  expect(() => codes(history)).toThrow(refusal("damaged"));
  history.setAside();
  expect(codes(history)).toHaveLength(43);
});

test("losing the newest page does not bring the oldest alarms to the front", () => {
  const disk = new Disk();
  const history = new AlarmHistory(disk);
  for (let code = 1; code <= 70; code++) {
    history.add(alarm(code));
    history.flush();
  }
  disk.put("records/alarms-0", "rubbish");
  history.setAside();
  history.add(alarm(71));
  history.flush();
  expect(codes(history).slice(0, 3)).toEqual([71, 64, 63]);
});
