// Homing, and the places that the machine can be sent to. Each says what will move, and waits for START.
import { Refusal } from "../../control/alarm.ts";
import { refuseUntrusted } from "../../control/interlocks.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Point } from "../../machine/setup.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen, type MenuItem } from "../widgets/menu.ts";
import { fittedAxes } from "../widgets/readout.ts";

function pointOf(axes: readonly number[], at: ArrayLike<number>): Point {
  return Object.fromEntries(axes.map((axis) => [AXIS_NAMES[axis], at[axis]]));
}

export function homeMenu(panel: Panel): Screen {
  const { controller, cnc } = panel;
  const switched = fittedAxes(panel).filter((axis) => cnc.machine.axes[axis]!.homing);
  const home = (label: string, what: string, axes?: string): MenuItem => ({
    label,
    hint: "Finds the home switches, which fixes machine zero.",
    choose: () =>
      panel.offer("Home", `${what} See that the tool is clear of the work and the clamps.`, () => {
        controller.command({ do: "home", axes });
        panel.close();
      }),
  });
  const items = [
    switched.length > 0
      ? home("Home all axes", "Each axis will go to its switch in turn.")
      : home("Home all axes", "This machine has no home switches, so each axis will be taken to be where it reads."),
    ...switched.map((axis) =>
      home(`Home ${AXIS_NAMES[axis]}`, `${AXIS_NAMES[axis]} will go to its switch.`, AXIS_NAMES[axis]),
    ),
    {
      label: "Trust the position as it is",
      hint: "In place of homing, if you know that nothing slipped.",
      choose: () =>
        panel.confirm(
          "Take the position as it reads? If it is wrong, so are every offset and soft limit.",
          "TRUST",
          () => {
            controller.command({ do: "trust" });
            panel.close();
          },
        ),
    },
  ];
  return new MenuScreen("Home", () => items);
}

/** A warning, on a machine that cannot take the tool out of the work by itself. Otherwise empty. */
export function cannotClear({ cnc: { dialect, machine } }: Panel): string {
  const out = dialect.turning ? 0 : 2;
  return machine.axes[out]?.max === Infinity
    ? `Jog the tool clear first: ${AXIS_NAMES[out]} has no soft limit to go to.`
    : "";
}

export function goMenu(panel: Panel): Screen {
  const { controller, cnc, store } = panel;
  const { rig } = controller;
  const fitted = fittedAxes(panel);
  const out = cnc.dialect.turning ? 0 : 2;
  const across = fitted.filter((axis) => axis !== out);
  const leave = cnc.dialect.turning ? "The tool will withdraw to the end of X" : "Z will rise to its top";
  const way = (place: string): string =>
    cannotClear(panel)
      ? `${cannotClear(panel)} The machine will rapid to ${place}.`
      : `${leave}, then the machine will rapid to ${place}.`;
  const go = (place: string, position: Point): void =>
    panel.offer("Go to", way(place), () => {
      controller.command({ do: "goTo", position });
      panel.close();
    });
  const keepPark = (): void => {
    store.prefer({ park: pointOf(fitted, rig.axes.position()) });
    panel.say("This is now the park position.");
  };
  const items: MenuItem[] = [
    {
      label: "Work zero, staying clear",
      hint: `${AXIS_NAMES[out]} stays at its far end.`,
      choose: () => go("work zero", pointOf(across, controller.job.origin)),
    },
    {
      label: "Machine zero, staying clear",
      hint: `${AXIS_NAMES[out]} stays at its far end.`,
      choose: () => go("machine zero", pointOf(across, new Float64Array(AXIS_NAMES.length))),
    },
    {
      label: "Park",
      hint: "Your own place, for loading or for switching off.",
      choose() {
        const { park } = store.preferences;
        if (!park) throw new Refusal("No park position is set. Jog there, then choose 4.");
        go("the park position", park);
      },
    },
    {
      label: "Make this the park position",
      choose() {
        refuseUntrusted(rig);
        if (store.preferences.park) panel.confirm("Replace the park position with this one?", "REPLACE", keepPark);
        else keepPark();
      },
    },
  ];
  return new MenuScreen("Go to", () => items);
}
