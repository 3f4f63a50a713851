// The Board on an ESP32 or an ESP32-S3.
import type { ChipName } from "../../machine/chips.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Board, Hardware, PulseEngine } from "../board.ts";
import { openCard } from "./card.ts";
import { openDisplay } from "./display.ts";
import { DirectoryFiles } from "./files.ts";
import { openInputs } from "./inputs.ts";
import { openKeypad } from "./keypad.ts";
import { Outputs } from "./outputs.ts";
import { claiming, openBus } from "./pins.ts";
import type { Sdk } from "./sdk.ts";
import { openConsole, openPorts } from "./serial.ts";
import { superviseDrivers } from "./tmc2209-watch.ts";

export default function esp32Board(sdk: Sdk): Board & { readonly chip: ChipName } {
  const { port, Timer } = sdk;
  const pulses: PulseEngine = { ...sdk.pulse, onWake: undefined };
  let outputs: Outputs | undefined;

  // First, because it moves script off the tick's core, and a driver's interrupt stays on the core that opens it.
  port.begin((halted) => {
    if (halted) outputs?.halted();
    pulses.onWake?.();
  });

  function open(machine: Machine): Hardware {
    const { wiring, stepping } = machine;
    if (outputs) throw new Error("The board's pins are already in use. Restart it to change them.");
    if (!wiring) throw new Error("The machine file gives no pins. Name a board in it, or add its wiring.");
    if (wiring.chip !== port.chip())
      throw new Error(`The machine file is for an ${wiring.chip}, and this is an ${port.chip()}. Send the right one.`);

    const { i2s } = wiring;
    const chain = i2s ? [i2s.bck, i2s.ws, i2s.data].map((pin) => pin.number) : [];
    const switched = (outputs = new Outputs(sdk, wiring));
    // Keys with no display would work the machine blind.
    const keypad = openKeypad(sdk, wiring.display && wiring.keypad);
    const inputs = openInputs(sdk, wiring);
    claiming("the step outputs", () => port.start(stepping.tickUs, stepping.pulseUs, ...chain));
    switched.openPwm();
    sdk.keys.start(stepping.tickUs);
    const { serial, modbus, drivers } = openPorts(sdk, wiring, machine.serial);
    openBus(sdk, wiring);
    const card = openCard(sdk, wiring);
    // Until it has been mounted, a card ignores its chip select and would take the display's traffic for its own.
    if (wiring.display) card?.();
    const pendant = wiring.display && { display: openDisplay(sdk, wiring.display), keypad };
    if (drivers) superviseDrivers(sdk, machine, wiring, drivers);
    return {
      ...inputs,
      pulses,
      output: (name, on) => switched.set(name, on),
      isOn: (name) => switched.isOn(name),
      spindleDuty: (duty) => switched.setDuty(duty),
      serial,
      modbus,
      pendant,
      get card() {
        return card?.();
      },
    };
  }

  return {
    chip: port.chip(),
    scanWords: sdk.scanWords,
    growChord: sdk.growChord,
    files: new DirectoryFiles(sdk.flash, "the board's flash", port.feedWatchdog),
    console: openConsole(sdk),
    nowMs: port.nowMs,
    every: (intervalMs, task) => void Timer.repeat(task, Math.max(1, intervalMs)),
    soon: (task) => void Timer.set(task),
    open,
    restart: port.restart,
    shutDown: port.stop,
  };
}
