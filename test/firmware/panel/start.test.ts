// What START may set going: only what somebody at the pendant has picked, and has been told about.
import { describe, expect, test } from "vitest";
import { TestMachine } from "../../support/machine.ts";
import { TestPendant } from "../../support/pendant.ts";

const programs = { "a.nc": "O1\nG1 X5. F600.\nM30\n", "b.nc": "O2\nG1 Y5. F600.\nM30\n" };
const FADAL = { dialect: "fadal2", serial: { baud: 38400, format: "8N1" } };

function typeAtPort(m, line) {
  m.mill.serial.write(Buffer.from(`${line}\r`));
  m.mill.advance(400);
}

describe("with a pendant in the machine file, and none plugged in", () => {
  const pressStart = (m) => TestPendant.prototype.button.call(m, "start").wait();

  test("START runs nothing that a port has selected, before or after a power cut", () => {
    const m = new TestMachine(FADAL, { programs });
    typeAtPort(m, "PR,2");
    expect(pressStart(m).selected).toBe("b.nc");
    m.send("select", { program: "a.nc" });
    pressStart(m);
    m.powerOn();
    expect(pressStart(m).selected).toBe("a.nc");
    expect(m.at).toEqual([0, 0, 0]);
    expect(m.mill.pendant.lines().join(" ")).toContain("Press any key");
  });

  test("START goes on from a hold, and the service port hears why it cannot", () => {
    const m = new TestMachine({}, { programs });
    m.run("M0", "G0 X1");
    m.set("door", true);
    m.mill.advance(100);
    pressStart(m);
    expect(m.send("messages").messages.at(-1)?.text).toMatch(/door/);
    m.set("door", false);
    m.mill.advance(100);
    pressStart(m);
    expect(m.at).toEqual([1, 0, 0]);
  });
});

test("PR on the port does not change what START runs without a question", () => {
  const m = new TestPendant(FADAL, { programs }).press("PROG", "ENTER", "RUN");
  typeAtPort(m, "PR,2");
  expect(m.button("start").screen).toMatch(/b\.nc has/);
  expect([m.wait().state, m.at]).toEqual(["idle", [0, 0, 0]]);
});
