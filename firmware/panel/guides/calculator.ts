// The speeds-and-feeds calculator. Any figure can be typed, and the others follow.
import { Refusal } from "../../control/alarm.ts";
import { whole } from "../../control/values.ts";
import { fixed } from "../../link/ascii.ts";
import { MM_PER_INCH, type Units } from "../../machine/machine.ts";
import { mmPer } from "../../machining/tables.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, DIM, TINY, TINY_COLUMNS } from "../draw/theme.ts";
import { readNumber, showLength, unitName, wrap } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { SoftKeys } from "../screen.ts";
import { choiceField, FormScreen, type Field } from "../widgets/fields.ts";
import { MATERIALS, speedsFor, surfaceSpeedAt, type Speeds } from "./cutting.ts";

const METRES_PER_FOOT = 0.3048;
const TURNING_MM_PER_TURN = 0.08;
/** A larger cutter asks more of a light machine, and not less. */
const HEAVIEST_CHIP_DIAMETER_MM = 12;
const CAVEAT = "The material's figures are cautious starting values. Go by the tool's maker, and by the cut.";

export class CalculatorScreen extends FormScreen {
  readonly title = "Speeds and feeds";
  private units: Units;
  private tapping = false;
  private material = 0;
  private carbide = 1;
  private diameterMm: number;
  private flutes: number;
  private pitchMm: number;
  /** What the operator has typed in place of the material's. */
  private ownSpeed: number | undefined;
  private ownChipMm: number | undefined;
  private remark: string[] = [];
  private limited = false;

  constructor(panel: Panel) {
    super(panel);
    const inch = (this.units = panel.units) === "inch";
    this.diameterMm = (inch ? 6.35 : 6) * (this.turning ? 4 : 1);
    this.flutes = this.turning ? 1 : 2;
    this.pitchMm = inch ? MM_PER_INCH / 20 : 1;
  }

  private get turning(): boolean {
    return this.panel.cnc.dialect.turning === true;
  }

  private get metresPerMinute(): number {
    return this.ownSpeed ?? MATERIALS[this.material].speeds[this.tapping ? 2 : this.carbide];
  }

  private get chipMm(): number {
    const milling = MATERIALS[this.material].chipShare * Math.min(this.diameterMm, HEAVIEST_CHIP_DIAMETER_MM);
    return this.ownChipMm ?? (this.turning ? TURNING_MM_PER_TURN : milling);
  }

  private get speeds(): Speeds {
    const { diameterMm, metresPerMinute, tapping: geared } = this;
    const mmPerTurn = geared ? this.pitchMm : this.flutes * this.chipMm;
    const axes = geared ? [2] : this.turning ? [0, 2] : [0, 1];
    return speedsFor({ diameterMm, metresPerMinute, mmPerTurn, geared }, this.panel.cnc.machine, axes);
  }

