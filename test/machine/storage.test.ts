import { expect, test } from "vitest";
import main from "../../firmware/main.ts";
import { TestMachine } from "../support/machine.ts";

const tablesOf = (machine) => machine.send("tables").tables;

test.each([false, true])("offsets, tools, settings, counters and alarms outlast a power cut (XS: %s)", (xs) => {
  const machine = new TestMachine({}, { xs });
  machine.send("setTool", { tool: 2, length: -7.5, diameter: 6 });
  machine.send("setSetting", { name: "33", value: "FANUC" });
  machine.run("G10 L2 P2 X3", "G1 X20 F600", "G10 L2 P3 Y4", "X0", "M61 Q2", "M30");
  machine.mdi("G0 X999");
  const tables = tablesOf(machine);
  expect(tables).toMatchObject({ columns: { workX: { 2: 3 }, workY: { 3: 4 } }, settings: { 33: "FANUC" } });
  machine.powerOn();
  expect(tablesOf(machine)).toEqual(tables);
  expect(machine.status()).toMatchObject({ state: "idle", tool: 2, counters: { parts: 1 } });
  expect(machine.send("alarms").alarms).toMatchObject([{ code: "program", program: "MDI", line: 1 }]);
  expect(machine.mill.flashWritesInMotion).toEqual([]);
});

test("a long job without a card writes flash at its stops, and never in motion", () => {
  const machine = new TestMachine({ spindle: { encoderCounts: 400, maxRpm: 3000 } }, { without: ["card"] });
  const round = ["G10 L2 P2 X#1", "G1 X5 F300", "G4 P0.02", "G33.1 Z-3 K1", "G38.3 X0", "#1=[#1 + 1]"];
  machine.begin("M3 S600", "#1=1", "o1 repeat [9]", ...round, "o1 endrepeat", "M30");
  machine.until(() => machine.mill.flash.paths().includes("records/checkpoint"));
  expect([machine.state, machine.wait().state, machine.mill.flashWritesInMotion]).toEqual(["running", "idle", []]);
});

test("a power cut at any byte of a save leaves the old offsets or the new", () => {
  const seen = new Set();
  const machine = new TestMachine();
  const { mill } = machine;
  for (let bytes = 0; ; bytes++) {
    machine.do("setWork", { work: 1, offset: { X: 1, Y: 1 } });
    mill.bytesUntilPowerCut = bytes;
    machine.send("setWork", { work: 1, offset: { X: 2, Y: 2 } });
    mill.advance(10);
    const survived = mill.running;
    mill.bytesUntilPowerCut = Infinity;
    machine.powerOn();
    const { state, offsets } = machine.status();
    seen.add(`${state} ${offsets.work.X} ${offsets.work.Y}`);
    if (survived) break;
  }
  expect([...seen]).toEqual(["idle 1 1", "idle 2 2"]);
});

test("a full disk is one clear alarm; the machine then works on, and saves once there is room", () => {
  const machine = new TestMachine();
  const { flash } = machine.mill;
  flash.capacityBytes = flash.usedBytes;
  machine.send("setWork", { work: 1, offset: { X: 5 } });
  machine.mill.advance(20);
  expect(machine.status().alarm).toMatchObject({ code: "storage", message: expect.stringContaining("full") });
  machine.do("reset");
  machine.mill.advance(11_000);
  expect(machine.mdi("G0 X0")).toMatchObject({ state: "idle", unsaved: expect.stringContaining("full") });
  flash.capacityBytes = 1 << 20;
  machine.mill.advance(11_000);
  expect(machine.status().unsaved).toBeUndefined();
  machine.powerOn();
  expect(machine.status().offsets.work.X).toBe(5);
});

test("damaged tables are an alarm before anything runs, and are kept aside", () => {
  const machine = new TestMachine({}, { prepare: (mill) => mill.flash.put("records/tables", "rubbish\n") });
  expect(machine.status().alarm.message).toContain("records/tables is damaged");
  expect(() => machine.mdi("G0 X1")).toThrow("Clear the alarm");
  expect(machine.do("reset").state).toBe("idle");
  expect(machine.mill.flash.paths()).toContain("records/tables.damaged");
});

test("a card that comes after power-up is seen, and its slot is never asked during a job", () => {
  let inserted = false;
  const askedIn = new Set();
  let machine = undefined;
  const firmware = (board) => {
    const open = board.open.bind(board);
    board.open = (file) => {
      const hardware = open(file);
      const { card } = hardware;
      const get = () => (askedIn.add(machine?.state ?? "idle"), inserted ? card : undefined);
      return Object.defineProperty(hardware, "card", { get });
    };
    main(board);
  };
  machine = new TestMachine({}, { firmware });
  expect(() => machine.begin("G1 X20 F600")).toThrow("no program of that name");
  inserted = true;
  machine.begin("G1 X40 F600");
  machine.mill.advance(2500);
  expect(machine.send("programs").programs).toEqual(["main.nc"]);
  machine.mill.cutPower();
  expect([...askedIn]).toEqual(["idle"]);
  inserted = false;
  machine.powerOn();
  inserted = true;
  expect(() => machine.send("resumeCheckpoint")).toThrow("was lost with the power");
});
