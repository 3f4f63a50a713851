// Turns a FluidNC config.yaml into a machine file's data. Where a setting is absent, FluidNC's default is carried over.
import { CHIPS } from "../../firmware/machine/chips.ts";
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import { Failure, REFUSED, WRONG_USAGE } from "../cli/failure.ts";
import { parseFluidNc, type Section } from "./fluidnc-section.ts";
import { tidy, type Imported } from "./imported.ts";
import type { Data } from "./presets.ts";

const INPUT = { input: true };
const PLAIN_DRIVERS = ["standard_stepper", "stepstick"];
const SPINDLES = ["pwm", "10v", "dac", "relay", "onoff", "huanyang"];

export function importFluidNc(file: string, text: string): Imported {
  const root = parseFluidNc(text);
  if (!root.find("axes")) {
    const cause = "this is neither a FluidNC config.yaml with axes, nor a listing of Grbl's $$";
    throw new Failure(`${file}: ${cause}. Check the name.`, WRONG_USAGE);
  }
  const kinematics = root.section("kinematics").all()[0]?.name ?? "cartesian";
  if (kinematics !== "cartesian")
    throw new Failure(`${file}: this machine is a ${kinematics}, and xsmill drives only Cartesian ones.`, REFUSED);
  const importer = new Importer(file, root);
  const data = importer.machine();
  return { data, cautions: [...importer.cautions], left: collapse(root.unused()) };
}

/** One line for a setting that repeats on several axes. */
function collapse(unused: [string, string][]): string[] {
  const values = new Map<string, Set<string>>();
  for (const [path, value] of unused) {
    const general = path.replace(/^axes\.[xyzabc]\./, "axes.*.").replace(/\.motor\d\./, ".motor*.");
    values.set(general, (values.get(general) ?? new Set<string>()).add(value));
  }
  return Array.from(values, ([path, all]) => `${path}: ${[...all].join(", ")}`);
}

class Importer {
  readonly cautions = new Set<string>();
  private readonly motors: Record<string, Data> = {};
  private tmcUart: Data | undefined;
  private hardLimits = false;

  constructor(
    private readonly file: string,
    private readonly root: Section,
  ) {}

  machine(): Data {
    const { root } = this;
    const axes = Object.fromEntries(Array.from(AXIS_NAMES, (name) => [name, this.axis(name)]));
    if (!Object.values(axes).some(Boolean))
      throw new Failure(`${this.file}: no axis has step and direction pins. Run xsmill init without --from.`, REFUSED);
    const stepping = root.section("stepping");
    const { spindle, pins } = this.spindle();
    const wiring = { ...this.wiring(), ...pins };
    const homed = Object.values(axes).some((axis) => axis?.homing);
    return {
      format: 1,
      units: "mm",
      dialect: "grbl",
      homingRequired: root.section("start").flag("must_home", true) && homed,
      hardLimits: this.hardLimits,
      axes,
      stepping: {
        pulseUs: stepping.number("pulse_us") || undefined,
        directionSetupUs: stepping.number("dir_delay_us"),
      },
      spindle,
      wiring: { chip: this.chip(wiring), ...wiring },
    };
  }

  private axis(name: string): Data | undefined {
    const axis = this.root.section("axes").find(name.toLowerCase());
    if (!axis) return undefined;
    const fitted = ["motor0", "motor1"].map((key) => axis.section(key)).filter((motor) => driverOf(motor));
    if (fitted.length === 0) {
      this.cautions.add(`${name} has no step and direction pins, and is left out.`);
      return undefined;
    }
    const motors = fitted.map((motor, index) => (this.motors[index ? `${name}2` : name] = this.motor(motor)));
    const homing = axis.find("homing");
    const plus = homing?.flag("positive_direction", true) ?? true;
    // FluidNC's mpos_mm is the place after the pull-off, and one end of the travel.
    const home = homing?.number("mpos_mm") ?? 0;
    const limited = axis.flag("soft_limits", false);
    const travel = limited ? (axis.number("max_travel_mm") ?? 1000) : 0;
    if (!limited) this.cautions.add("Where soft limits were off, the axis has no min and max.");
    const cycle = homing?.number("cycle") ?? 0;
    const switched = motors.every((motor) => motor.limit ?? motor[plus ? "limitMax" : "limitMin"]);
    if (homing && (cycle < 1 || !switched))
      this.cautions.add(
        `${name} is not homed: it ${switched ? "is in no homing cycle" : "lacks a switch at its homing end"}.`,
      );
    return {
      stepsPerUnit: axis.number("steps_per_mm") ?? 80,
      maxRate: axis.number("max_rate_mm_per_min") ?? 1000,
      acceleration: axis.number("acceleration_mm_per_sec2") ?? 25,
      ...(limited && { min: tidy(plus ? home - travel : home), max: tidy(plus ? home : home + travel) }),
      motors: fitted.length === 2 ? 2 : undefined,
      homing: homing && cycle >= 1 && switched ? homingOf(homing, fitted, plus ? 1 : -1, home, cycle) : undefined,
    };
  }

