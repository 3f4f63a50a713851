import { expect, test } from "vitest";
import { plainBytes } from "../../host/files/plain.ts";
import { Bench } from "../firmware/link/bench.ts";
import { TestMachine } from "../support/machine.ts";
import { FORMS, LONGER_FORMS, raw, wide } from "../support/saved.ts";

const MAIN = "%\nG91 G0 X0.1 (A STEP)\no<side> call\nM30\n%\n";
const SIDE = "o<side> sub\nG0 Y0.1\no<side> endsub\n";

test("on XS, a program on the card and its subprogram in flash run in every form, and stay as they were", () => {
  const machine = new TestMachine({}, { xs: true });
  const saves = [...Object.values(FORMS), ...Object.values(LONGER_FORMS).map((save) => (text) => save(text)[0])];
  saves.forEach((save, index) => {
    machine.store("main.txt", save(MAIN));
    machine.mill.flash.put("programs/side.tap", save(SIDE));
    const { state, alarm, prompt } = machine.do("run", { program: "main.txt" });
    expect([state, alarm, prompt, machine.steps], `${save}`).toEqual([
      "idle",
      undefined,
      undefined,
      [40 * (index + 1), 40 * (index + 1), 0],
    ]);
    expect(machine.mill.card.get("programs/main.txt").equals(save(MAIN))).toBe(true);
  });

  machine.store("main.txt", wide("\ufeffA title\r\n%\r\n(MSG,Ø6 \u{1f600})\r\nG0 X\u22121\r\n%\r\n"));
  expect(machine.do("run", { program: "main.txt" }).alarm).toMatchObject({
    line: 4,
    column: 5,
    message: expect.stringContaining("typographic minus"),
  });
  expect(machine.events.map(({ text }) => text)).toContain("Ø6 \u{1f600}");
});

test.each([false, true])("a file that looks cut short is held before anything moves or turns (XS: %s)", (xs) => {
  const machine = new TestMachine({}, { xs });
  const { prompt } = machine.run("%", "M3 S1000", "G0 X1");
  expect(prompt).toMatchObject({ reason: "file", text: expect.stringContaining("looks cut short") });
  expect([machine.steps, machine.outputs]).toEqual([[0, 0, 0], []]);
  expect([machine.do("start").state, machine.at]).toEqual(["idle", [1, 0, 0]]);
  machine.do("check", { program: "main.nc" });
  expect(machine.send("findings").findings).toMatchObject([{ message: expect.stringContaining("looks cut short") }]);
});

test("a binary file is refused by name, and is not left open", () => {
  const machine = new TestMachine({}, { programs: { "a.nc": raw("PK\x03\x04\x14\0\x08\0\x08\0\x01\x02") } });
  for (const command of ["run", "check"])
    expect(() => machine.send(command, { program: "a.nc" })).toThrow("a binary file");
  machine.send("remove", { path: "card/a.nc" });
  expect(machine.send("programs").programs).toEqual([]);
});

test("M99 goes round on the machine, and once in a check", () => {
  const machine = new TestMachine({ dialect: "haas" }, { programs: { "a.nc": "G91 G0 X1.\nM99\n" } });
  expect(machine.do("check", { program: "a.nc" }).state).toBe("idle");
  machine.send("run", { program: "a.nc", onceAt: 2 });
  expect([machine.wait().state, machine.at]).toEqual(["idle", [1, 0, 0]]);
  machine.send("run", { program: "a.nc" });
  machine.until(() => machine.at[0] > 3.5);
});

test("a drip feed takes every form, on the same lines", async () => {
  const bench = new Bench({ serial: { baud: 115_200 } });
  const text = "%\nG91 G0 X0.1 (A STEP)\nM30\n%\n";
  for (const [index, save] of Object.values(FORMS).entries()) {
    await bench.client.drip(plainBytes(save(text)), {}, async () => {});
    expect([bench.wait().state, bench.steps[0]], `${save}`).toEqual(["idle", 40 * (index + 1)]);
  }
  await bench.client.drip(plainBytes(wide("A title\n%\nG0 X1,5\n")), {}, async () => {}).catch(() => {});
  expect(bench.wait().alarm).toMatchObject({ line: 3, message: expect.stringContaining("decimal comma") });
});

test("a stored program is punched as plain blocks, whatever its form", () => {
  const programs = { "a.nc": wide("\ufeffA title\r\n%\r\nO7\r\nG0 X1. (Ø)\r\nM30\r\n%\r\n") };
  const bench = new Bench({ dialect: "haas", serial: { baud: 115_200 } }, { programs });
  bench.send("serial", { action: "send" });
  bench.exchange("", "%\r\nO7\r\nG0 X1. (?)\r\nM30\r\n%\r\n");
});

test("a port refuses a setting that its dialect would", () => {
  const haas = new Bench({ dialect: "haas", settings: { 23: "YES" } }, { programs: { "O1.nc": "O1\nM30\n" } });
  expect(() => haas.send("serial", { action: "send" })).toThrow('The setting "23" is "YES". Make it OFF or ON.');
  const fadal = new Bench({ dialect: "fadal2", serial: { baud: 115_200 }, settings: { "TOOL TABLE": "RADIOUS" } });
  for (const command of ["TO,1,.25", "DT"])
    expect(fadal.ask(`${command}\r`, /RADIUS/)).toContain('"TOOL TABLE" is "RADIOUS"');
});

const REPLACE = {
  "over the port": (machine, text) => machine.upload("card/O7.nc", text),
  "on a card that was taken out": (machine, text) => {
    machine.mill.card.inserted = false;
    machine.send("programs");
    machine.store("O7.nc", text);
    machine.mill.card.inserted = true;
    machine.send("programs");
  },
};

test.each(Object.keys(REPLACE))("a subprogram replaced %s between two calls is searched afresh", (how) => {
  const machine = new TestMachine({ dialect: "haas" }, { programs: { "O7.nc": "GOTO 5\nG0 Z-9.\nN5 G0 X1.\nM99\n" } });
  machine.mill.flash.put("programs/a.nc", "M98 P7\nG1 Y1. F300.\nY0.\nM0\nM98 P7\nM30\n");
  expect([machine.do("run", { program: "a.nc" }).state, machine.at]).toEqual(["held", [1, 0, 0]]);
  REPLACE[how](machine, "GOTO 5\nG0 Z-9.\nG0 Z-8.\nN5 G0 X2.\nM99\n");
  expect([machine.finish().state, machine.at]).toEqual(["idle", [2, 0, 0]]);
});
