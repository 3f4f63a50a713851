// Storage on XS itself, for what Node cannot show: the heap, and XS's own strings.
import { crc32 } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { StoredRecord } from "../../../firmware/storage/record.ts";
import { VirtualMill } from "../../../host/virtual/mill.ts";

function onXs(body) {
  const contents = `
    import { crc32, crcText } from "./crc32.ts";
    import { AlarmHistory } from "./history.ts";
    import { Library } from "./library.ts";
    import { StoredRecord } from "./record.ts";
    import { StoredTables } from "./tables.ts";
    import { Tables } from "../machining/tables.ts";
    import { encodeUtf8 } from "../program/text.ts";
    export default function main(board) {
      const say = (value) => board.console.write(encodeUtf8(JSON.stringify(value)));
      ${body}
    }`;
  const resolveDir = new URL("../../../firmware/storage", import.meta.url).pathname;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false });
  const mill = new VirtualMill({}, { firmware: outputFiles[0].text, measureHeap: true });
  mill.powerOn();
  mill.advance(5);
  return mill;
}

test("saving a 20 KB table takes under a third of that in heap", () => {
  const table = `const table = {};
    for (let tool = 1; tool <= 200; tool++) table[tool] = { length: -tool / 7, diameter: tool / 3, wear: 1 / (tool + 0.1), x: tool / 9000.1 };
    const record = new StoredRecord(board.files, "tools");`;
  const held = onXs(`${table} board.every(1, () => [table, record]);`);
  const saved = onXs(`${table} board.every(1, () => [table, record]); record.save(table);`);
  expect(saved.flash.get("records/tools").length).toBeGreaterThan(20000);
  expect(new StoredRecord(saved.flash.boardEnd(undefined), "tools").load()[7].length).toBe(-1);
  expect(saved.peakHeapBytes - held.peakHeapBytes).toBeLessThan(20000 / 3);
});

test(
  "saving the fullest tables, all of them changed, takes under half a second and little heap",
  { timeout: 60_000 },
  () => {
    const fill = `const tables = new Tables();
    try { for (let column = 0; ; column++) for (let page = 0; page < 13; page++) tables.set("column" + column, 16 * page, page / 7); } catch {}
    board.every(1, () => tables);`;
    const held = onXs(fill);
    const saved = onXs(`${fill} new StoredTables(board.files).save(tables);`);
    expect(saved.flash.get("records/tables").length).toBeGreaterThan(36_000);
    expect(saved.processor.instructions - held.processor.instructions).toBeLessThan(75e6);
    expect(saved.peakHeapBytes - held.peakHeapBytes).toBeLessThan(8000);
  },
);

test("records, programs and alarms come back, with any characters", () => {
  const text = "Ø6 → 🔩 ".repeat(80);
  const mill = onXs(`
    const text = ${JSON.stringify(text)};
    new StoredRecord(board.files, "notes").save({ text, at: Float64Array.of(1.5) });
    const library = new Library(board.files);
    const draft = library.create("Träger🔩.nc");
    draft.write(encodeUtf8(text));
    draft.commit();
    const history = new AlarmHistory(board.files);
    history.add({ code: 7, message: "X limit", seconds: 1 });
    history.flush();
    let refusal;
    try { library.create("../machine.json"); } catch (error) { refusal = error.reason; }
    const file = library.open("TRÄGER🔩.NC"), read = new Uint8Array(file.size);
    file.read(read, 0);
    say([
      new StoredRecord(board.files, "notes").load(),
      [...library.list()],
      crcText(crc32(read)),
      [...history.entries()].length,
      refusal,
    ]);`);
  expect(JSON.parse(mill.console.read().toString())).toEqual([
    { text, at: [1.5] },
    [{ name: "Träger🔩.nc", size: Buffer.byteLength(text) }],
    crc32(text).toString(16).padStart(8, "0"),
    1,
    "name",
  ]);
});
