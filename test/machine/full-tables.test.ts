// The fullest tables on XS, which pays for its work, has the chip's heap and is stopped by its watchdog.
import { expect, test } from "vitest";
import { Tables } from "../../firmware/machining/tables.ts";
import { StoredTables } from "../../firmware/storage/tables.ts";
import { TestMachine } from "../support/machine.ts";

const SLOW = { timeout: 60_000 };
const HALF_A_SECOND = 75e6;
const recordOn = (mill) => new StoredTables(mill.flash.boardEnd({ alive: () => true, writing: (_, bytes) => bytes }));

function untilFull(write) {
  expect(() => {
    for (let index = 0; index < 10_000; index++) write(index);
  }).toThrow(/is full/);
}

/** As much as can be stored: in columns of this many rows, after as many settings of this value as fit. */
function fullest(rows, setting = undefined) {
  const tables = new Tables();
  tables.set("toolLength", 1, 1);
  if (setting) untilFull((index) => tables.setSetting(`${index}`, setting));
  untilFull((index) => tables.set(`column${Math.floor(index / rows)}`, index % rows, index / 7));
  return tables;
}

function start(tables, dialect, options = {}) {
  const machine = new TestMachine(
    { dialect },
    { xs: true, prepare: (mill) => recordOn(mill).save(tables), ...options },
  );
  machine.mill.advance(600);
  return machine;
}

test.each([
  ["one long column", 10_000, undefined],
  ["columns of 200 rows", 200, undefined],
  ["many short settings", 200, "ON"],
  ["long settings", 200, "x".repeat(40)],
])("the fullest tables, with %s, load and save in under half a second each", SLOW, (_, rows, setting) => {
  const tables = fullest(rows, setting);
  const empty = start(new Tables(), "grbl").mill.processor.instructions;
  const machine = start(tables, "grbl");
  const { processor } = machine.mill;
  const started = processor.instructions;
  machine.send("setTool", { tool: 1, length: 0.1 });
  machine.mill.advance(600);
  expect(started - empty).toBeLessThan(HALF_A_SECOND);
  expect(processor.instructions - started).toBeLessThan(HALF_A_SECOND);
  tables.set("toolLength", 1, 0.1);
  expect(recordOn(machine.mill).load().excerpt()).toEqual(tables.excerpt());
  expect(machine.run("G1 X1 F3000", "M30").state).toBe("idle");
});

test("the fullest tables can be read through the service port, a piece at a time", SLOW, () => {
  const tables = fullest(1000, "ON");
  const machine = start(tables, "grbl");
  const { tables: read, next } = machine.send("tables");
  for (let from = next; from !== undefined;) {
    const reply = machine.send("tables", { from });
    for (const [name, rows] of Object.entries(reply.tables.columns)) Object.assign((read.columns[name] ??= {}), rows);
    from = reply.next;
  }
  expect(read).toEqual(tables.excerpt().tables);
});

test("an entry for which there is no room is refused whole, and one that is there can still be changed", () => {
  const machine = start(fullest(200), "grbl", { xs: false });
  expect(() => machine.send("setTool", { tool: 1, length: 5, diameter: 6 })).toThrow(/not entered.* is full/);
  expect(() => machine.send("setWork", { work: 1, offset: { X: 1 } })).toThrow(/is full/);
  expect(machine.send("tables").tables.columns.toolLength).toEqual({ 1: 1 });
  expect(machine.run("G10 L1 P2 Z3", "M61 Q2", "M30")).toMatchObject({ state: "idle", tool: 2 });
  machine.powerOn();
  expect(machine.send("tables").tables.columns.toolLength).toEqual({ 1: 1, 2: 3 });
});

test.each([
  ["tools", "G10 L1 P#1 Z1", "is full"],
  ["parameters beside tools", "G10 L1 P#1 Z1\n#[#1 / 2 + 32]=1", "too little memory"],
])("a program that stores too many %s gets an error, and the controller starts again", SLOW, (_, line, whenFull) => {
  const machine = start(new Tables(), "grbl");
  const lines = ["#1=2", "o1 while [#1 LT 9900]", line, "#1=[#1 + 32]", "o1 endwhile", "M30"];
  machine.store("main.nc", lines.join("\n"));
  machine.do("check", { program: "main.nc" });
  expect(machine.send("findings").findings[0].message).toContain("is full");
  expect(machine.run(...lines).alarm.message).toContain("is full");
  machine.mill.advance(600);
  machine.do("reset");
  machine.do("check", { program: "main.nc" });
  expect(machine.send("findings").findings[0].message).toContain(whenFull);
  machine.powerOn();
  machine.mill.advance(600);
  expect(machine.status().state).toBe("idle");
  expect(machine.send("tables").tables.columns.toolLength).toMatchObject({ 2: 1, 34: 1 });
});

test("with full tables, a check and a restart run, and refuse only a program that changes most of them", SLOW, () => {
  const machine = start(new Tables(), "grbl");
  const loop = (last, line) => ["#1=2", `o1 while [#1 LT ${last}]`, line, "#1=[#1 + 16]", "o1 endwhile"];
  const changing = (last) => [...loop(last, "G10 L1 P#1 Z2"), "G1 X1 F3000", "X2", "M30"].join("\n");
  expect(machine.run(...loop(9900, "G10 L1 P#1 Z1"), "M30").alarm.message).toContain("is full");
  machine.mill.advance(600);
  machine.do("reset");
  machine.store("few.nc", changing(600));
  machine.store("most.nc", changing(4000));

  machine.do("check", { program: "few.nc" });
  expect(machine.send("findings").findings).toEqual([]);
  machine.do("check", { program: "most.nc" });
  expect(machine.send("findings").findings[0].message).toContain("too little memory");

  expect(machine.do("run", { program: "most.nc", fromLine: 7 }).alarm.message).toContain("too little memory");
  expect(machine.send("tables").tables.columns.toolLength[2]).toBe(1);
  machine.do("reset");
  expect(machine.do("run", { program: "few.nc", fromLine: 7 }).prompt.text).toContain("changed stored offsets");
});

test("each of a Haas's settings can be entered", () => {
  const tables = new Tables();
  for (let number = 1; number <= 277; number++) tables.setSetting(`${number}`, number % 2 ? "ON" : 0);
  expect([tables.setting("277"), tables.setting("constructor")]).toEqual(["ON", undefined]);
});
