import { crc32 as zlibCrc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Tables } from "../../../firmware/machining/tables.ts";
import { crc32 } from "../../../firmware/storage/crc32.ts";
import { StoredTables } from "../../../firmware/storage/tables.ts";
import { Disk, refusal } from "./disk.ts";

const small = () => Tables.fromSetup({ tools: { 1: { length: 1, diameter: 2 } }, settings: { 9: "Ø" } }, "mm");

test("the checksum is zip's, wherever its bytes start and end", () => {
  const bytes = Uint8Array.from({ length: 24 }, (_, index) => 255 - 37 * index);
  for (let start = 0; start <= 24; start++)
    for (let end = start; end <= 24; end++)
      expect(crc32(bytes.subarray(start, end), 7)).toBe(zlibCrc32(bytes.subarray(start, end), 7));
});

test("every number comes back as it was, through any writes, copies and saves", () => {
  const value = fc.option(fc.double({ noNaN: true }).filter(Boolean), { nil: undefined });
  const write = fc.tuple(fc.constantFrom("a", "b"), fc.nat(1200), value, fc.nat(20));
  fc.assert(
    fc.property(fc.array(write, { maxLength: 200, size: "max" }), (writes) => {
      const disk = new Disk();
      const record = new StoredTables(disk);
      const tables = new Tables();
      const model = new Map();
      for (const [column, row, value, then] of writes) {
        tables.set(column, row, value);
        model.set(`${column} ${row}`, [column, row, value]);
        if (then === 0) record.save(tables);
        if (then === 1) tables.copy().set(column, row, 12345);
        if (then !== 2) continue;
        const copy = tables.copy();
        tables.set(column, row, 12345);
        expect(copy.get(column, row)).toBe(value);
        tables.set(column, row, value);
      }
      record.save(tables);
      const loaded = new StoredTables(disk).load();
      const { columns } = loaded.excerpt().tables;
      for (const [column, row, value] of model.values())
        expect([loaded.get(column, row), columns[column]?.[row]]).toEqual([value, value]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a changed bit, a lost end or an added byte is reported, and the file is kept until it is set aside", () => {
  const start = new Disk();
  new StoredTables(start).save(small());
  expect(new StoredTables(start).load().excerpt().tables).toEqual(small().excerpt().tables);
  const bytes = start.get("records/tables");
  const spoilt = [Buffer.concat([bytes, Buffer.of(0)])];
  for (let at = 0; at < bytes.length; at++)
    spoilt.push(bytes.subarray(0, at), Buffer.from(bytes).fill(bytes[at] ^ (1 << (at % 8)), at, at + 1));
  for (const content of spoilt) {
    const disk = new Disk().put("records/tables", content);
    const record = new StoredTables(disk);
    expect(() => record.load()).toThrow(refusal("damaged"));
    expect(() => record.save(small())).toThrow(refusal("damaged"));
    record.setAside();
    expect(disk.paths()).toEqual(["records/tables.damaged"]);
  }
});

test("newer tables are refused and never touched", () => {
  const head = '{"record":"tables","format":2}';
  const disk = new Disk().put("records/tables", `${head}\t${zlibCrc32(head).toString(16).padStart(8, "0")}\nnew`);
  const record = new StoredTables(disk);
  for (const use of [() => record.load(), () => record.save(small()), () => record.setAside()])
    expect(use).toThrow(refusal("newer"));
  expect(disk.steps).toBe(0);
});
