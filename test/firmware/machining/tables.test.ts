import fc from "fast-check";
import { expect, test } from "vitest";
import { Tables } from "../../../firmware/machining/tables.ts";

test("clearing rows keeps the others and a copy, and leaves no empty page", () => {
  const row = fc.integer({ min: 0, max: 1500 });
  fc.assert(
    fc.property(fc.array(row, { maxLength: 120, size: "max" }), row, row, (rows, first, last) => {
      const [tables, wanted] = [new Tables(), new Tables()];
      for (const each of rows) tables.set("a", each, each);
      for (const each of rows) if (each < first || each > last) wanted.set("a", each, each);
      const copy = tables.copy();
      tables.clear("a", first, last);
      expect(rows.map((each) => tables.get("a", each))).toEqual(rows.map((each) => wanted.get("a", each)));
      expect(rows.map((each) => copy.get("a", each))).toEqual(rows);
      expect(tables.bytesApartFrom(new Tables())).toBe(wanted.bytesApartFrom(new Tables()));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("full tables take as much again once they are cleared", () => {
  const tables = new Tables();
  const fill = (column) => {
    let pages = 0;
    expect(() => {
      for (; ; pages++) tables.set(column, 16 * pages, 1);
    }).toThrow("is full");
    return pages;
  };
  const pages = fill("a");
  tables.clear("a");
  expect(fill("b")).toBe(pages);
});
