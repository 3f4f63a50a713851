// Setting a range of tools: on a gauge block or the tool setter, or on a lathe against a diameter and a face.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { refuseUntrusted } from "../../control/interlocks.ts";
import { loadedTool, toolEntries, toolScale } from "../../control/offsets.ts";
import { whole } from "../../control/values.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { layoutOf, nameOfWork, toolOffset } from "../../machining/layout.ts";
import { readLength, readNumber, showLength } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import { cannotClear } from "../run/home.ts";
import { spindleKey } from "../run/manual.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { tooLarge } from "../tables/large-change.ts";
import { choiceField, type Field } from "../widgets/fields.ts";
import { GuideForm, GuideSteps, sizeField } from "./guide.ts";

const X = 0;
const Z = 2;
/** Of what was stored, so many lines are kept for the end. */
const MOST_LINES = 5;

interface Range {
  readonly first: number;
  readonly last: number;
  readonly onSetter: boolean;
  readonly gaugeMm: number;
  /** The block stands on a fixed place, and not on the work's Z0. */
  readonly inMachine: boolean;
}

export class ToolSettingForm extends GuideForm {
  readonly title = "Set tools";
  private first: number;
  private last: number;
  private onSetter: boolean;

  constructor(panel: Panel, tool = panel.cnc.tool || 1) {
    super(panel);
    this.first = this.last = tool;
    this.onSetter = this.hasSetter;
  }

  private get hasSetter(): boolean {
    const { machine, dialect } = this.panel.cnc;
    return machine.toolChange.setter !== undefined && !dialect.turning;
  }

  protected get purpose(): string {
    const { cnc, store } = this.panel;
    const work = nameOfWork(cnc, cnc.modes.work);
    if (cnc.dialect.turning) return `Sets each tool's X and Z, so that the work reads true in ${work}.`;
    if (this.onSetter) return "Measures each tool. Afterwards, touch off the work's Z with any one of them.";
    const mixed = this.hasSetter ? " A tool change in a program measures the tool again, on the setter." : "";
    if (store.preferences.blockInMachine)
      return `Use the same place for every tool. Afterwards, touch off the work's Z with any one of them.${mixed}`;
    return `Each tool will read Z0 in ${work} on the face under the block.${mixed}`;
  }

  protected fields(): Field[] {
    const { panel } = this;
    const { cnc, store } = panel;
    const { block = 0, blockInMachine = false } = store.preferences;
    const tool = (text: string): number => whole(readNumber(text), 1, layoutOf(cnc).tools(cnc), "The tool");
    const fields: Field[] = [
      {
        label: "First tool",
        value: `${this.first}`,
        hint: "Its number.",
        type: (text) => (this.last = Math.max(this.last, (this.first = tool(text)))),
      },
      {
        label: "Last tool",
        value: `${this.last}`,
        hint: "Its number.",
        type: (text) => (this.first = Math.min(this.first, (this.last = tool(text)))),
      },
    ];
    if (this.hasSetter)
      fields.push(
        choiceField("Touch", ["by hand", "on the setter"], Number(this.onSetter), "Set all tools in one way.", (at) => {
          this.onSetter = at === 1;
        }),
      );
    if (this.onSetter) return fields;
    const hint = "What lies between the tool and the face.";
    fields.push(sizeField(panel, "Gauge or block", block, hint, (mm) => store.prefer({ block: mm })));
    const places = [`Z0 of ${nameOfWork(cnc, cnc.modes.work).replace("HOME E0", "home")}`, "a fixed place"];
    if (!cnc.dialect.turning)
      fields.push(
        choiceField("It stands on", places, Number(blockInMachine), "Such as the part's top, or the table.", (at) =>
          store.prefer({ blockInMachine: at === 1 }),
        ),
      );
    return fields;
  }

  protected steps(): Screen {
    const { panel, first, last, onSetter } = this;
    const { block: gaugeMm = 0, blockInMachine } = panel.store.preferences;
    const inMachine = blockInMachine === true && !panel.cnc.dialect.turning;
    refuseUntrusted(panel.controller.rig);
    return new ToolSteps(panel, { first, last, onSetter, gaugeMm, inMachine });
  }
}

class ToolSteps extends GuideSteps {
  readonly title = "Set tools";
  private tool: number;
  /** What this tool has yet to be touched off in. */
  private axes: number[] = [];
  /** The length before it was measured. */
  private old = 0;
  private count = 0;
  private readonly lines: string[] = [];

  constructor(
    panel: Panel,
    private readonly range: Range,
  ) {
    super(panel);
    this.tool = range.first - 1;
    this.nextTool();
    panel.jogging.select(this.axes[0]);
  }

  get hint(): string {
    return this.finished
      ? "The jog keys are live: move clear of the work."
      : "X Y Z: axis   ← →: step   JOG-/+ or wheel: move";
  }

  protected get finished(): boolean {
    return this.tool > this.range.last;
  }

  /** Whether the step is a touch by hand. */
  private get touching(): boolean {
    return (
      !this.finished &&
      !this.working &&
      !this.range.onSetter &&
      loadedTool(this.panel.controller.rig, this.panel.cnc) === this.tool
    );
  }

