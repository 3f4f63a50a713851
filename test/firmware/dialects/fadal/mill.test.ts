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
