// The spindle and coolant keys, for the screens that have them.
import { readNumber } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey } from "../screen.ts";

export const RPM_QUESTION = "RPM, - reverses";

/** One press stops it. Starting takes a speed and ENTER, so that a stray press never spins a tool. */
export function spindleKey(panel: Panel): SoftKey {
  const { controller } = panel;
  const { accessories } = controller.rig;
  const on = accessories.spindle.direction !== 0;
  const start = (text: string): void => {
    const rpm = readNumber(text);
    controller.command({ do: "spindle", direction: rpm < 0 ? "ccw" : rpm > 0 ? "cw" : "off", rpm: Math.abs(rpm) });
  };
  const last = Math.round(accessories.rpm) * (accessories.sign || 1);
  return {
    label: "SPINDLE",
    on,
    press: () =>
      on
        ? controller.command({ do: "spindle", direction: "off" })
        : panel.ask(RPM_QUESTION, start, last ? `${last}` : ""),
  };
}

export function coolantKey({ controller }: Panel, kind: "flood" | "mist"): SoftKey {
  const { flood, mist } = controller.rig.accessories;
  const on = kind === "flood" ? flood : mist;
  return {
    label: kind === "flood" ? "COOLANT" : "MIST",
    on,
    press: () => controller.command({ do: "coolant", flood, mist, [kind]: !on }),
  };
}