  protected fields(): Field[] {
    const { units, tapping, turning, speeds } = this;
    const inch = units === "inch";
    const unitMm = mmPer(units);
    const unit = unitName(units);
    const speedUnit = inch ? METRES_PER_FOOT : 1;
    const figure = (label: string, value: string, hint: string, set: (typed: number) => void): Field => ({
      label,
      value,
      hint,
      type(text) {
        const typed = readNumber(text);
        if (typed < 1e-5) throw new Refusal("Type a number above zero.");
        set(typed);
      },
    });
    const afresh = (): undefined => (this.ownSpeed = this.ownChipMm = undefined);
    const material = choiceField(
      "Material",
      MATERIALS.map(({ name }) => name),
      this.material,
      "Brings its starting values.",
      (at) => {
        this.material = at;
        afresh();
      },
    );
    const what = tapping ? "Tap" : turning ? "Work" : "Cutter";
    const diameter = figure(
      `${what} diameter, ${unit}`,
      showLength(this.diameterMm, units),
      "Where it cuts.",
      (typed) => {
        this.diameterMm = typed * unitMm;
      },
    );
    const surface = figure(
      `Surface speed, ${inch ? "ft" : "m"}/min`,
      fixed(this.metresPerMinute / speedUnit, 1),
      "Gives the rpm.",
      (typed) => {
        this.ownSpeed = typed * speedUnit;
      },
    );
    const rpm = figure("Spindle, rpm", `${speeds.rpm}`, "Gives the surface speed.", (typed) => {
      this.ownSpeed = surfaceSpeedAt(typed, this.diameterMm);
    });
    const feed = figure(
      `Feed, ${unit}/min`,
      fixed(speeds.mmPerMinute / unitMm, (inch ? 1 : 0) + (tapping ? 2 : 0)),
      tapping ? "Gives the rpm." : "Gives the chip load.",
      (typed) => {
        if (tapping) this.ownSpeed = surfaceSpeedAt((typed * unitMm) / this.pitchMm, this.diameterMm);
        else this.ownChipMm = (typed * unitMm) / (speeds.rpm * this.flutes);
      },
    );
    this.explain(speeds, speedUnit);
    if (tapping) {
      const pitch = inch
        ? figure(
            "Threads an inch",
            `${Number((MM_PER_INCH / this.pitchMm).toFixed(3))}`,
            "Such as 20.",
            (typed) => (this.pitchMm = MM_PER_INCH / typed),
          )
        : figure("Pitch, mm", fixed(this.pitchMm, 3), "Such as 1.25.", (typed) => (this.pitchMm = typed));
      return [material, diameter, pitch, surface, rpm, feed];
    }
    const cutter = choiceField("Tool", ["HSS", "carbide"], this.carbide, "Brings its starting speed.", (at) => {
      this.carbide = at;
      this.ownSpeed = undefined;
    });
    const flutes = figure(
      "Flutes",
      `${this.flutes}`,
      "Cutting edges.",
      (typed) => (this.flutes = whole(typed, 1, 99, "The flutes")),
    );
    const chip = figure(
      `${turning ? "Feed a turn" : "Chip load"}, ${unit}`,
      showLength(this.chipMm, units),
      "Gives the feed.",
      (typed) => {
        this.ownChipMm = typed * unitMm;
      },
    );
    return [material, cutter, diameter, ...(turning ? [] : [flutes]), surface, chip, rpm, feed];
  }

  private explain({ rpm, mmPerMinute, limits }: Speeds, speedUnit: number): void {
    const { units } = this;
    const speed = `${fixed(surfaceSpeedAt(rpm, this.diameterMm) / speedUnit, 1)} ${units === "inch" ? "ft" : "m"}/min`;
    const chip = this.tapping ? "" : ` and a chip of ${showLength(mmPerMinute / (rpm * this.flutes), units)}`;
    this.limited = limits.length > 0;
    const limited = `Held to the machine's ${limits.join(" and ")}, which gives ${speed}${chip}.`;
    this.remark = wrap(this.limited ? limited : CAVEAT, TINY_COLUMNS - 1);
  }

  protected paintBelow(page: Page, row: number): void {
    const style = (this.limited ? CAUTION : DIM) | TINY;
    this.remark.forEach((line, index) => page.text(10, 16 * row + 8 + 12 * index, 306, line, style));
  }

  softKeys(): SoftKeys {
    const key = (label: string, on: boolean, set: () => void): SoftKeys[number] => ({
      label,
      on,
      press: (): void => {
        set();
        this.panel.input.clear();
        this.refill();
      },
    });
    const use = (tapping: boolean) => (): void => void Object.assign(this, { tapping, ownSpeed: undefined });
    return [
      key(this.turning ? "TURN" : "MILL", !this.tapping, use(false)),
      key("TAP", this.tapping, use(true)),
      false,
      key("INCH", this.units === "inch", () => (this.units = "inch")),
      key("MM", this.units === "mm", () => (this.units = "mm")),
    ];
  }
}
