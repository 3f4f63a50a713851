// Grbl's numbers for errors and alarms. The full message always goes ahead of the number, as [MSG:…].
import { Refusal, type Alarm } from "../../control/alarm.ts";

export const ERROR = {
  letter: 1,
  statement: 3,
  homingDisabled: 5,
  notIdle: 8,
  locked: 9,
  tooLong: 11,
  travel: 15,
  jog: 16,
  unsupported: 20,
  feed: 22,
} as const;

export const ALARM = { hardLimit: 1, softLimit: 2, abort: 3, probeStart: 4, probeMiss: 5, homingReset: 6, homing: 9 };

export class GrblError extends Refusal {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** The interpreter words its errors for people. A sender only needs a near number, and 20 serves for the rest. */
const ERROR_WORDS: readonly (readonly [RegExp, number])[] = [
  [/where a number should be|second point/, 2],
  [/should be\./, 1],
  [/cannot be negative/, 4],
  [/would both use/, 24],
  [/separate blocks/, 21],
  [/no feed rate|needs an F/, 22],
  [/a second \w word/, 25],
  [/Give an axis word/, 26],
  [/Number blocks from/, 27],
  [/G53 cannot/, 30],
  [/after G80/, 31],
  [/off its circle|full circle|has no length/, 33],
  [/too small for an arc/, 34],
  [/Add its centre/, 35],
  [/nothing in this block uses/, 36],
  [/is missing|needs [A-Z]\b/, 28],
];

export function errorCodeOf(message: string): number {
  return ERROR_WORDS.find(([words]) => words.test(message))?.[1] ?? ERROR.unsupported;
}

/** The errors of a program that Grbl treats as alarms. */
export function programAlarmOf(message: string): number | undefined {
  if (message.includes("soft limit")) return ALARM.softLimit;
  return message.includes("without tripping") ? ALARM.probeMiss : undefined;
}

export function alarmCodeOf({ code, message }: Alarm): number {
  if (code === "limit") return ALARM.hardLimit;
  if (code === "homing") return ALARM.homing;
  if (code === "probe") return ALARM.probeStart;
  return (code === "program" && programAlarmOf(message)) || ALARM.abort;
}
