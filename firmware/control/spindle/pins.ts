// A spindle on pins: an on/off output, a direction output and a speed signal.
import type { Hardware } from "../../board/board.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Direction, Drive } from "./drive.ts";

export class PinDrive implements Drive {
  readonly obeyed = true;
  readonly reports = false;
  fault: string | undefined;

  constructor(
    private readonly hardware: Pick<Hardware, "output" | "spindleDuty">,
    private readonly settings: Machine["spindle"],
  ) {}

  set(direction: Direction, rpm: number): void {
    const { hardware } = this;
    this.fault = undefined;
    // The direction output stays as it is through a stop: a relay must not change over while the motor coasts.
    if (direction && !hardware.output("spindleReverse", direction < 0) && direction < 0) {
      this.fault =
        "The spindle cannot run in reverse: the machine file gives it no direction output. Use M3, or fit one.";
      direction = 0;
    }
    hardware.spindleDuty(direction && dutyAt(this.settings, rpm));
    hardware.output("spindleOn", direction !== 0);
  }

  poll(): void {}
}

function dutyAt({ kind, speedMap: map }: Machine["spindle"], rpm: number): number {
  if (kind === "relay") return 1;
  const above = map.findIndex((point) => point.rpm >= rpm);
  if (above <= 0) return map[above ? map.length - 1 : 0].duty;
  const low = map[above - 1];
  const high = map[above];
  return low.duty + ((high.duty - low.duty) * (rpm - low.rpm)) / (high.rpm - low.rpm);
}
