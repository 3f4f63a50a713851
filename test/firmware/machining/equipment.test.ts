import { expect, test } from "vitest";
import { readMachine } from "../../../firmware/machine/read.ts";
import { equipmentCode } from "../../../firmware/machining/equipment.ts";
import { ASKING, ENDED } from "../../../firmware/machining/interpreter.ts";
import { textSource } from "../../../firmware/program/text-source.ts";
import { OfflineRun } from "../../../firmware/trace/offline.ts";
import { TestMachine } from "../../support/machine.ts";
import { describePath, recorder } from "../../support/path.ts";
import { runTask, taskJob } from "../../support/task.ts";

const code = (unmapped = "refused") => equipmentCode("M100", { summary: "Change pallet", unmapped });
const mapped = (M100) => ({ machine: { codes: readMachine({ codes: { M100 } }).machine.codes } });
const shown = ({ items }) => describePath(items).filter((line) => line !== "end");

/** Runs M100, with the machine's answer to each type of question. */
function answering(mapping, values) {
  const sent = recorder();
  const { interpreter } = new OfflineRun(taskJob(code(), ["M100"], mapped(mapping)), sent);
  try {
    for (let result; (result = interpreter.step()) !== ENDED;)
      if (result === ASKING)
        interpreter.answer({ value: values[interpreter.question.type], position: interpreter.cnc.position });
    return shown(sent);
  } catch (error) {
    return [...shown(sent), error.message];
  }
}

test("without a machine file the code is an event", () =>
  expect(runTask(code(), ["M100"]).items[0]).toEqual({
    type: "equipment",
    line: 1,
    code: "M100",
    text: "Change pallet",
  }));

test("an unmapped code is refused by name, with the way to map it", () =>
  expect(runTask(code(), ["M100"], { machine: { codes: {} } }).error.message).toMatch(
    /^M100 \(change pallet\) needs .* under "codes"/,
  ));

test("a harmless one warns once in each run", () => {
  const sent = recorder();
  const run = new OfflineRun(taskJob(code("harmless"), ["M100", "M100"], { machine: { codes: {} } }), sent);
  while (run.run(100));
  run.interpreter.start("again", textSource("G4 P1\nM100\n"));
  while (run.run(100));
  expect(sent.items.filter(({ type }) => type === "warning").map(({ line }) => line)).toEqual([1, 2]);
});

test.each([
  [{ output: 0 }, ["output 0 on"]],
  [{ output: 2, action: "off" }, ["output 2 off"]],
  [{ output: 2, action: "pulse" }, ["output 2 on", "dwell 0.5", "output 2 off"]],
  [{ output: 2, action: "pulse", input: 0 }, ["output 2 on", "output 2 off"]],
])("%j works the output", (mapping, expected) =>
  expect(shown(runTask(code(), ["M100"], mapped(mapping)))).toEqual(expected),
);

test("an input that never comes releases the output, then stops the program", () =>
  expect(answering({ output: 2, action: "pulse", input: 1, seconds: 5 }, { equipment: 1, input: 0 })).toEqual([
    "output 2 on",
    "output 2 off",
    "input 1 did not answer M100 in 5 s. Check the equipment and its wiring.",
  ]));

test("a lock-out skips the wait", () =>
  expect(answering({ output: 2, input: 1 }, { equipment: 0, input: 0 })).toEqual([]));

test("a program runs, and leaves the modes as they were", () => {
  const how = { ...mapped({ program: "pallet.nc" }), files: { "pallet.nc": "G91 G0 Y5\nM30\n" } };
  expect(shown(runTask(code(), ["G1 X1 F100", "M100", "X2"], how))).toEqual(["feed X1", "rapid Y5", "feed X2"]);
  expect(runTask(code(), ["M100"], { ...how, files: {} }).error.message).toMatch("M100 program pallet.nc is missing");
});

test.each([
  [{ M07: { output: 1 } }, "not the name of a code"],
  [{ M7: {} }, "does nothing"],
  [{ M7: { program: "a.nc", output: 0 } }, "no other keys"],
  [{ M7: { input: 1, action: "off" } }, "no output"],
  [{ M7: { output: 1, seconds: 2 } }, "nothing here takes time"],
])("the machine file refuses %j", (codes, cause) => expect(readMachine({ codes }).errors[0].cause).toMatch(cause));

test("the machine file maps Fadal's INDEX like a code", () =>
  expect(readMachine({ codes: { INDEX: { output: 1 } } }).errors).toEqual([]));

test("on the mill, a pulse ends when its input answers, and at an abort", () => {
  const machine = new TestMachine({ dialect: "haas", codes: { M50: { output: 2, action: "pulse", input: 1 } } });
  for (const [end, x] of [
    [() => machine.send("abort"), 0],
    [() => machine.set("input1", true), 5],
  ]) {
    machine.begin("M50", "G0 X5.", "M30");
    machine.until(() => machine.outputs.includes("output2"));
    machine.mill.advance(1000);
    expect(machine.outputs).toEqual(["output2"]);
    end();
    machine.wait();
    expect([machine.outputs, machine.at[0]]).toEqual([[], x]);
  }
});
