import { expect, test } from "vitest";
import { Trace } from "../../../firmware/trace/trace.ts";
import { jobOf } from "../../support/path.ts";

function events(how, ...lines) {
  const trace = new Trace(jobOf(how, lines.join("\n")));
  let all = "";
  for (let text; (text = trace.next(2)) !== undefined;) all += text;
  return all
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("events are in machine coordinates and the setup's units", () => {
  const setup = { dialect: "grbl", units: "inch", start: { Z: 1 }, work: { 1: { X: -10 } } };
  expect(events(setup, "%", "G20 G0 X1", "G2 X3 I1 F10", "G1 A90", 'G4 P.5 (MSG,a "b")', "M2")).toEqual([
    { type: "rapid", line: 2, to: { X: -9, Y: 0, Z: 1 } },
    { type: "arc", line: 3, to: { X: -7, Y: 0, Z: 1 }, feed: 10, plane: "XY", center: { X: -8, Y: 0 }, sweep: -180 },
    { type: "line", line: 4, to: { X: -7, Y: 0, Z: 1, A: 90 }, feed: 10 },
    { type: "message", line: 5, text: 'a "b"' },
    { type: "dwell", line: 5, seconds: 0.5 },
    { type: "end", line: 6 },
  ]);
});

test("a move or an error in another program names it, and an error is the last event", () => {
  expect(events({ dialect: "grbl", files: { "a.ngc": "o<a> sub\nX1\nX2 G5\nX3" } }, "o<a> call")).toEqual([
    { type: "rapid", line: 2, program: "a.ngc", to: { X: 1, Y: 0, Z: 0 } },
    { type: "error", line: 3, column: 4, program: "a.ngc", message: expect.stringContaining("G5") },
  ]);
});

test("a machine's soft limits apply", () => {
  const machine = { axes: Array(3).fill({ min: -5, max: 5 }) };
  expect(events({ dialect: "grbl", machine }, "X4", "X6").at(-1)).toMatchObject({ type: "error", line: 2 });
});
