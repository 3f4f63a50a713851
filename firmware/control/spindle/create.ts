// Builds the spindle that the machine file describes.
import type { Hardware } from "../../board/board.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Drive } from "./drive.ts";
import { ModbusDrive } from "./modbus.ts";
import { PinDrive } from "./pins.ts";
import { huanyang, registers } from "./protocols.ts";
import { RtuLine } from "./rtu.ts";
import { Spindle } from "./spindle.ts";
import { Tachometer } from "./tachometer.ts";

type SpindleHardware = Pick<Hardware, "output" | "spindleDuty" | "encoder" | "modbus">;

/** For the virtual mill, which has no wiring. */
const DEFAULT_BAUD = 9600;

/** Throws an Error when the hardware lacks a part that the machine file counts on. */
export function createSpindle(machine: Machine, hardware: SpindleHardware): Spindle {
  const counts = machine.spindle.encoderCounts;
  const tachometer = counts && hardware.encoder ? new Tachometer(hardware.encoder, counts) : undefined;
  if (counts && !tachometer) throw new Error("spindle.encoderCounts needs an encoder. Give wiring.encoder.");
  return new Spindle(createDrive(machine, hardware), machine.spindle, tachometer);
}

function createDrive({ spindle, wiring }: Machine, hardware: SpindleHardware): Drive {
  if (spindle.kind === "pwm" || spindle.kind === "relay") return new PinDrive(hardware, spindle);
  if (!hardware.modbus) throw new Error(`A ${spindle.kind} spindle needs an RS-485 port. Give wiring.rs485.`);
  const protocol = spindle.kind === "huanyang" ? huanyang(spindle.rpmPerHz) : registers(spindle.registers!);
  const baud = wiring?.rs485?.baud ?? DEFAULT_BAUD;
  return new ModbusDrive(new RtuLine(hardware.modbus, spindle.address, baud, protocol.leastGapMs), protocol);
}
