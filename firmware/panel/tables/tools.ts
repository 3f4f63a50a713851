// The tool table, with the columns that the dialect has.
import type { Command } from "../../control/commands.ts";
import { loadedTool, toolEntries, toolScale } from "../../control/offsets.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { layoutOf, type ToolColumn } from "../../machining/layout.ts";
import { readLength, readNumber, showLength, unitName } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey } from "../screen.ts";
import { LifeScreen } from "./life.ts";
import type { Entry } from "./entry.ts";
import { OffsetScreen } from "./offsets.ts";
import { placeOfTool, toolNames } from "./tool-names.ts";
import { WorkScreen } from "./work.ts";

function widthOf({ key, most, wear }: ToolColumn): number {
  return most ? 4 : wear || key === "radius" ? 8 : key === "diameter" ? 9 : 10;
}

function shownValue({ cnc }: Panel, tool: number, column: ToolColumn): number {
  return (cnc.tables.get(column.column, tool) ?? 0) * toolScale(cnc, column) * (column.shown ?? 1);
}

export class ToolScreen extends OffsetScreen {
  readonly title: string;
  private readonly kinds: readonly ToolColumn[];

  constructor(panel: Panel) {
    const { cnc } = panel;
    const layout = layoutOf(cnc);
    const kinds = layout.toolColumns(cnc);
    const count = layout.tools(cnc);
    super(
      panel,
      toolNames(count),
      kinds.map((kind) => ({ title: kind.key === "x" ? "X Ø" : kind.title, width: widthOf(kind) })),
      count,
    );
    this.title = `Tools · ${unitName(panel.units)}`;
    this.kinds = kinds;
    this.cursor.moveTo(this.active, count);
  }

  protected override get active(): number {
    return loadedTool(this.panel.controller.rig, this.panel.cnc) - 1;
  }

  protected name(place: number): string {
    return `${place + 1}`;
  }

  protected find(name: string): number {
    return placeOfTool(name, this.count);
  }

  protected cell(place: number, column: number): string {
    const kind = this.kinds[column];
    const value = shownValue(this.panel, place + 1, kind);
    return kind.most ? `${value}` : showLength(value, this.panel.units);
  }

  protected entry(place: number, column: number): Entry {
    const { panel, active } = this;
    const { cnc, controller, units } = panel;
    const tool = place + 1;
    const kind = this.kinds[column];
    const { key, title, axis, most, wear, shown = 1 } = kind;
    const letter = AXIS_NAMES[axis ?? 0];
    const diameter = key === "x";
    return {
      label: `T${tool} ${title.replace(/[A-Z]{2,}/, (word) => word.toLowerCase())}`,
      value: shownValue(panel, tool, kind),
      unlimited: most !== undefined,
      show: (value) => (most ? `${value}` : showLength(value, units)),
      read: (text) => (most ? readNumber(text) : readLength(text, units)),
      set: (value) => ({ do: "setTool", tool, [key]: value / shown }),
      touch:
        axis === undefined || wear
          ? undefined
          : {
              question: diameter ? "Measured Ø" : `${letter} here is`,
              suggestion: diameter ? "" : "0",
              doubt: active < 0 || active === place ? undefined : `The loaded tool is T${active + 1}, not T${tool}.`,
              plan(reads) {
                const command = { do: "touchTool", tool, reads, axis: letter } as const;
                const entries = toolEntries(controller.rig, cnc, command);
                const worn = entries.some(([each]) => each.wear && cnc.tables.get(each.column, tool));
                return { command, value: entries[0][1] * toolScale(cnc, kind), remark: worn ? ", wear cleared" : "" };
              },
            },
    };
  }

  protected otherKey(): SoftKey {
    return { label: "WORK", press: () => this.turnTo((panel) => new WorkScreen(panel)) };
  }

  protected extraKey(): SoftKey {
    return { label: "LIFE", press: () => this.panel.open(new LifeScreen(this.panel, this.cursor.at)) };
  }

  protected clearing(place: number | undefined): { question: string; command: Command } {
    const command = { do: "clearTable", table: "tools" } as const;
    if (place === undefined) return { question: "Clear every offset of every tool?", command };
    return { question: `Clear every offset of T${place + 1}?`, command: { ...command, row: place + 1 } };
  }
}
