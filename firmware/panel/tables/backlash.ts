// Each axis's backlash. The pulse engine and the planner take it only at the start, so a change waits for a restart.
import { Refusal } from "../../control/alarm.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { storeBacklash, storedBacklash } from "../../storage/backlash.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, DIM, PLAIN, TINY, type Style } from "../draw/theme.ts";
import { readLength, showLength, unitName } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { SoftKeys } from "../screen.ts";
import { TableScreen } from "../widgets/table.ts";

const NAMES = { title: "AXIS   IN FORCE", width: 17 };
const COLUMNS = [{ title: "AT NEXT START", width: 18 }];
/** In millimetres or degrees. More is a slip of the point, and would be a jump at every reversal. */
const MOST = 2;

export class BacklashScreen extends TableScreen {
  readonly title: string;
  readonly hint = "Type the lost motion that a dial shows on reversal with none in force, then ENTER.";
  private readonly axes: readonly number[];
  /** Undefined until the machine file has been read, which waits for the machine to be at rest. */
  private stored: readonly number[] | undefined;
  private tried = false;

  constructor(panel: Panel) {
    const axes = panel.cnc.machine.axes.flatMap((axis, index) => (axis ? [index] : []));
    super(panel, NAMES, COLUMNS, axes.length);
    this.axes = axes;
    this.title = `Backlash · ${unitName(panel.units)}`;
  }

  step(): void {
    const { panel } = this;
    if (this.tried || panel.controller.state !== "idle") return;
    this.tried = this.stale = panel.changed = true;
    this.stored = storedBacklash(panel.store.board.files);
  }

  private inForce(place: number): string {
    const axis = this.axes[place];
    return showLength(this.panel.cnc.machine.axes[axis]!.backlash, this.panel.units, axis);
  }

  protected name(place: number): string {
    return AXIS_NAMES[this.axes[place]] + this.inForce(place).padStart(14);
  }

  protected find(name: string): number {
    return this.axes.findIndex((axis) => AXIS_NAMES[axis] === name);
  }

  protected override missing(name: string): string {
    return `There is no axis ${name}. To enter a value, press ENTER.`;
  }

  protected cell(place: number): string {
    const axis = this.axes[place];
    return this.stored ? showLength(this.stored[axis], this.panel.units, axis) : "…";
  }

  protected override styleOf(): Style {
    return PLAIN;
  }

  private get waiting(): boolean {
    return this.stored !== undefined && this.axes.some((_, place) => this.cell(place) !== this.inForce(place));
  }

  protected paintNotes(page: Page): void {
    if (this.waiting) this.note(page, 0, " A change counts once the controller restarts.", CAUTION | TINY);
    this.note(page, 1, " Sending a machine file replaces these values.", DIM | TINY);
  }

  enter(text: string): void {
    const { panel } = this;
    const { units, store, cnc } = panel;
    const { at } = this.cursor;
    const axis = this.axes[at];
    this.refuse();
    if (!text) return panel.ask(AXIS_NAMES[axis], (typed) => this.enter(typed || " "));
    const mm = readLength(text, units, axis);
    if (mm < 0 || mm > MOST)
      throw new Refusal(`Backlash is from 0 to ${showLength(MOST, units, axis)}. Check the point.`);
    const change = `Backlash of ${AXIS_NAMES[axis]}: ${this.cell(at)} → ${showLength(mm, units, axis)}`;
    panel.confirm(`${change}\n\nWrite it to the machine file? Afterwards, check your offsets.`, "WRITE", () => {
      this.refuse();
      storeBacklash(store.board.files, cnc.machine, axis, mm);
      this.tried = false;
      panel.say(change);
    });
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const restart = (): void => {
      this.refuse();
      panel.confirm(
        "Restart the controller? The spindle stops, and the machine must be homed again.",
        "RESTART",
        () => {
          panel.links.service.serve({ do: "restart" });
          panel.controller.memory.saveCountersSoon();
        },
      );
    };
    return [false, false, false, false, this.waiting && { label: "RESTART", press: restart }];
  }

  private refuse(): void {
    refuseLocked(this.panel, "settings");
    this.panel.links.service.refuseAtWork();
    this.panel.store.refuseInMotion();
  }
}
