import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { FileError } from "../../../firmware/board/board.ts";
import { MOTOR_COUNT } from "../../../firmware/machine/machine.ts";
import { TURN_US } from "../../../host/virtual/loop.ts";
import { bench, MACHINE, newMill } from "./rig.ts";

const bytes = (text) => new TextEncoder().encode(text);

test("the machine is in flash, and a bad one is refused", () => {
  expect(JSON.parse(newMill().flash.get("machine.json").toString())).toEqual(MACHINE);
  expect(() => newMill({}, { units: "cubit" })).toThrow(/units/);
});

describe("time", () => {
  test("a chain of soon lets time pass, and does not starve a timer", () => {
    const { mill, board } = bench();
    let turns = 0;
    let timers = 0;
    const again = () => (turns++, board.soon(again));
    board.soon(again);
    board.every(3, () => timers++);
    mill.advance(10);
    expect([timers, turns + timers + 1]).toEqual([3, 10_000 / TURN_US + 1]);
  });

  test("ticks go on while script is stalled, and a late timer runs once", () => {
    const { mill, board, hardware, push, mechanics } = bench();
    const calls = [];
    hardware.pulses.onWake = () => calls.push(`wake ${board.nowMs()}`);
    board.every(10, () => calls.push(`timer ${board.nowMs()}`));
    push(1, 10, 100);
    mill.stallScript(45);
    mill.advance(44);
    expect([mechanics.steps(0), mechanics.lastStepMs, calls]).toEqual([100, 10, []]);
    mill.advance(10);
    expect(calls).toEqual(["wake 45", "timer 45", "timer 50"]);
  });

  test("a tick that does not divide a millisecond keeps its rate", () => {
    const { mill, push, mechanics } = bench({}, { ...MACHINE, stepping: { pulseUs: 7 } });
    push(1, 1, 1e6);
    for (let i = 0; i < 1000; i++) mill.advance(0.7);
    expect(mechanics.steps(0)).toBe(700_000 / 14);
  });

  test("each millisecond is sampled once, across batches", () => {
    const { mill, push } = bench();
    const rows = [];
    mill.sample((firstMs, steps) => {
      for (let row = 0; row < steps.length / MOTOR_COUNT; row++)
        rows.push([firstMs + row, steps[row * MOTOR_COUNT + 1]]);
    });
    push(0x202, 50, 1e6);
    mill.advance(0.5);
    mill.advance(4999.5);
    expect(rows).toEqual(Array.from({ length: 5000 }, (_, i) => [i + 1, -2 * (i + 1)]));
  });
});

describe("power", () => {
  test("a cut stops the motors where they are, and keeps the files", () => {
    const { mill, board, hardware, push, mechanics } = bench();
    board.files.create("kept").write(bytes("yes"));
    hardware.output("flood", true);
    push(1, 100, 1000);
    mill.advance(20);
    mill.cutPower();
    hardware.output("mist", true);
    mill.advance(20);
    const next = mill.powerOn();
    next.open(mill.machine);
    mill.advance(20);
    expect([mechanics.steps(0), mechanics.outputs.size, next.nowMs()]).toEqual([20, 0, 20]);
    expect(next.files.open("kept").size).toBe(3);
  });

  test.each([0, 1, 4, 5])("a cut after %i bytes keeps those, and nothing that script does afterwards", (count) => {
    const mill = newMill({
      firmware: ({ files, console }) => {
        try {
          const writer = files.create("new");
          writer.write(bytes("abc"));
          writer.write(bytes("def"));
        } finally {
          console.write(bytes("saved"));
          files.remove("machine.json");
        }
      },
    });
    mill.bytesUntilPowerCut = count;
    mill.powerOn();
    expect(mill.flash.get("new").toString()).toBe("abcdef".slice(0, count));
    expect([mill.running, mill.console.read().length, mill.flash.paths()]).toEqual([false, 0, ["machine.json", "new"]]);
  });

  test("shutDown stops pulses and outputs for good, and leaves the console", () => {
    const { mill, board, hardware, push, mechanics } = bench();
    hardware.output("spindleOn", true);
    push(1, 100, 1000);
    mill.advance(5);
    board.shutDown();
    hardware.output("flood", true);
    board.console.write(bytes("why"));
    mill.advance(5);
    expect([mechanics.steps(0), mechanics.outputs.size, mill.console.read().toString()]).toEqual([5, 0, "why"]);
  });

  test("an exception on Node is a crash too", () => {
    const { mill, board } = bench();
    board.soon(() => [][0].feed);
    expect(() => mill.advance(1)).toThrow(/not caught: TypeError/);
    expect(mill.running).toBe(false);
  });
});

describe("ports", () => {
  test("take no more than their buffer until somebody reads", () => {
    const { mill, hardware } = bench({ pipeBytes: 4 });
    expect([hardware.serial.write(bytes("abcdef")), hardware.serial.write(bytes("ef"))]).toEqual([4, 0]);
    expect(mill.serial.read().toString()).toBe("abcd");
    expect([hardware.serial.write(bytes("ef")), mill.modbus.write("12345")]).toEqual([2, 4]);
  });

  test("are drained by onData", () => {
    const { mill, board } = bench({ pipeBytes: 4 });
    let text = "";
    mill.console.onData = (data) => (text += data);
    board.every(1, () => board.console.write(bytes("abc")));
    mill.advance(3.5);
    expect(text).toBe("abcabcabc");
  });
});

describe("disks", () => {
  test("a full one keeps what fitted, and has room again after a removal", () => {
    const { mill, hardware } = bench();
    mill.card.capacityBytes = 4;
    hardware.card.create("a").write(bytes("12"));
    expect(() => hardware.card.create("a", true).write(bytes("345"))).toThrow(FileError);
    expect(mill.card.get("a").toString()).toBe("1234");
    hardware.card.remove("a");
    hardware.card.create("b").write(bytes("5678"));
    expect(mill.card.usedBytes).toBe(4);
  });

  test("rename never replaces, and list gives one folder's files", () => {
    const { mill, board } = bench();
    for (const path of ["p/a", "p/b", "p/q/c", "pp/d"]) mill.flash.put(path, path);
    expect(() => board.files.rename("p/a", "p/b")).toThrow(/exists/);
    expect(["p", "", "none"].map((folder) => board.files.list(folder))).toEqual([["a", "b"], ["machine.json"], []]);
  });

  test("a mounted file is read in place and cannot be changed", () => {
    const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "part.nc"), "G0 X1");
    const { mill, hardware } = bench();
    mill.card.mount("part.nc", join(folder, "part.nc"));
    const into = Buffer.alloc(8);
    expect(into.toString("utf8", 0, hardware.card.open("part.nc").read(into, 3))).toBe("X1");
    expect(() => hardware.card.create("part.nc")).toThrow(/read-only/);
    expect(mill.card.usedBytes).toBe(0);
  });

  test("a change to flash is recorded only while a motor moves, and looking does not disturb the move", () => {
    const { mill, board, hardware, push, mechanics } = bench();
    board.files.create("before");
    push(1, 5000, 4);
    mill.advance(60);
    board.files.create("during");
    hardware.card.create("card");
    mill.advance(140);
    board.files.create("after");
    expect([mill.flashWritesInMotion, mechanics.steps(0), mechanics.lastStepMs]).toEqual([["during"], 4, 200]);
  });
});
