// The JOG page: moving by hand, zeroing an axis, the spindle and coolant, and jogging away from a held job.
import type { Key } from "../../board/pendant.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, DIM, TINY } from "../draw/theme.ts";
import { showLength, unitName } from "../format.ts";
import { guideMenu } from "../guides/menu.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { touchDoubt } from "../tables/entry.ts";
import { workEntry } from "../tables/work-entry.ts";
import { paintJogStrip } from "../widgets/jog-strip.ts";
import { paintReadout, readings } from "../widgets/readout.ts";
import { goMenu, homeMenu } from "./home.ts";
import { coolantKey, spindleKey } from "./manual.ts";
import { workName } from "./modes.ts";

export class JogScreen implements Screen {
  readonly jogs = true;
  readonly types = true;
  readonly hint = "X Y Z: axis   ← →: step   JOG-/+ or wheel: move    ENTER: guides for touching off and finding edges";

  constructor(private readonly panel: Panel) {}

  get title(): string {
    return `Jog · ${workName(this.panel)} · ${unitName(this.panel.units)}`;
  }

  paint(page: Page): void {
    const { panel } = this;
    const { controller, jogging, units, cnc } = panel;
    const { limits, accessories } = controller.rig;
    const y = paintReadout(page, panel, 0, jogging.axis);
    paintJogStrip(page, panel, y + 4);
    const rpm = Math.round(accessories.spindle.rpm);
    const click = jogging.clickMm === jogging.stepMm ? "" : `   WHEEL ${showLength(jogging.clickMm, units)}`;
    page.text(
      4,
      y + 24,
      312,
      `TOOL ${cnc.tool}   SPINDLE ${rpm ? `${Math.abs(rpm)} ${rpm > 0 ? "CW" : "CCW"}` : "OFF"}${click}`,
      DIM | TINY,
    );
    const pressed = [...AXIS_NAMES].filter((_, axis) => cnc.machine.axes[axis] && limits.pressed(axis));
    let note = "";
    if (pressed.length > 0) note = `${pressed.join(" ")} is on a limit switch. Jog away from it.`;
    else if (limits.untrusted) note = `${limits.namesOf(limits.untrusted)}: not homed, so no soft limit applies.`;
    else if (controller.inJob) note = "START takes the tool back to the cut, and goes on.";
    page.text(4, y + 40, 312, note, CAUTION | TINY);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const { inJob } = panel.controller;
    const name = AXIS_NAMES[panel.jogging.axis];
    return [
      !inJob && { label: "HOME", press: () => panel.open(homeMenu(panel)) },
      { label: `SET ${name}`, press: () => this.setAxis() },
      !inJob && { label: "GO TO", press: () => panel.open(goMenu(panel)) },
      spindleKey(panel),
      coolantKey(panel, "flood"),
      coolantKey(panel, "mist"),
    ];
  }

  key(key: Key): boolean {
    const guides = key === "ENTER" && !this.panel.input.text;
    if (guides) this.panel.open(guideMenu(this.panel));
    return guides;
  }

  private setAxis(): void {
    const { panel } = this;
    const { axis } = panel.jogging;
    const name = AXIS_NAMES[axis];
    refuseLocked(panel, "offsets");
    panel.ask(
      `${name} here is`,
      (text) => {
        const entry = workEntry(panel, panel.cnc.modes.work, workName(panel), axis);
        const { command, value, remark } = entry.touch.plan(entry.read(text));
        const set = (): void => {
          const before = entry.show(readings(panel)[0][axis]);
          refuseLocked(panel, "offsets");
          panel.controller.command(command);
          panel.say(`${entry.label} is set${remark}. This place read ${before} before.`);
        };
        const doubt = touchDoubt(panel, entry, value);
        if (doubt) panel.confirm(`${doubt} Set ${entry.label} here?`, "CHANGE", set);
        else set();
      },
      "0",
    );
  }
}
