// Bytes as the first release left them, some in the middle of a power cut. Every release must open them: never edit them.
import { expect, test } from "vitest";
import { AlarmHistory } from "../../../firmware/storage/history.ts";
import { readMachineFile } from "../../../firmware/storage/machine-file.ts";
import { StoredRecord } from "../../../firmware/storage/record.ts";
import { Disk, programs } from "./disk.ts";

const stored = {
  "machine.json~old": '{"units":"mm"}',
  "machine.json~new": '{"un',
  "records/tools":
    '{"record":"tools","format":1}\t6af7e4ab\n{"1":{"length":-50}}\t1f3d179b\n{"1":{"length":-50.25,"note":"Ø6"}}\tc8fd49e3\n{"1":{"len',
  "records/alarms-0":
    '{"record":"alarms-0","format":1}\t5501947a\n{"page":0,"alarms":[{"code":"limit","message":"X limit","seconds":12,"program":"a.nc","line":3}]}\t7966f7d9\n',
  "programs/a.nc": "G0 X1\r\n",
  "programs/a.nc~old": "G0 X0\r\n",
  "programs/b.nc~old": "M30\n",
};

test("a disk in format 1 opens", () => {
  const disk = new Disk();
  for (const [path, content] of Object.entries(stored)) disk.put(path, content);
  expect(readMachineFile(disk)).toBe('{"units":"mm"}');
  expect(new StoredRecord(disk, "tools").load()).toEqual({ 1: { length: -50.25, note: "Ø6" } });
  expect([...new AlarmHistory(disk).entries()]).toEqual([
    { code: "limit", message: "X limit", seconds: 12, program: "a.nc", line: 3 },
  ]);
  expect(programs(disk)).toEqual([
    ["a.nc", "G0 X1\r\n"],
    ["b.nc", "M30\n"],
  ]);
});