  private motor(motor: Section): Data {
    const driver = driverOf(motor)!;
    const hard = motor.flag("hard_limits", false);
    this.hardLimits ||= hard;
    if (hard) this.cautions.add("Hard limits are on for every switch, not motor by motor.");
    if (driver.name !== "tmc_2209" && !PLAIN_DRIVERS.includes(driver.name))
      this.cautions.add(`xsmill does not set up ${driver.name} drivers: their current and microsteps are lost.`);
    if (["ms1_pin", "ms2_pin", "ms3_pin", "reset_pin"].some((key) => driver.pin(key)))
      this.cautions.add("xsmill drives no ms1, ms2, ms3 or reset pin of a driver: wire them to fixed levels.");
    return {
      step: driver.pin("step_pin"),
      direction: driver.pin("direction_pin"),
      disable: driver.pin("disable_pin"),
      limit: motor.pin("limit_all_pin", INPUT),
      limitMin: motor.pin("limit_neg_pin", INPUT),
      limitMax: motor.pin("limit_pos_pin", INPUT),
      tmc2209: driver.name === "tmc_2209" ? this.tmc2209(driver) : undefined,
    };
  }

  private tmc2209(driver: Section): Data {
    const uart = this.uartOf(driver);
    const senseOhms = driver.number("r_sense_ohms");
    this.tmcUart ??= { tx: uart.pin("txd_pin"), rx: uart.pin("rxd_pin", INPUT), baud: uart.number("baud"), senseOhms };
    const runAmps = driver.number("run_amps") ?? 0.5;
    return {
      address: driver.number("addr") ?? 0,
      select: driver.pin("cs_pin"),
      runAmps,
      holdAmps: Math.min(runAmps, driver.number("hold_amps") ?? 0.5),
      microsteps: driver.number("microsteps") ?? 16,
    };
  }

  /** Older files hold the UART inside its user. */
  private uartOf(user: Section): Section {
    return user.find("uart") ?? this.root.section(`uart${user.number("uart_num")}`);
  }

  private spindle(): { spindle?: Data; pins?: Data } {
    const section = this.root.all().find(({ name }) => SPINDLES.includes(name));
    if (this.root.find("laser")) this.cautions.add("The laser is left out: xsmill would keep it lit during rapids.");
    if (!section) {
      this.cautions.add("No spindle was carried over. For a Modbus drive, see spindle.registers.");
      return {};
    }
    const kind = { relay: "relay", onoff: "relay", huanyang: "huanyang" }[section.name] ?? "pwm";
    if (section.name === "dac") this.cautions.add("The spindle's DAC pin now gives PWM, which needs a filter.");
    const seconds = (key: string): number | undefined => tidy((section.number(key) ?? 0) / 1000) || undefined;
    const points = kind === "relay" ? [] : speedPoints(section.text("speed_map") ?? "");
    // A flat start, as in "0=25% 6000=25%", is how FluidNC says that the spindle turns no slower.
    const slowest = points.length > 2 && points[0].percent === points[1].percent ? points[1] : undefined;
    const spindle = {
      kind,
      minRpm: slowest?.percent ? slowest.rpm : undefined,
      maxRpm: points.at(-1)?.rpm || undefined,
      spinUp: seconds("spinup_ms"),
      spinDown: seconds("spindown_ms"),
      speedMap: kind === "pwm" && points.length > 1 ? points : undefined,
    };
    if (kind === "huanyang") {
      const uart = this.uartOf(section);
      const line = { baud: uart.number("baud"), format: uart.text("mode")?.toUpperCase() };
      const rs485 = {
        tx: uart.pin("txd_pin"),
        rx: uart.pin("rxd_pin", INPUT),
        direction: uart.pin("rts_pin"),
        ...line,
      };
      return { spindle: { ...spindle, address: section.number("modbus_id") }, pins: { rs485 } };
    }
    const pins = {
      pwm: kind === "pwm" ? section.pin("output_pin") : undefined,
      pwmHz: section.number("pwm_hz"),
      on: (kind === "relay" && section.pin("output_pin")) || section.pin("enable_pin"),
      forward: section.pin("forward_pin"),
      // FluidNC's direction pin is active for clockwise.
      reverse: section.pin("reverse_pin") ?? section.pin("direction_pin", { flip: true }),
    };
    return { spindle, pins: { spindle: pins } };
  }

