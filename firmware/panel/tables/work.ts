// The table of work offsets, named as the dialect names them.
import type { Command } from "../../control/commands.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import { countRows, layoutOf, placeOfName, placeOfRow, rowAt, type RowRun } from "../../machining/layout.ts";
import { showLength, unitName } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey } from "../screen.ts";
import type { Entry } from "./entry.ts";
import { OffsetScreen } from "./offsets.ts";
import { ToolScreen } from "./tools.ts";
import { workEntry, workValue } from "./work-entry.ts";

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
    return showLength(workValue(this.panel, rowAt(this.works, place).row, axis), this.panel.units, axis);
  }

  protected entry(place: number, column: number): Entry {
    const { row, name } = rowAt(this.works, place);
    return workEntry(this.panel, row, name, this.axes[column]);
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
