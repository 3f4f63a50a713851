// The table of work offsets, named as the dialect names them.
import type { Command } from "../../control/commands.ts";
import { workEntries } from "../../control/offsets.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import { countRows, layoutOf, placeOfName, placeOfRow, rowAt, type RowRun } from "../../machining/layout.ts";
import { WORK } from "../../machining/tables.ts";
import { readLength, showLength, unitName } from "../format.ts";
import { countedTool } from "../guides/counted.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey } from "../screen.ts";
import { OffsetScreen, type Entry } from "./offsets.ts";
import { ToolScreen } from "./tools.ts";

const NAMES = { title: "OFFSET", width: 9 };

export class WorkScreen extends OffsetScreen {
  readonly title: string;
  private readonly works: readonly RowRun[];
  private readonly axes: readonly number[];

  constructor(panel: Panel) {
    const { cnc } = panel;
    const { works } = layoutOf(cnc);
    const axes = cnc.machine.axes.flatMap((axis, index) => (axis ? [index] : []));
    const title = (axis: number): string => (shownScale(cnc.dialect, axis) === 2 ? "X Ø" : AXIS_NAMES[axis]);
    super(
      panel,
      NAMES,
      axes.map((axis) => ({ title: title(axis), width: 10 })),
      countRows(works),
    );
    this.title = `Work offsets · ${unitName(panel.units)}`;
    this.works = works;
    this.axes = axes;
    this.cursor.moveTo(this.active, this.count);
  }

  protected override get active(): number {
    return placeOfRow(this.works, this.panel.cnc.modes.work);
  }

  protected name(place: number): string {
    return rowAt(this.works, place).name;
  }

  protected find(name: string): number {
    return placeOfName(this.works, name);
  }

  protected cell(place: number, column: number): string {
    const axis = this.axes[column];
    return showLength(this.value(rowAt(this.works, place).row, axis), this.panel.units, axis);
  }

  private value(row: number, axis: number): number {
    const { tables, dialect } = this.panel.cnc;
    return tables.getAxis(WORK, row, axis) * shownScale(dialect, axis);
  }

  protected entry(place: number, column: number): Entry {
    const { panel } = this;
    const { cnc, controller, units } = panel;
    const { row: work, name } = rowAt(this.works, place);
    const axis = this.axes[column];
    const letter = AXIS_NAMES[axis];
    return {
      label: `${name} ${letter}`,
      value: this.value(work, axis),
      unlimited: axis >= 3,
      show: (value) => showLength(value, units, axis),
      read: (text) => readLength(text, units, axis),
      set: (value) => ({ do: "setWork", work, offset: { [letter]: value } }),
      touch: {
        question: `${letter} here is`,
        suggestion: "0",
        plan(reads) {
          const command = { do: "touchWork", work, reads: { [letter]: reads }, withTool: true } as const;
          const [[, value]] = workEntries(controller.rig, cnc, command, controller.inJob);
          return { command, value: value * shownScale(cnc.dialect, axis), remark: countedTool(panel, axis) };
        },
      },
    };
  }

  protected otherKey(): SoftKey {
    return { label: "TOOLS", press: () => this.turnTo((panel) => new ToolScreen(panel)) };
  }

  protected extraKey(): false {
    return false;
  }

  protected clearing(place: number | undefined): { question: string; command: Command } {
    const { works, count } = this;
    const command = { do: "clearTable", table: "work" } as const;
    if (place === undefined)
      return { question: `Clear all ${count - (works[0].row === 0 ? 1 : 0)} work offsets, in every axis?`, command };
    const { row, name } = rowAt(works, place);
    return { question: `Clear ${name}, in every axis?`, command: { ...command, row } };
  }
}
