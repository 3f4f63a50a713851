// Every kind of change, stopped at every step by a power cut, a failing disk or a full one.
import { describe, expect, test } from "vitest";
import { Tables } from "../../../firmware/machining/tables.ts";
import { StorageError } from "../../../firmware/storage/error.ts";
import { AlarmHistory } from "../../../firmware/storage/history.ts";
import { Library } from "../../../firmware/storage/library.ts";
import { readMachineFile, writeMachineFile } from "../../../firmware/storage/machine-file.ts";
import { StoredRecord } from "../../../firmware/storage/record.ts";
import { StoredTables } from "../../../firmware/storage/tables.ts";
import { Disk, PowerCut, programs, store } from "./disk.ts";

const tools = (disk) => new StoredRecord(disk, "tools");
const save = (value) => (disk) => tools(disk).save(value);
const send = (name, text) => (disk) => store(new Library(disk), name, text);
const alarms = (disk) => [...new AlarmHistory(disk).entries()].map((alarm) => alarm.code);
const raise = (count) => (disk) => {
  const history = new AlarmHistory(disk);
  const first = (alarms(disk)[0] ?? 0) + 1;
  for (let code = first; code < first + count; code++) {
    history.add({ code, message: "", seconds: 0 });
    history.flush();
  }
};
const rename = (from, to) => (disk) => {
  const library = new Library(disk);
  library.rename(library.find(from) ?? to, to);
};
const twoPrograms = (disk) => disk.put("programs/a.nc", "G0 X1").put("programs/b.nc", "G0 X2");
const load = (disk) => tools(disk).load();
const large = (disk) => save("x".repeat(8200))(disk);
const saveTables = (setup) => (disk) => new StoredTables(disk).save(Tables.fromSetup(setup, "mm"));
const nothing = () => {};

/** What is there before, how it is read, a change, and the next change, which has to recover from the first. */
const cases = {
  "a first record": [nothing, load, save([1, "é"]), save([2])],
  "a small record": [save([0]), load, save([1, "é"]), save([2])],
  "a large record": [large, (disk) => load(disk).length, save([1]), save([2, 2])],
  "a record, then its removal": [large, load, save([1]), (disk) => tools(disk).remove()],
  "a record's removal": [save([0]), load, (disk) => tools(disk).remove(), save([2])],
  "the tables": [
    saveTables({ tools: { 1: { length: 1 } } }),
    (disk) => new StoredTables(disk).load().excerpt().tables,
    saveTables({ tools: { 1: { length: 2 } } }),
    saveTables({}),
  ],
  "the machine file": [
    (disk) => disk.put("machine.json", '{"a":0}'),
    readMachineFile,
    (disk) => writeMachineFile(disk, '{"b":11}'),
    (disk) => writeMachineFile(disk, '{"c":222}'),
  ],
  "a new program": [twoPrograms, programs, send("c.nc", "G1 Y3"), send("d.nc", "M30")],
  "a replaced program": [twoPrograms, programs, send("A.NC", "G1 Y33"), send("a.nc", "M30")],
  "a program, then another": [twoPrograms, programs, send("a.nc", "G1 Y33"), send("b.nc", "M30")],
  "a program, then its removal": [twoPrograms, programs, send("a.nc", "M2"), (d) => new Library(d).remove("a.nc")],
  "a program, then its renaming": [twoPrograms, programs, send("a.nc", "M2"), rename("a.nc", "c.nc")],
  "a renaming": [twoPrograms, programs, rename("a.nc", "c.nc"), send("c.nc", "M30")],
  "a change of case": [twoPrograms, programs, rename("a.nc", "A.NC"), rename("a.nc", "z.nc")],
  "an alarm": [nothing, alarms, raise(1), raise(1)],
};

/** Returns the disk as it is found after a cut at each step, having checked that it reads as before or as after. */
function cutEverywhere(start, view, change) {
  const whole = start.copy();
  change(whole);
  expect(whole.handles).toBe(0);
  const allowed = [start, whole].map((disk) => JSON.stringify(view(disk)));
  return Array.from({ length: whole.steps }, (_, step) => {
    const disk = Object.assign(start.copy(), { cutAt: step });
    let error;
    try {
      change(disk);
    } catch (thrown) {
      error = thrown;
    }
    if (!(error instanceof PowerCut)) throw error ?? new Error(`no cut at step ${step}`);
    const found = disk.copy();
    const seen = JSON.stringify(view(found));
    if (!allowed.includes(seen) || found.steps) expect.fail(`after a cut at step ${step}: ${seen}`);
    return found;
  });
}

describe.each([
  ["flash", false],
  ["a card", true],
])("on %s", (_, caseBlind) => {
  describe.each(Object.entries(cases))("%s", (_, [prepare, view, change, next]) => {
    const start = new Disk(caseBlind);
    prepare(start);
    const whole = start.copy();
    change(whole);

    test("is old or new after a cut at any step, and after a second cut at any step of the next change", () => {
      expect(view(whole)).not.toEqual(view(start));
      for (const found of cutEverywhere(start, view, change)) cutEverywhere(found, view, next);
    });

    test("is old or new when any one step fails, with no file left open", () => {
      for (let failAt = 0; failAt < whole.steps; failAt++) {
        const disk = Object.assign(start.copy(), { failAt });
        try {
          change(disk);
          expect(view(disk)).toEqual(view(whole));
        } catch (error) {
          if (!(error instanceof StorageError)) throw error;
          expect([view(start), view(whole)]).toContainEqual(view(disk));
        }
        expect(disk.handles).toBe(0);
        next(disk);
      }
    });

    test("is saved, or refused with nothing lost, however little room there is", () => {
      for (let room = 0; room <= whole.steps; room++) {
        const disk = Object.assign(start.copy(), { capacity: start.used() + room });
        let expected = whole;
        try {
          change(disk);
        } catch (error) {
          expect(error).toMatchObject({ reason: "full", message: expect.stringContaining("the disk is full") });
          expect(disk.paths()).toEqual(start.paths());
          expected = start;
        }
        expect(view(disk)).toEqual(view(expected));
      }
    });
  });
});

test("a cut as the alarm history starts over on its oldest page leaves the old history or the new", () => {
  const start = new Disk();
  raise(64)(start);
  expect(cutEverywhere(start, alarms, raise(1)).length).toBeGreaterThan(50);
});

test("the same cuts do catch a file that is written in place", () => {
  const inPlace = (disk) => disk.create("machine.json").write(Buffer.from("{}"));
  const closing = (disk) => (inPlace(disk), disk.handles--);
  expect(() => cutEverywhere(new Disk().put("machine.json", "[]"), readMachineFile, closing)).toThrow(/after a cut/);
});