  private wiring(): Data {
    const [i2s, axes, probe, control, coolant, spi, card, inputs, outputs] = [
      ...["i2so", "axes", "probe", "control", "coolant", "spi", "sdcard", "user_inputs", "user_outputs"],
    ].map((name) => this.root.section(name));
    const numbered = (section: Section, input: boolean): Data =>
      Object.fromEntries(Array.from({ length: 8 }, (_, n) => [n, section.pin(`digital${n}_pin`, { input })]));
    const cs = spi.pin("sck_pin") && card.pin("cs_pin");
    if (control.pin("reset_pin") ?? control.pin("fault_pin"))
      this.cautions.add("The reset or fault input is left out. To stop the machine, it can be wiring.emergencyStop.");
    return {
      i2s: { bck: i2s.pin("bck_pin"), ws: i2s.pin("ws_pin"), data: i2s.pin("data_pin") },
      motors: this.motors,
      disable: axes.pin("shared_stepper_disable_pin"),
      tmcUart: this.tmcUart,
      probe: probe.pin("pin", INPUT),
      toolSetter: probe.pin("toolsetter_pin", INPUT),
      emergencyStop: control.pin("estop_pin", INPUT),
      start: control.pin("cycle_start_pin", INPUT),
      hold: control.pin("feed_hold_pin", INPUT),
      door: control.pin("safety_door_pin", INPUT),
      flood: coolant.pin("flood_pin"),
      mist: coolant.pin("mist_pin"),
      inputs: numbered(inputs, true),
      outputs: numbered(outputs, false),
      spi: cs && { sck: spi.pin("sck_pin"), mosi: spi.pin("mosi_pin"), miso: spi.pin("miso_pin", INPUT) },
      card: cs && { cs },
    };
  }

  /** The file does not name its chip, but some pins are usable only on the S3. */
  private chip(wiring: Data): string {
    const { lastGpio, flash } = CHIPS.esp32;
    const gpios = Array.from(JSON.stringify(wiring).matchAll(/gpio(\d+)/g), (found) => Number(found[1]));
    const chip = gpios.some((gpio) => gpio > lastGpio || flash.includes(gpio)) ? "esp32s3" : "esp32";
    this.cautions.add(`The chip is taken to be an ${chip}, from the pins in use, with 4 MB of flash.`);
    return chip;
  }
}

function driverOf(motor: Section): Section | undefined {
  return motor.all().find((driver) => driver.pin("step_pin") && driver.pin("direction_pin"));
}

function homingOf(homing: Section, motors: Section[], sign: number, home: number, order: number): Data {
  const [pullOff, second = pullOff] = motors.map((motor) => motor.number("pulloff_mm") ?? 1);
  return {
    direction: sign > 0 ? "plus" : "minus",
    position: tidy(home + sign * pullOff),
    seekRate: homing.number("seek_mm_per_min") ?? 200,
    locateRate: homing.number("feed_mm_per_min") ?? 50,
    pullOff,
    order,
    secondMotorOffset: tidy(sign * (second - pullOff)) || undefined,
  };
}

/** "0=0% 0=25% 6000=25% 24000=100%". Of two points at one speed, the later holds while the spindle turns. */
function speedPoints(map: string): { rpm: number; percent: number }[] {
  const points = Array.from(map.matchAll(/([\d.]+)\s*=\s*([\d.]+)/g), ([, rpm, percent]) => [+rpm, +percent] as const);
  return Array.from(new Map(points), ([rpm, percent]) => ({ rpm, percent }));
}
