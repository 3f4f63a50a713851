import { expect, test } from "vitest";
import { TestMachine } from "../../../support/machine.ts";

const FADAL = { dialect: "fadal1" };
const printed = ({ events }) => events.filter(({ text, serial }) => text && !serial).map(({ text }) => text);

test("three touches find a bore's centre and radius", () => {
  const machine = new TestMachine(FADAL);
  machine.mechanics.stock = { min: [-30, -30, -20], max: [30, 30, 20], bore: { x: 1, y: -0.5, diameterMm: 12 } };
  machine.mechanics.tool = { lengthMm: 0, stylusRadiusMm: 1 };
  const touches = ["L9101 R1+1. X9. F600. P1", "L9101 R1+1. X-6. Y6. F600. P2", "G31 Y-9. F200. P3"];
  const { state } = machine.run("M64", ...touches, "Y0", "L9101 R1+2.", '#PRINT R1," ",R2," ",R3');
  expect(state).toBe("idle");
  expect(printed(machine).at(-1).split(" ").map(Number)).toEqual(
    [1, -0.5, 5].map((value) => expect.closeTo(value, 1.7)),
  );
});

test("G84.1 starts the spindle, and Z follows its turns", () => {
  const machine = new TestMachine({ ...FADAL, spindle: { encoderCounts: 1024 } });
  const { mechanics } = machine;
  machine.begin("G84.1 R0-1. Z-12. F300. Q1.25 M45", "G80", "M2");
  const [upper, lower] = [-4, -9].map((z) => {
    machine.until(() => mechanics.position(2) <= z);
    return [mechanics.position(2), mechanics.spindleTurns];
  });
  expect((upper[0] - lower[0]) / (lower[1] - upper[1])).toBeCloseTo(1.25, 1);
  expect([machine.wait().state, machine.at]).toEqual(["idle", [0, 0, 0]]);
});

test("an endless macro loop can be held and aborted", () => {
  const machine = new TestMachine(FADAL);
  machine.begin("#:AGAIN", "#V1=V1+1", "#GOTO :AGAIN");
  machine.mill.advance(20);
  expect(machine.do("hold").state).toBe("held");
  expect(machine.do("abort").state).toBe("idle");
  machine.mdi("X1.");
  expect(machine.at).toEqual([1, 0, 0]);
});

test("function 9 corrects a touch by its offsets, and by R2 along the approach", () => {
  const machine = new TestMachine(FADAL);
  machine.mechanics.stock = { min: [-30, -30, -20], max: [30, 30, 20], bore: { x: 0, y: 0, diameterMm: 12 } };
  machine.mechanics.tool = { lengthMm: 0, stylusRadiusMm: 1 };
  const touch = (word) => [`L9101 R1+1. ${word} F600. P1`, '#PRINT R1," ",R2'];
  machine.run("M64", ...touch("X9."), "L9101 R1+9. R2+1. X.25 Y-.5", ...touch("X9."), ...touch("Y-9."));
  expect(printed(machine).map((text) => text.split(" ").map(Number))).toEqual(
    // prettier-ignore
    [[5, 0], [6.25, -0.5], [0.25, -6.5]].map((point) => point.map((value) => expect.closeTo(value, 1.7))),
  );
});

test("the operator sets home as work offset 0, and fixtures count from it", () => {
  const machine = new TestMachine({ dialect: "fadal2" });
  const after = (text) => (machine.mdi(text), machine.at[0]);
  machine.send("setWork", { work: 0, offset: { X: 10 } });
  expect(after("X3.")).toBe(13);
  machine.send("touchWork", { work: 1, reads: { X: 0 } });
  expect(after("E1 X1.")).toBe(14);
  machine.send("touchWork", { work: 0, reads: { X: 0 } });
  expect([after("X0"), after("E0 X0")]).toEqual([17, 14]);
  expect(() => new TestMachine().send("setWork", { work: 0, offset: { X: 1 } })).toThrow(/work offset/);
});

test("INPUT under compensation asks, and the cut goes on with the answer", () => {
  const machine = new TestMachine(FADAL);
  machine.send("setTool", { tool: 1, diameter: 2 });
  expect(machine.run("H1", "G1 G41 X5. F900.", "X8.", "#INPUT V1", "#R1=V1", "Y+R1", "G40").state).toBe("held");
  expect(machine.at).toEqual([5, 1, 0]);
  expect([machine.do("start", { answer: 6 }).state, machine.at]).toEqual(["idle", [8, 6, 0]]);
});
