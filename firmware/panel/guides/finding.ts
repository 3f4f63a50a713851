// The choices for finding a work zero: which offset, how, with what, and from which side.
import { Refusal } from "../../control/alarm.ts";
import { hasProbe } from "../../control/setting-up.ts";
import { AXIS_NAMES, MM_PER_INCH } from "../../machine/machine.ts";
import { countRows, layoutOf, placeOfName, placeOfRow, rowAt } from "../../machining/layout.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { choiceField, type Field } from "../widgets/fields.ts";
import { ROUND, type Feature, type Stroke } from "./features.ts";
import { GuideForm, sizeField } from "./guide.ts";
import { TouchSteps } from "./touches.ts";

const Z = 2;
/** As the operator faces the machine. The way to each face is that of the same place in ROUND. */
const FACES = ["left, X-", "right, X+", "front, Y-", "back, Y+"];
const CORNERS = ["front left", "front right", "back left", "back right"];
const MIDPOINTS = ["part, in X", "part, in Y", "slot, in X", "slot, in Y"];

export const FEATURES: Readonly<Record<Feature, readonly [title: string, purpose: string]>> = {
  surface: ["Touch off Z", "Makes the face that the tool touches Z0."],
  edge: ["Edge", "Makes one edge of the work X0 or Y0."],
  corner: ["Corner", "Makes a corner X0 Y0. The work must lie square to the axes."],
  midpoint: ["Midpoint", "Makes the middle of a part or a slot X0 or Y0."],
  bore: ["Bore centre", "Makes the centre of a round hole X0 Y0."],
  boss: ["Boss centre", "Makes the centre of a round boss X0 Y0."],
};

export class FindingForm extends GuideForm {
  readonly title: string;
  protected readonly purpose: string;
  /** A place in the work table. */
  private work: number;
  private side = 0;
  private probing = false;

  constructor(
    panel: Panel,
    private readonly feature: Feature,
  ) {
    super(panel);
    [this.title, this.purpose] = FEATURES[feature];
    this.work = Math.max(0, placeOfRow(layoutOf(panel.cnc).works, panel.cnc.modes.work));
    this.probing = this.mayProbe && panel.store.preferences.probing === true;
  }

  private get mayProbe(): boolean {
    return hasProbe(this.panel.controller.rig) && !this.panel.cnc.dialect.turning;
  }

  /** A probe on the face itself needs no gauge, but a touch plate is one. Each way keeps its own sizes. */
  private get sizes(): { diameterMm: number; gaugeMm: number; reachMm: number } {
    const { units, store } = this.panel;
    const { finder, stylus, gauge, paper, plate, reach } = store.preferences;
    const upright = this.feature === "surface";
    return {
      diameterMm: upright ? 0 : ((this.probing ? stylus : finder) ?? NaN),
      gaugeMm: (upright ? (this.probing ? plate : gauge) : this.probing ? 0 : paper) ?? 0,
      reachMm: reach ?? (units === "inch" ? MM_PER_INCH : 25),
    };
  }

  protected fields(): Field[] {
    const { panel, feature, probing } = this;
    const { store } = panel;
    const { works } = layoutOf(panel.cnc);
    const { diameterMm, gaugeMm, reachMm } = this.sizes;
    const upright = feature === "surface";
    const size = (label: string, mm: number, key: string, hint: string): Field =>
      sizeField(panel, label, mm, hint, (typed) => store.prefer({ [key]: typed }));
    const side = (label: string, names: readonly string[], hint: string): Field =>
      choiceField(label, names, this.side, hint, (at) => (this.side = at));
    const fields: Field[] = [
      {
        label: "Work offset",
        value: rowAt(works, this.work).name,
        hint: "Where the zero is stored.",
        turn: (by) => (this.work = (this.work + by + countRows(works)) % countRows(works)),
        type: (text) => {
          const place = placeOfName(works, text);
          if (place < 0) throw new Refusal(`There is no offset ${text}. Press BACK, then choose with ← and →.`);
          this.work = place;
        },
      },
    ];
    if (this.mayProbe)
      fields.push(
        choiceField("Touch", ["by hand", "by probe"], Number(probing), "A probe moves after START.", (at) =>
          store.prefer({ probing: (this.probing = at === 1) }),
        ),
      );
    if (feature === "edge") fields.push(side("Edge", FACES, "As you face the machine."));
    if (feature === "corner") fields.push(side("Corner", CORNERS, "As you face the machine."));
    if (feature === "midpoint") fields.push(side("Middle of a", MIDPOINTS, "A slot is touched from inside."));
    if (!upright) {
      const field = probing
        ? size("Stylus diameter", diameterMm, "stylus", "That of the probe's ball.")
        : size("Finder diameter", diameterMm, "finder", "The edge finder's, or the cutter's; 0 for an indicator.");
      fields.push(Number.isNaN(diameterMm) ? { ...field, value: "?" } : field);
    }
    if (upright && probing) fields.push(size("Plate thickness", gaugeMm, "plate", "0 for a probe on the face itself."));
    else if (!probing)
      fields.push(
        size("Gauge or paper", gaugeMm, upright ? "gauge" : "paper", "What lies between the tool and the work."),
      );
    if (probing) fields.push(size("Search distance", reachMm, "reach", "How far the probe may go for a touch."));
    return fields;
  }

  private get strokes(): readonly Stroke[] {
    const { feature, side } = this;
    if (feature === "surface") return [{ axis: Z, sign: -1 }];
    if (feature === "edge") return [ROUND[side]];
    if (feature === "corner") return [ROUND[side % 2], ROUND[2 + (side >> 1)]];
    return feature === "midpoint" ? ROUND.slice(2 * (side % 2), 2 * (side % 2) + 2) : ROUND;
  }

  protected steps(): Screen {
    const { panel, feature, probing, strokes, title } = this;
    const { diameterMm, gaugeMm, reachMm } = this.sizes;
    const absent = strokes.find(({ axis }) => !panel.cnc.machine.axes[axis]);
    if (absent) throw new Refusal(`This machine has no ${AXIS_NAMES[absent.axis]} axis. Choose another side.`);
    if (Number.isNaN(diameterMm)) throw new Refusal(`Enter the ${probing ? "stylus's" : "finder's"} diameter first.`);
    return new TouchSteps(panel, title, {
      feature,
      strokes,
      inside: feature === "bore" || (feature === "midpoint" && this.side >= 2),
      work: rowAt(layoutOf(panel.cnc).works, this.work).row,
      standOffMm: diameterMm / 2 + gaugeMm,
      gauged: gaugeMm > 0,
      reachMm: probing ? reachMm : undefined,
    });
  }
}
