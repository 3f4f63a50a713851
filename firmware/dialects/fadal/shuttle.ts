// M10 to M16: an axis repeats its last move, back and forth, while the program moves the others.
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Task } from "../../machining/codes.ts";
import { feedAt } from "../../machining/moves.ts";
import { Shuttle } from "../../machining/shuttle.ts";
import { ProgramError } from "../../program/error.ts";
import { afterMove, type Fadal, type Row, row, type Rows } from "./modes.ts";
import { differ } from "./position.ts";

function shuttleCode(axis: number): Row {
  const name = AXIS_NAMES[axis];
  return afterMove(
    row(
      "equipment",
      "",
      `${name} repeats the last move back and forth, while the other axes go on`,
      function* (cnc): Task {
        const { modes, position, lastStart } = cnc;
        const feed = axis < 3 ? modes.feed : modes.rotaryFeed || modes.feed / cnc.unitMm;
        cnc.refuseUnderCompensation("starting a back-and-forth move");
        if (modes.shuttle || modes.wrap)
          throw new ProgramError(
            "another axis is going back and forth, or is wrapped. End that with M10 or G17 first.",
          );
        if (
          modes.motion !== 1 ||
          modes.feedMode !== "perMinute" ||
          feed === 0 ||
          !differ(lastStart, position, 1 << axis)
        )
          throw new ProgramError(
            `the last move was no G1 of ${name} under G94, so there is none to repeat. Put one first.`,
          );
        // The move itself must be on its way before the filter stands.
        yield;
        const shuttle = (modes.shuttle = new Shuttle(
          axis,
          lastStart[axis],
          position,
          feed,
          cnc.flow.frame.program.name,
        ));
        cnc.outbox.filter = (item) => shuttle.filter(item);
      },
    ),
  );
}

export function dropShuttle({ modes, outbox }: Fadal): void {
  if (modes.shuttle) modes.shuttle = outbox.filter = undefined;
}

/** The axis goes to the end of the move that it was repeating. */
export function* endShuttle(cnc: Fadal): Task {
  const { shuttle } = cnc.modes;
  if (!shuttle) return;
  cnc.refuseUnderCompensation("ending a back-and-forth move");
  yield;
  dropShuttle(cnc);
  feedAt(cnc, cnc.position.slice(), shuttle.feed);
}

export const shuttleCodes: Rows = {
  M10: { ...row("equipment", "", "End M11 to M16, at the end of the repeated move", endShuttle), mixes: true },
  ...Object.fromEntries(Array.from(AXIS_NAMES, (_, axis) => [`M${11 + axis}`, { ...shuttleCode(axis), mixes: true }])),
};
