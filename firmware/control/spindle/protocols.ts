// What is said to each kind of Modbus drive.
import type { DriveRegisters } from "../../machine/machine.ts";
import type { Direction } from "./drive.ts";
import type { Request } from "./rtu.ts";

export interface Protocol {
  control(direction: Direction): Request;
  speed(rpm: number): Request;
  /** Asked over and over, to learn the speed and that the drive is there. Its reply differs in length from it. */
  readonly read: Request;
  /** What one unit of the reply to `read` stands for; undefined when the reply is not the actual speed. */
  readonly rpmPerUnitRead: number | undefined;
  readonly leastGapMs: number;
}

/** The body is a function, a count of bytes and those bytes; frequencies are in hundredths of a hertz. */
export function huanyang(rpmPerHz: number): Protocol {
  const CONTROL = 3;
  const STATUS = 4;
  const FREQUENCY = 5;
  const OUTPUT_FREQUENCY = 1;
  return {
    control: (direction) => ({
      body: [CONTROL, 1, direction > 0 ? 0x01 : direction < 0 ? 0x11 : 0x08],
      replyStart: [CONTROL, 1],
      replyLength: 3,
    }),
    speed: (rpm) => copied([FREQUENCY, 2, ...word((100 * rpm) / rpmPerHz)]),
    // Drives also take this padded to three bytes, but the echo of that would read as 0 Hz.
    read: { body: [STATUS, 1, OUTPUT_FREQUENCY], replyStart: [STATUS, 3, OUTPUT_FREQUENCY], replyLength: 5 },
    rpmPerUnitRead: rpmPerHz / 100,
    // A margin, since these drives keep to little else in the standard.
    leastGapMs: 50,
  };
}

export function registers(map: DriveRegisters): Protocol {
  const READ_HOLDING = 3;
  const WRITE_SINGLE = 6;
  const write = (register: number, value: number): Request => copied([WRITE_SINGLE, ...word(register), ...word(value)]);
  return {
    control: (direction) => write(map.control, direction > 0 ? map.forward : direction < 0 ? map.reverse : map.stop),
    speed: (rpm) => write(map.speed, rpm * map.speedScale),
    read: {
      body: [READ_HOLDING, ...word(map.actual ?? map.speed), ...word(1)],
      replyStart: [READ_HOLDING, 2],
      replyLength: 4,
    },
    rpmPerUnitRead: map.actual === undefined ? undefined : 1 / map.actualScale,
    leastGapMs: 0,
  };
}

/** A request whose reply is a copy of it. */
function copied(body: number[]): Request {
  return { body, replyStart: body, replyLength: body.length };
}

function word(value: number): number[] {
  const whole = Math.min(0xffff, Math.round(value));
  return [whole >> 8, whole & 0xff];
}
