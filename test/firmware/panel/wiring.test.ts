import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const open = (m) => m.press("MENU").choose("Inputs and outputs");
const flat = (m) => m.screen.replaceAll("\n", " ");

/** The lamp beside a label. */
function lamp(m, label) {
  m.mill.advance(140);
  const cells = m.pendant.cells();
  const starts = (i) =>
    cells
      .slice(i, i + label.length)
      .map(({ text }) => text)
      .join("") === label;
  const { x, y } = cells.find((cell, i) => cell.y >= 22 && starts(i));
  return cells.find((cell) => cell.x < x && cell.x > x - 24 && Math.abs(cell.y - y) < 5 && cell.text !== " ").text;
}

test("inputs light as they are tried, also in an alarm", () => {
  const m = open(new TestPendant({ hardLimits: true }, { xs: true }));
  expect(lamp(m, "Y limit")).toBe("○");
  m.set("limit1", true);
  m.set("input2", true);
  m.turnWheel(3).shot("inputs");
  expect(m.state).toBe("alarm");
  expect(["X limit", "Y limit", "Input 2"].map((label) => lamp(m, label))).toEqual(["○", "●", "●"]);
  expect(flat(m)).toContain("Wheel 12");
  m.set("limit1", false);
  expect(lamp(m, "Y limit")).toBe("✓");
  m.pendant.down(30);
  expect(flat(m)).toContain("Key X");
});

test("START only lights its lamp", () => {
  const m = new TestPendant({}, { programs: { "a.nc": "G0 X5\nM0\nX9\nM2\n" } });
  m.send("select", { program: "a.nc" });
  open(m).button("start");
  expect([lamp(m, "Start"), m.state, m.at[0]]).toEqual(["✓", "idle", 0]);
  m.do("run", { program: "a.nc" });
  expect([m.button("start").state, m.at[0]]).toEqual(["held", 5]);
  expect(m.soft("OUTPUTS").choose("Output 1").screen).toContain("while the machine is held");
});

test("an output is switched only after a question", () => {
  const m = open(new TestPendant()).soft("OUTPUTS").choose("Output 2").soft("CANCEL");
  expect(m.outputs).toEqual([]);
  m.soft("SWITCH").soft("ON").choose("Mist").soft("ON").choose("Spindle").soft("SPINDLE").enter("1000");
  expect(m.shot("outputs").outputs).toEqual(["mist", "output2", "spindleOn"]);
  expect(lamp(m, "Output 2")).toBe("●");
  m.press("ENTER").choose("Output 2").soft("OFF");
  expect(m.outputs).toEqual(["mist"]);
  expect(m.choose("Motors").screen).toContain("The motors stay on");
});

test("a machine file's wiring says what is fitted, and gives the pins", () => {
  const motor = (step, more) => ({ step: `gpio${step}`, direction: `gpio${step + 1}`, ...more });
  const wiring = {
    chip: "esp32",
    motors: {
      X: motor(16, { limitMin: "gpio34", limitMax: "gpio35 inverted" }),
      Y: motor(21),
      Z: motor(25, { limit: "gpio36" }),
    },
    spindle: { pwm: "gpio18" },
    emergencyStop: "gpio32 inverted pullup",
    inputs: { 7: "gpio39" },
    outputs: { 12: "gpio27" },
  };
  const m = open(new TestPendant({ wiring }));
  const inputs = flat(m.shot("inputs-wired"));
  expect(inputs).toMatch(/X limit gpio34\+ .*Z limit gpio36 .*Emergency stop gpio32 .*Input 7 gpio39/);
  expect(inputs).toContain("X limit: gpio34, gpio35 inverted");
  expect(inputs).not.toMatch(/Y limit|Probe|Door/);
  m.soft("OUTPUTS").choose("Output 12 gpio27").soft("ON");
  expect(m.outputs).toEqual(["output12"]);
});
