// The machine behind the pins. It knows only what the motors and outputs did, and outlasts a power cut.
import type { InputName, OutputName } from "../../firmware/board/board.ts";
import { MOTOR_COUNT, type Machine } from "../../firmware/machine/machine.ts";
import { carriagesOf, type Carriage } from "./carriage.ts";
import { PORT, portState, PULSE } from "./port.ts";
import { distanceToSetter, distanceToStock, type Stock, type ToolSetter } from "./solids.ts";
import { Spindle } from "./spindle.ts";
import type { Wasm } from "./wasm.ts";

/** A limit switch is named by its motor's number. */
export type SwitchName = InputName | "emergency" | "probe" | "toolSetter" | `limit${number}`;

export interface Tool {
  /** From the Z carriage's position down to the tip. */
  readonly lengthMm: number;
  /** Makes the tool a probe; zero for a plain tool on a touch plate. */
  readonly stylusRadiusMm?: number;
}

/** Positions are sums of doubles, so one that is exactly on a surface may come out a hair short of it. */
const HAIR = 1e-9;

function engineBit(name: string): number {
  return name.startsWith("limit") ? 1 << Number(name.slice(5)) : (PULSE[name as keyof typeof PULSE] ?? 0);
}

export class Mechanics {
  readonly carriages: readonly (Carriage | undefined)[];
  readonly spindle: Spindle;
  stock: Stock | undefined;
  toolSetter: ToolSetter | undefined;
  tool: Tool = { lengthMm: 0 };
  /** Counts, four a line. */
  handwheel = 0;
  /** What a switch reports whatever the machine does: a button that is pressed, or a switch that is stuck or broken. */
  readonly switches = new Map<SwitchName, boolean>();
  /** Those that are on. */
  readonly outputs = new Set<OutputName>();
  spindleDuty = 0;

  /** How many steps each motor may make before `sense` could give another answer. */
  clearance = 0;
  #wasm: Wasm | undefined;
  #port: Float64Array = new Float64Array(PORT.length);

  constructor(machine: Machine) {
    this.carriages = carriagesOf(machine);
    this.spindle = new Spindle(machine);
    this.#port[PORT.directionSetupUs] = machine.stepping.directionSetupUs;
    this.#port[PORT.countsPerTurn] = machine.spindle.encoderCounts ?? 0;
    this.#port[PORT.lastStepUs] = -Infinity;
  }

  get port(): Float64Array {
    if (this.#port.length === 0) this.#port = portState(this.#wasm!);
    return this.#port;
  }

  /** Wires the motors, as they stand, to a board that has just started. */
  connect(wasm: Wasm): void {
    const port = portState(wasm);
    port.set(this.port);
    this.#wasm = wasm;
    this.#port = port;
  }

  /** A motor's net steps since the mill was made, counted at its pins. */
  steps(motor: number): number {
    return this.port[PORT.steps + motor];
  }

  /** The lowest and highest that `steps` has been. */
  extent(motor: number): [number, number] {
    return [this.port[PORT.lowest + motor], this.port[PORT.highest + motor]];
  }

  /** Where a motor's carriage truly is. */
  position(motor: number): number {
    return this.carriages[motor]?.positionAt(this.port[PORT.carriage + motor]) ?? 0;
  }

  /** When any motor last stepped. */
  get lastStepMs(): number {
    return this.port[PORT.lastStepUs] / 1000;
  }

  /** Steps that came sooner after a change of direction than the drivers allow. */
  get directionViolations(): number {
    return this.port[PORT.directionViolations];
  }

  get spindleTurns(): number {
    return this.port[PORT.turns];
  }

  get encoderCount(): number {
    return Math.floor(this.port[PORT.turns] * this.port[PORT.countsPerTurn]);
  }

  /** Returns the engine's input bits and sets `clearance`. Also tells the port of any change in backlash. */
  sense(): number {
    const { port, stock, toolSetter, tool } = this;
    let bits = 0;
    let steps = 2 ** 30;
    let longestStepMm = 0;
    for (let motor = 0; motor < MOTOR_COUNT; motor++) {
      const carriage = this.carriages[motor];
      if (!carriage) continue;
      const { stepsPerUnit } = carriage.axis;
      port[PORT.backlash + motor] = carriage.backlash * stepsPerUnit;
      const position = this.position(motor);
      const gap = Math.min(position - carriage.lowSwitch, carriage.highSwitch - position);
      if (gap <= HAIR) bits |= 1 << motor;
      steps = Math.min(steps, Math.abs(gap) * stepsPerUnit);
      if (motor < 3) longestStepMm += 1 / stepsPerUnit;
    }
    const radius = tool.stylusRadiusMm;
    if (stock && radius !== undefined) {
      const centreZ = this.position(2) - tool.lengthMm + radius;
      const gap = distanceToStock(stock, this.position(0), this.position(1), centreZ) - radius;
      if (gap <= HAIR) bits |= PULSE.probe;
      steps = Math.min(steps, Math.abs(gap) / longestStepMm);
    }
    if (toolSetter) {
      const gap = distanceToSetter(toolSetter, this.position(0), this.position(1), this.position(2) - tool.lengthMm);
      if (gap <= HAIR) bits |= PULSE.toolSetter;
      steps = Math.min(steps, Math.abs(gap) / longestStepMm);
    }
    // Half, because pitch error can lengthen a step.
    this.clearance = Math.max(1, Math.floor(steps / 2));
    if (this.switches.size > 0)
      for (const [name, active] of this.switches) bits = active ? bits | engineBit(name) : bits & ~engineBit(name);
    return bits;
  }

  /** Brings the spindle's speed up to date, for the time that is about to pass. */
  spin(nowUs: number, forUs: number): void {
    const { outputs, spindle, port } = this;
    const direction = !outputs.has("spindleOn") ? 0 : outputs.has("spindleReverse") ? -1 : 1;
    spindle.run(direction, this.spindleDuty, nowUs / 1e6, forUs / 1e6);
    port[PORT.turnsPerTick] = (spindle.rpm * port[PORT.tickUs]) / 60e6;
  }

  /** What the port does by itself on PULSE_HALT. */
  halt(): void {
    for (const name of ["spindleOn", "spindleReverse", "flood", "mist"] as const) this.outputs.delete(name);
    this.spindleDuty = 0;
  }

  switchOff(): void {
    this.outputs.clear();
    this.spindleDuty = 0;
  }
}
