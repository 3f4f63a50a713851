// The steps of finding a work zero: each touch, by hand or by the probe, then the result, then what was stored.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import { refuseUntrusted } from "../../control/interlocks.ts";
import { workEntries } from "../../control/offsets.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { nameOfWork } from "../../machining/layout.ts";
import { WORK } from "../../machining/tables.ts";
import { showLength, unitName } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import { spindleKey } from "../run/manual.ts";
import type { SoftKeys } from "../screen.ts";
import { countedTool } from "./counted.ts";
import { locate, wayOf, type Feature, type Found, type Stroke } from "./features.ts";
import { GuideSteps } from "./guide.ts";

export interface Finding {
  readonly feature: Feature;
  readonly strokes: readonly Stroke[];
  /** All the touches can be reached from one place. */
  readonly inside: boolean;
  readonly work: number;
  readonly standOffMm: number;
  readonly gauged: boolean;
  /** How far the probe may go. Undefined for touches by hand. */
  readonly reachMm: number | undefined;
}

/** By axis: the side that lies toward minus, and toward plus. */
const SIDES = [
  ["left", "right"],
  ["front", "back"],
];
const FEWEST_ON_A_CIRCLE = 3;

export class TouchSteps extends GuideSteps {
  private readonly touches: Float64Array[] = [];
  private found: Found | undefined;
  /** Whether Z is set for programs that apply the loaded tool's length. */
  private withTool = true;
  private result = "";
  private stored = false;

  constructor(
    panel: Panel,
    readonly title: string,
    private readonly finding: Finding,
  ) {
    super(panel);
    refuseUntrusted(panel.controller.rig);
    this.next();
  }

  get hint(): string {
    if (this.stored) return "The jog keys are live: move clear of the work.";
    if (this.found && this.lengthIsOptional)
      return "STORE enters it. Switch LENGTH off only for programs that never call up a tool's length.";
    if (this.found) return "STORE enters it. UNDO takes back the last touch.";
    return `X Y Z: axis   ← →: step   ${this.byProbe ? "START: probe" : "ENTER: record"}`;
  }

  protected get finished(): boolean {
    return this.stored;
  }

  /** The loaded tool has a length, and it is not in force. */
  private get lengthIsOptional(): boolean {
    const [[axis]] = this.found!.at;
    return !this.panel.cnc.frame.tool[axis] && countedTool(this.panel, axis) !== "";
  }

  private get byProbe(): boolean {
    return this.finding.reachMm !== undefined;
  }

  protected get heading(): string {
    const { strokes, inside } = this.finding;
    if (this.found) return this.stored ? "✓ Stored" : "Found, and not yet stored";
    if (this.working) return "Probing…";
    return this.byProbe && inside
      ? `${strokes.length} touches`
      : `Touch ${this.touches.length + 1} of ${strokes.length}`;
  }

  protected get text(): string {
    if (this.found) return this.result;
    if (this.working) return "HOLD stops the probe, and RESET gives this touch up.";
    const { units, cnc } = this.panel;
    const { feature, strokes, inside, gauged, reachMm } = this.finding;
    const stroke = strokes[this.touches.length];
    const { axis, sign } = stroke;
    const round = feature === "bore" || feature === "boss";
    const side = axis > 1 ? (cnc.dialect.turning ? "end" : "top") : SIDES[axis][Number(sign > 0 === inside)];
    const face = `the ${side} ${round ? "side" : inside ? "wall" : "face"}`;
    if (reachMm !== undefined) {
      const reach = `up to ${showLength(reachMm, units)} ${unitName(units)}`;
      const place = inside ? `into the ${round ? "bore" : "slot"}, near its middle` : `near ${face}, clear of it`;
      const ways = (inside ? strokes : [stroke]).map(wayOf).join(", ");
      return `Jog the probe ${place}.\n\nSTART probes ${ways}, ${reach}, and comes back.`;
    }
    const contact = gauged ? `just holds the gauge on ${face}` : `just touches ${face}`;
    const enough = round && this.touches.length === FEWEST_ON_A_CIRCLE ? " ENOUGH makes do with three." : "";
    return `Jog ${wayOf(stroke)} until the ${axis > 1 ? "tool" : "finder"} ${contact}.\n\nThen press RECORD.${enough}`;
  }

