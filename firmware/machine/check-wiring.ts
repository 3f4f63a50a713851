// Checks that the wiring is possible on its chip, and that it has what the rest of the machine needs.
import { CHIPS, FREE_UARTS, type ChipName } from "./chips.ts";
import type { Key, Value } from "./declare.ts";
import { AXIS_NAMES, type Machine } from "./machine.ts";
import { pinName, SHIFT_BITS, type Pin, type PinRole } from "./pin.ts";
import type { Path, Problems } from "./problem.ts";
import { wiringKeys } from "./wiring-keys.ts";

export type WiringEntry = NonNullable<Value<typeof wiringKeys>>;
type Fault = readonly [cause: string, remedy: string];

/** Visits every pin that is wired, in the order of the keys. */
export function eachPin(wiring: WiringEntry, visit: (pin: Pin, role: PinRole, path: Path) => void): void {
  const walk = (key: Key, value: unknown, path: Path): void => {
    if (value === undefined) return;
    if (key.kind === "pin") visit(value as Pin, key.role, path);
    else if (key.kind === "list") (value as Pin[]).forEach((item, index) => walk(key.item, item, [...path, index]));
    else if (key.kind === "group" || key.kind === "table")
      for (const [name, item] of Object.entries(value as object))
        walk(key.kind === "group" ? key.keys[name] : key.item, item, [...path, name]);
  };
  walk(wiringKeys, wiring, ["wiring"]);
}

export function checkWiring(wiring: WiringEntry, machine: Machine, problems: Problems): void {
  checkPins(wiring, problems);
  checkMotors(wiring, machine, problems);
  checkParts(wiring, machine, problems);
  checkKeypad(wiring, problems);
  checkTop(machine, problems);
}

function checkKeypad({ keypad, display }: WiringEntry, { warnings }: Problems): void {
  if (!keypad) return;
  const path = ["wiring", "keypad"];
  const [rows, columns] = [keypad.rows.length, keypad.columns.length];
  if (!display) {
    const remedy = "Add wiring.display, or set wiring.keypad to none";
    warnings.push({ path, cause: "the keys are not read without a display", remedy });
  } else if (columns === 3 ? rows < 16 : rows < 8 || columns < 6) {
    const remedy = "Wire 16 rows by 3 columns, or 8 by 6";
    warnings.push({ path, cause: `a matrix of ${rows} by ${columns} leaves some of the pendant's keys out`, remedy });
  }
}

/** Programs count on machine Z0 to be clear of the work. */
function checkTop({ axes: [, y, z] }: Machine, { warnings }: Problems): void {
  if (!y || !z?.homing || z.max <= 1 || z.max === Infinity) return;
  const cause = "machine Z0 is below the top of the travel, so G28, G53 Z0 and a tool change can move the tool down";
  warnings.push({ path: ["axes", "Z", "max"], cause, remedy: "Make the top Z0: set max to 0, with min below it" });
}

function checkPins(wiring: WiringEntry, { errors, warnings }: Problems): void {
  const chip = CHIPS[wiring.chip];
  const users = new Map<string, Path>();
  let firstShifted: Path | undefined;
  eachPin(wiring, (pin, role, path) => {
    const name = pinName(pin);
    const fault = pin.shifted ? bitFault(pin, role) : gpioFault(pin, role, wiring.chip);
    const other = users.get(name);
    if (fault) errors.push({ path, cause: `${name} ${fault[0]}`, remedy: fault[1] });
    else if (pin.pull && role !== "input")
      errors.push({ path, cause: `an output takes no pull-${pin.pull}`, remedy: `Remove "pull${pin.pull}"` });
    else if (pin.inverted && (path[1] === "i2s" || path[1] === "spi" || path[2] === "cs"))
      errors.push({ path, cause: "the lines of this bus cannot be inverted", remedy: 'Remove "inverted"' });
    else if (other) {
      const cause = `${name} is used twice, by ${other.join(".")} and ${path.join(".")}`;
      errors.push({ path, other, cause, remedy: "Move one to another pin, or set it to none" });
    } else if (!pin.shifted && chip.strapping.includes(pin.number)) {
      const remedy = "Make sure that nothing pulls it high or low at reset, or the board may not start";
      warnings.push({ path, cause: `${name} is a strapping pin`, remedy });
    } else if (!pin.shifted && chip.usb.includes(pin.number)) {
      const remedy = "Connect through the board's USB-to-serial converter";
      warnings.push({ path, cause: `${name} belongs to the chip's own USB port, which will not work`, remedy });
    }
    if (!other) users.set(name, path);
    if (pin.shifted && !fault) firstShifted ??= path;
  });
  if (firstShifted && !wiring.i2s)
    errors.push({ path: firstShifted, cause: "no shift registers are wired", remedy: "Add wiring.i2s, or use a GPIO" });
}

function bitFault(pin: Pin, role: PinRole): Fault | undefined {
  if (pin.number >= SHIFT_BITS) return ["does not exist", `Use q0 to q${SHIFT_BITS - 1}`];
  if (role === "input") return ["is a shift-register bit, which cannot be an input", "Use a GPIO"];
  if (role === "signal") return ["is a shift-register bit, which cannot carry PWM or a bus signal", "Use a GPIO"];
  return undefined;
}