  protected get heading(): string {
    const { first, last } = this.range;
    if (this.finished) return this.count > 0 ? "✓ Stored" : "Nothing was stored";
    return `T${this.tool}${last > first ? `, tool ${this.tool - first + 1} of ${last - first + 1}` : ""}`;
  }

  protected get text(): string {
    const { lines, count } = this;
    if (!this.finished) return `${this.instruction}${count > 0 ? `\n\n✓ ${lines[lines.length - 1]}` : ""}`;
    const rest = count > lines.length ? [`and ${count - lines.length} before these`] : [];
    const after = count > 0 && (this.range.onSetter || this.range.inMachine) ? ["Now touch off the work's Z."] : [];
    return [...lines, ...rest, ...after].join("\n");
  }

  private get instruction(): string {
    const { tool, range, working } = this;
    const { cnc, controller } = this.panel;
    const { turning } = cnc.dialect;
    if (working && controller.prompt?.tool) return `Load T${tool}, then press START.`;
    if (working) return "Under way… HOLD stops it, and RESET gives it up.";
    if (this.touching) {
      if (this.axes[0] === X) return "Turn a diameter, and leave it along Z only. Measure it, and press RECORD.";
      const contact = range.gaugeMm > 0 ? "holds the gauge on" : "touches";
      return `Jog Z- until the tool just ${contact} the face, then press RECORD.`;
    }
    if (cnc.tool === tool) return `START takes T${tool} to the setter, and measures it.`;
    if (turning) return `Jog clear of the work. START then asks for T${tool}; no axis moves.`;
    const warning = cannotClear(this.panel);
    return `${warning ? `${warning} START` : "START raises Z to its top and"} changes to T${tool}${range.onSetter ? ", then measures it" : ""}.`;
  }

  softKeys(): SoftKeys {
    const { panel, touching } = this;
    if (this.finished) return [{ label: "DONE", press: () => this.leave() }, false, false, spindleKey(panel)];
    if (this.working) return [];
    return [
      false,
      touching && { label: "RECORD", press: () => this.record() },
      touching && this.axes.length > 1 && { label: "SKIP X", press: () => void this.axes.shift() },
      touching && spindleKey(panel),
      { label: "NEXT T", press: () => this.nextTool() },
    ];
  }

  key(key: Key): boolean {
    if (key === "ENTER" && this.touching) this.record();
    return key === "ENTER";
  }

  protected go(): boolean {
    const { tool, panel } = this;
    if (this.finished || this.touching || this.working) return false;
    refuseLocked(panel, "offsets");
    const measure = this.range.onSetter;
    this.old = this.offset(Z);
    panel.controller.command(panel.cnc.tool === tool ? { do: "measureTool" } : { do: "loadTool", tool, measure });
    return (this.working = true);
  }

  step(): void {
    const { panel, working } = this;
    const { controller } = panel;
    if (!working || controller.inJob) return;
    this.working = false;
    panel.changed = true;
    if (controller.job.cutShort || !this.range.onSetter) return;
    // What was measured is the whole length, so no wear is left.
    const wear = layoutOf(panel.cnc)
      .toolColumns(panel.cnc)
      .find(({ axis, wear }) => wear && axis === Z);
    if (wear) controller.command({ do: "setTool", tool: this.tool, [wear.key]: 0 });
    this.stored(Z, this.old);
  }

  private offset(axis: number): number {
    const { cnc } = this.panel;
    const column = layoutOf(cnc)
      .toolColumns(cnc)
      .find((each) => each.axis === axis);
    return column ? (toolOffset(cnc, this.tool, axis) ?? 0) * toolScale(cnc, column) : 0;
  }

  private record(): void {
    const { panel, tool, range } = this;
    const [axis] = this.axes;
    const { cnc, controller, units } = panel;
    const touch = (reads: number): void => {
      this.refuseInMotion();
      const command = { do: "touchTool", tool, axis: AXIS_NAMES[axis], reads, inMachine: range.inMachine } as const;
      const [[column, mm]] = toolEntries(controller.rig, cnc, command);
      const [old, now] = [this.offset(axis), mm * toolScale(cnc, column)];
      const enter = (): void => {
        refuseLocked(panel, "offsets");
        controller.command(command);
        this.stored(axis, old);
      };
      const doubt = old && tooLarge(panel, now - old);
      if (!doubt) return enter();
      panel.confirm(
        `T${tool}: ${showLength(old, units)} → ${showLength(now, units)}\n\n${doubt} Enter it?`,
        "CHANGE",
        enter,
      );
    };
    if (axis === X) return panel.ask("Measured Ø", (text) => touch(readLength(text, panel.units)));
    if (panel.input.text) throw new Refusal("No value is typed in this step. Press BACK to clear it.");
    touch(range.gaugeMm);
  }

  private stored(axis: number, old: number): void {
    const { lines, panel } = this;
    const name = `T${this.tool}${panel.cnc.dialect.turning ? ` ${AXIS_NAMES[axis]}` : ""}`;
    lines.push(`${name}: ${showLength(old, panel.units)} → ${showLength(this.offset(axis), panel.units)}`);
    if (lines.length > MOST_LINES) lines.shift();
    this.count++;
    this.axes.shift();
    if (this.axes.length === 0) this.nextTool();
  }

  private nextTool(): void {
    this.tool++;
    this.axes = this.panel.cnc.dialect.turning ? [X, Z] : [Z];
  }
}