  softKeys(): SoftKeys {
    const { panel, touches, found, finding } = this;
    if (this.stored) return [{ label: "DONE", press: () => this.leave() }, false, false, spindleKey(panel)];
    const undo = touches.length > 0 && !this.working && { label: "UNDO", press: () => this.undo() };
    if (found) {
      const flip = (): void => {
        this.withTool = !this.withTool;
        this.describe();
      };
      const store = { label: "STORE", press: () => this.store() };
      return [
        false,
        store,
        this.lengthIsOptional && { label: "LENGTH", on: this.withTool, press: flip },
        spindleKey(panel),
        undo,
      ];
    }
    const enough = finding.strokes.length > FEWEST_ON_A_CIRCLE && touches.length === FEWEST_ON_A_CIRCLE;
    return [
      !this.byProbe && { label: "RECORD", press: () => this.record() },
      false,
      enough && !this.working && { label: "ENOUGH", press: () => this.take([], true) },
      (!this.byProbe || panel.controller.rig.accessories.sign !== 0) && spindleKey(panel),
      undo,
    ];
  }

  key(key: Key): boolean {
    if (key !== "ENTER" || this.found || this.byProbe) return false;
    this.record();
    return true;
  }

  /** Takes the probe's touches once it has come back. A job that was cut short leaves none. */
  step(): void {
    const { controller } = this.panel;
    if (!this.working || controller.inJob) return;
    const { touches } = controller.rig;
    this.working = false;
    this.panel.changed = true;
    if (touches) this.take(touches);
  }

  /** A touch counts in machine coordinates, which an emergency stop or a limit puts in doubt. */
  private refuseToTouch(): void {
    const { rig } = this.panel.controller;
    this.refuseInMotion();
    if (rig.limits.untrusted && !this.stored) {
      this.touches.length = 0;
      this.found = undefined;
    }
    refuseUntrusted(rig);
  }

  protected go(): boolean {
    const { strokes, inside, reachMm } = this.finding;
    if (reachMm === undefined || this.found || this.working) return false;
    this.refuseToTouch();
    const toward = (inside ? strokes : [strokes[this.touches.length]]).map(wayOf);
    this.panel.controller.command({ do: "probe", toward, distance: reachMm });
    return (this.working = true);
  }

  private record(): void {
    this.refuseToTouch();
    if (this.panel.input.text) throw new Refusal("No value is typed in this step. Press BACK to clear it.");
    this.take([this.panel.controller.rig.axes.position()]);
  }

  private take(more: readonly Float64Array[], enough = false): void {
    const { feature, strokes, standOffMm } = this.finding;
    const all = [...this.touches, ...more];
    if (enough || all.length === strokes.length) this.found = locate(feature, strokes, all, standOffMm);
    this.touches.push(...more);
    this.next();
  }

  private undo(): void {
    this.touches.length = this.byProbe && this.finding.inside ? 0 : this.touches.length - 1;
    this.found = undefined;
    this.next();
  }

  /** The jog's axis is never changed under a hand that has just touched the work: it must first move clear. */
  private next(): void {
    if (this.found) this.describe();
    else if (this.touches.length === 0) this.panel.jogging.select(this.finding.strokes[0].axis);
  }

  private command(): Extract<Command, { do: "touchWork" }> {
    const here = this.panel.controller.rig.axes.position();
    const reads = Object.fromEntries(this.found!.at.map(([axis, mm]) => [AXIS_NAMES[axis], here[axis] - mm]));
    return { do: "touchWork", work: this.finding.work, reads, withTool: this.withTool };
  }

  private describe(): void {
    const { panel } = this;
    const { cnc, controller, units } = panel;
    const { work, feature } = this.finding;
    const { sizeMm, outOfRoundMm } = this.found!;
    const show = (mm: number): string => showLength(mm, units);
    const name = nameOfWork(cnc, work);
    const lines = workEntries(controller.rig, cnc, this.command(), controller.inJob).map(([axis, mm]) => {
      const tool = this.withTool ? countedTool(panel, axis) : "";
      return `${name} ${AXIS_NAMES[axis]}: ${show(cnc.tables.getAxis(WORK, work, axis))} → ${show(mm)}${tool}`;
    });
    if (sizeMm !== undefined) lines.push("", `${feature === "midpoint" ? "Width" : "Diameter"} ${show(sizeMm)}`);
    if (outOfRoundMm !== undefined) lines.push(`Out of round by ${show(outOfRoundMm)}`);
    if (work !== cnc.modes.work) lines.push("", `The position below is not in ${name}.`);
    this.result = lines.join("\n");
  }

  private store(): void {
    const { panel } = this;
    this.refuseToTouch();
    refuseLocked(panel, "offsets");
    this.describe();
    panel.controller.command(this.command());
    this.stored = true;
  }
}