function gpioFault({ number, pull }: Pin, role: PinRole, name: ChipName): Fault | undefined {
  const chip = CHIPS[name];
  if (number > chip.lastGpio || chip.missing.includes(number))
    return [`does not exist on the ${name}`, "Check the number, and wiring.chip"];
  if (chip.flash.includes(number)) return ["is wired to the flash memory", "Use another pin"];
  if (chip.console.includes(number)) return ["carries the console, and is needed for flashing", "Use another pin"];
  if (!chip.inputOnly.includes(number)) return undefined;
  if (role !== "input") return ["can only be an input", `Use a pin below gpio${chip.inputOnly[0]}`];
  return pull && [`has no internal pull-${pull}`, `Fit a resistor, and remove "pull${pull}"`];
}

function checkMotors({ motors, tmcUart }: WiringEntry, machine: Machine, { errors }: Problems): void {
  const drivers: { name: string; address: number; select?: Pin }[] = [];
  machine.axes.forEach((axis, index) => {
    const letter = AXIS_NAMES[index];
    for (const name of [letter, `${letter}2`]) {
      const motor = motors[name as "X"];
      const path = ["wiring", "motors", name];
      const fitted = name === letter ? axis !== undefined : axis?.secondMotor !== undefined;
      if (fitted && !motor) {
        const remedy = `Give its step and direction under ${path.join(".")}`;
        errors.push({ path: ["axes", letter], cause: `motor ${name} is not wired`, remedy });
      } else if (motor && !fitted) {
        const remedy = axis ? `Set axes.${letter}.motors to 2, or remove it` : `Add axes.${letter}, or remove it`;
        errors.push({ path, cause: "the machine has no such motor", remedy });
      }
      if (!motor || !axis) continue;
      const end = axis.homing?.direction === 1 ? "limitMax" : "limitMin";
      if (axis.homing && !motor.limit && !motor[end]) {
        const remedy = `Give limit or ${end} under ${path.join(".")}, or remove homing`;
        errors.push({ path: ["axes", letter, "homing"], cause: `motor ${name} has no switch at that end`, remedy });
      }
      const tmc = motor.tmc2209;
      if (!tmc) continue;
      const refuse = (cause: string, remedy: string): number =>
        errors.push({ path: [...path, "tmc2209"], cause, remedy });
      const twin = drivers.find(({ address, select }) => address === tmc.address && !(select && tmc.select));
      if (!tmcUart && drivers.length === 0) refuse("no UART is wired to the drivers", "Add wiring.tmcUart");
      if (twin) refuse(`motor ${twin.name} has the same address`, "Change one address, or give each a select pin");
      if ((tmc.holdAmps ?? 0) > tmc.runAmps) refuse("holdAmps is above runAmps", "Lower holdAmps");
      drivers.push({ name, ...tmc });
    }
  });
}

function checkParts(wiring: WiringEntry, machine: Machine, { errors, warnings }: Problems): void {
  const need = (wanted: unknown, path: Path, present: unknown, key: string): void => {
    if (wanted && !present) errors.push({ path, cause: `this needs ${key}`, remedy: "Add that, or remove this" });
  };
  const { spindle, serial, toolChange } = machine;
  const { rs232 } = wiring;
  const overModbus = spindle.kind === "huanyang" || spindle.kind === "modbus";
  need(overModbus, ["spindle", "kind"], wiring.rs485, "wiring.rs485");
  need(spindle.encoderCounts, ["spindle", "encoderCounts"], wiring.encoder, "wiring.encoder");
  need(
    toolChange.setter,
    ["toolChange", "setter"],
    wiring.toolSetter ?? wiring.probe,
    "wiring.toolSetter or wiring.probe",
  );
  need(
    rs232 && serial.handshake === "rtscts",
    ["serial", "handshake"],
    rs232?.rts && rs232.cts,
    "wiring.rs232.rts and cts",
  );
  for (const [name, { output, input }] of Object.entries(machine.codes ?? {})) {
    need(output !== undefined, ["codes", name, "output"], wiring.outputs[`${output}`], `wiring.outputs.${output}`);
    need(input !== undefined, ["codes", name, "input"], wiring.inputs[`${input}`], `wiring.inputs.${input}`);
  }
  need(wiring.card, ["wiring", "card"], wiring.spi?.miso, "wiring.spi with miso");
  need(wiring.display, ["wiring", "display"], wiring.spi, "wiring.spi");
  if (!overModbus && !(spindle.kind === "pwm" ? wiring.spindle.pwm : (wiring.spindle.on ?? wiring.spindle.forward))) {
    const remedy = `Give wiring.spindle.${spindle.kind === "pwm" ? "pwm" : "on"}, or work the spindle by hand`;
    warnings.push({ path: ["spindle", "kind"], cause: `no pin drives the ${spindle.kind} spindle`, remedy });
  }
  const uarts = (["tmcUart", "rs232", "rs485"] as const).filter((name) => wiring[name]);
  if (uarts.length > FREE_UARTS) {
    const cause = `${uarts.join(", ")} need ${uarts.length} UARTs, and the chip has ${FREE_UARTS} beside the console`;
    errors.push({ path: ["wiring", "rs232"], other: ["wiring", "rs485"], cause, remedy: "Set one of them to none" });
  }
}
