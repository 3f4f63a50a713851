// Checks keys of a machine file against each other.
import {
  AXIS_NAMES,
  MM_PER_INCH,
  MOTOR_COUNT,
  type Axis,
  type CodeMapping,
  type Machine,
  type Place,
} from "./machine.ts";
import { figure, type Path, type Problems } from "./problem.ts";

/** Keeps a value that is exactly on a limit from failing by the rounding of a conversion. */
const SLACK = 1e-6;

type Refuse = (path: Path, cause: string, remedy: string) => void;

export function checkMachine(machine: Machine, { errors }: Problems): void {
  const refuse: Refuse = (path, cause, remedy) => errors.push({ path, cause, remedy });
  machine.axes.forEach((axis, index) => {
    if (!axis) return;
    const here = ["axes", AXIS_NAMES[index]];
    const scale = index < 3 && machine.units === "inch" ? MM_PER_INCH : 1;
    checkAxis(axis, machine.stepping.tickUs, scale, (path, cause, remedy) => refuse([...here, ...path], cause, remedy));
  });
  if (!machine.axes.some(Boolean)) refuse(["axes"], "no axis is fitted", "Add X, Y and Z");
  if (machine.homingRequired && !machine.axes.some((axis) => axis?.homing))
    refuse(["homingRequired"], "no axis can be homed", "Add homing to the axes, or remove this");
  checkSpindle(machine.spindle, (path, cause, remedy) => refuse(["spindle", ...path], cause, remedy));
  for (const [name, mapping] of Object.entries(machine.codes ?? {}))
    checkCode(name, mapping, (path, cause, remedy) => refuse(["codes", name, ...path], cause, remedy));
  const { position, setter } = machine.toolChange;
  checkPlace(machine, position, ["toolChange", "position"], refuse);
  if (setter) checkPlace(machine, setter.position, ["toolChange", "setter", "position"], refuse);
}

function checkAxis(axis: Axis, tickUs: number, mmPerUnit: number, refuse: Refuse): void {
  const mostSteps = 1e6 / tickUs;
  const steps = axis.maxUnitsPerSecond * axis.stepsPerUnit;
  if (steps > mostSteps + SLACK) {
    const rate = Math.floor(((mostSteps / axis.stepsPerUnit) * 600) / mmPerUnit + SLACK) / 10;
    const cause = `this needs ${Math.ceil(steps - SLACK)} steps a second, and the most is ${Math.floor(mostSteps)}`;
    refuse(
      ["maxRate"],
      cause,
      `Lower it to ${rate}, or use fewer microsteps${tickUs > 10 ? " or a shorter pulseUs" : ""}`,
    );
  }
  if ((axis.secondMotor ?? 0) >= MOTOR_COUNT) refuse(["motors"], "only two axes can have two motors", "Set it to 1");
  const { homing } = axis;
  if (axis.min >= axis.max) refuse(["min"], "min is not below max", "Check their signs");
  else if (homing) {
    const rest = homing.position - homing.direction * homing.pullOff;
    const cause = `homing ends at ${figure(rest / mmPerUnit)}, outside the soft limits`;
    if (!within(axis, rest)) refuse(["homing", "position"], cause, "Correct position, or min and max");
  }
  if (homing?.secondMotorOffset && axis.secondMotor === undefined)
    refuse(["homing", "secondMotorOffset"], "the axis has one motor", "Set motors to 2, or remove this");
  const { at, error } = axis.pitchError;
  for (let i = 1; i < at.length; i++) {
    if (at[i] <= at[i - 1]) refuse(["pitchError", i], "the positions do not rise", "Sort the points, lowest first");
    else if (Math.abs(error[i] - error[i - 1]) > (at[i] - at[i - 1]) / 100 + SLACK)
      refuse(["pitchError", i], "the error changes by more than 1 % of the distance", "Check it, and stepsPerUnit");
  }
}

function checkSpindle({ kind, minRpm, maxRpm, speedMap, registers }: Machine["spindle"], refuse: Refuse): void {
  if (minRpm > maxRpm) refuse(["minRpm"], "minRpm is above maxRpm", "Correct one of them");
  if (speedMap.length < 2) refuse(["speedMap"], "a map needs two points", "Add one, or remove the map");
  for (let i = 1; i < speedMap.length; i++)
    if (speedMap[i].rpm <= speedMap[i - 1].rpm)
      refuse(["speedMap", i], "the speeds do not rise", "Sort the points, slowest first");
  if (kind === "modbus" && !registers)
    refuse(["kind"], "the drive's registers are not given", "Add spindle.registers from its manual");
  if (registers && maxRpm * registers.speedScale > 0xffff)
    refuse(["registers", "speedScale"], "maxRpm would not fit the 16-bit register", "Check the scale, and maxRpm");
}

function checkCode(name: string, { program, output, action, input, seconds }: CodeMapping, refuse: Refuse): void {
  if (!/^([GM](0|[1-9]\d*)(\.[1-9])?|INDEX)$/.test(name))
    refuse([], "this is not the name of a code", "Write it like M7 or M32.1: a capital, and no leading zero");
  else if (program !== undefined) {
    if ((output ?? action ?? input ?? seconds) !== undefined)
      refuse(["program"], "a program takes no other keys", "Remove them, and work the outputs in the program");
  } else if ((output ?? input) === undefined) refuse([], "this does nothing", "Give an output, an input or a program");
  else if (action && output === undefined) refuse(["action"], "there is no output to work", "Add one, or remove this");
  else if (seconds && input === undefined && action !== "pulse")
    refuse(["seconds"], "nothing here takes time", "Add an input, or set action to pulse");
}

function checkPlace(machine: Machine, place: Place, path: Path, refuse: Refuse): void {
  for (const [name, value] of Object.entries(place)) {
    const axis = machine.axes[AXIS_NAMES.indexOf(name)];
    if (!axis) refuse([...path, name], "this axis is not fitted", "Remove it");
    else if (!within(axis, value))
      refuse([...path, name], "this is outside the soft limits", "Use machine coordinates");
  }
}

function within({ min, max }: Axis, position: number): boolean {
  return position >= min - SLACK && position <= max + SLACK;
}
