import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { addInit } from "../../../host/cli/init.ts";
import { loadBoardMachine, loadMachine } from "../../../host/files/machine.ts";
import { PRESETS } from "../../../host/machine/presets.ts";

let folder, file, said;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "xsmill-init-"));
  file = join(folder, "machine.yaml");
  said = "";
  vi.spyOn(console, "error").mockImplementation((line) => (said += `${line}\n`));
});
afterEach(() => rmSync(folder, { recursive: true }));

function init(flags, source) {
  const xsmill = new Command().exitOverride().configureOutput({ writeErr() {} });
  addInit(xsmill);
  if (source) writeFileSync(join(folder, "source"), source);
  const from = source ? ["--from", join(folder, "source")] : [];
  return xsmill.parseAsync(["init", file, ...flags.split(" ").filter(Boolean), ...from], { from: "user" });
}

const SCREWS = "--lead 5,5,2 --microsteps 8 --travel 300,200,100";

test.each(Object.keys(PRESETS))("flags write a file that the %s takes", async (board) => {
  await init(`--board ${board} ${SCREWS} --home X-,Y+,Z+`);
  const { machine, warnings } = loadBoardMachine(file);
  expect(warnings).toEqual([]);
  expect(machine.axes.slice(0, 3).map(({ stepsPerUnit, min, max }) => [stepsPerUnit, min, max])).toEqual([
    [320, 0, 300],
    [320, -200, 0],
    [800, -100, 0],
  ]);
});

test("the microsteps reach the drivers, on a second motor too", async () => {
  await init("--board jackpot --units inch --lead 0.2 --microsteps 8 --travel 10 --dual Y");
  expect(loadBoardMachine(file).wiring.motors[6].tmc2209).toMatchObject({ address: 3, microsteps: 8 });
  expect(readFileSync(file, "utf8")).toMatch(/stepsPerUnit: 8000 # .*\(steps\/inch\)/);
});

test("only --force overwrites", async () => {
  writeFileSync(file, "mine");
  await expect(init(`--board none ${SCREWS}`)).rejects.toThrow(/--force/);
  expect(readFileSync(file, "utf8")).toBe("mine");
  await init(`--board none ${SCREWS} --force`);
  expect(loadMachine(file).machine.wiring).toBeUndefined();
});

test.each([
  ["--board 6x --lead 5", /no terminal.*--microsteps, --travel/],
  ["--board 6x --lead 2,5", /decimals with a point/],
  [`--board mks-dlc32 ${SCREWS} --dual Y`, /motor Y2 is not wired/],
])("%s writes nothing", async (flags, why) => {
  await expect(init(flags)).rejects.toThrow(why);
  expect(existsSync(file)).toBe(false);
});

const GRBL = `>>> $$
$0=10 (step pulse, usec)
$3=2
$11=0.010
$20=1
$22=1
$23=1
$27=1.500
$30=12000
$100 = 250.000
$101=250.000
$102=400.000
$110=600.000
$130=300.000
$131=180.000
$132=45.000
ok`;

test("a Grbl listing keeps its machine space and directions", async () => {
  await init("--board mks-dlc32", GRBL);
  const { axes, stepping, spindle, wiring } = loadBoardMachine(file).machine;
  expect(axes[0]).toMatchObject({ stepsPerUnit: 250, maxUnitsPerSecond: 10, min: -300, max: 0 });
  expect(axes[0].homing).toMatchObject({ direction: -1, position: -300, pullOff: 1.5 });
  expect(axes[2].homing).toMatchObject({ direction: 1, position: 0 });
  expect(wiring.motors.slice(0, 3).map(({ direction }) => direction.inverted)).toEqual([false, true, false]);
  expect([stepping.tickUs, spindle.maxRpm]).toEqual([20, 12000]);
  expect(said).toMatch(/Not carried over:\n {2}\$11=0.010 \(junction deviation.*\nCheck:/);
});

test("a decimal comma in a listing is refused at its place", () =>
  expect(init("", "$0=10\n$100=250,5")).rejects.toThrow(/source:2:6: \$100 is "250,5"/));

const FLUIDNC = `name: Router: the second
axes:
  y:
    steps_per_mm: 100 # measured
    max_travel_mm: 400
    soft_limits: true
    homing:
      cycle: 2
      positive_direction: false
      mpos_mm: 10
      settle_ms: 300
    motor0:
      limit_neg_pin: gpio.4:low:pu
      limit_pos_pin: NO_PIN
      pulloff_mm: 2
      stepstick:
        step_pin: gpio.13
        direction_pin: gpio.14:low
    motor1:
      limit_neg_pin: gpio.34
      pulloff_mm: 2.5
      stepstick:
        step_pin: gpio.16
        direction_pin: gpio.17
PWM:
  output_pin: gpio.25
  direction_pin: gpio.26
  speed_map: 0=0% 0=25% 6000=25% 24000=100%
`;

test("a FluidNC file keeps its pins, homing and speed map", async () => {
  await init("", FLUIDNC);
  const { axes, spindle, wiring } = loadBoardMachine(file).machine;
  expect(axes[1]).toMatchObject({ stepsPerUnit: 100, min: 10, max: 410, secondMotor: 6 });
  expect(axes[1].homing).toMatchObject({ direction: -1, position: 8, pullOff: 2, secondMotorOffset: -0.5 });
  expect(wiring.motors[1].limitMin).toMatchObject({ number: 4, inverted: true, pull: "up" });
  expect(wiring.spindle.reverse).toMatchObject({ number: 26, inverted: true });
  expect(spindle).toMatchObject({
    minRpm: 6000,
    maxRpm: 24000,
    speedMap: [{ duty: 0.25 }, { duty: 0.25 }, { duty: 1 }],
  });
  expect(said).toMatch(/over:\n {2}name: Router: the second\n {2}axes.\*.homing.settle_ms: 300\nCheck:/);
});

test("an import with errors is written, and fails", async () => {
  await expect(init("", FLUIDNC.replace("gpio.25", "gpio.13"))).rejects.toMatchObject({
    status: 1,
    message: expect.stringMatching(/used twice/),
  });
  expect(existsSync(file)).toBe(true);
});

test("other kinematics are refused", () =>
  expect(init("", `kinematics:\n  CoreXY:\n${FLUIDNC}`)).rejects.toThrow(/only Cartesian/));
