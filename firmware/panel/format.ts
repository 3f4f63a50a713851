// Numbers and text as the operator reads and types them.
import { Refusal } from "../control/alarm.ts";
import { fixed } from "../link/ascii.ts";
import { MM_PER_INCH, type Units } from "../machine/machine.ts";

/** Millimetres in the operator's units. Axes from 3 up are in degrees. */
export function showLength(mm: number, units: Units, axis = 0): string {
  return units === "inch" && axis < 3 ? fixed(mm / MM_PER_INCH, 4) : fixed(mm, 3);
}

export function showFeed(mmPerMinute: number, units: Units): string {
  return units === "inch" ? fixed(mmPerMinute / MM_PER_INCH, 1) : String(Math.round(mmPerMinute));
}

export function unitName(units: Units): string {
  return units === "inch" ? "in" : "mm";
}

/** 1:05, or 2:01:05. */
export function showTime(seconds: number): string {
  const whole = Math.floor(seconds);
  const minutes = Math.floor(whole / 60);
  const two = (count: number): string => (count < 10 ? `0${count}` : `${count}`);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes % 60)}`}:${two(whole % 60)}`;
}

export function isNumber(text: string): boolean {
  return /^\s*[+-]?(\d{1,9}(\.\d*)?|\.\d+)\s*$/.test(text);
}

/** A typed number is in whole units, with or without a point. Throws a Refusal. */
export function readNumber(text: string): number {
  if (isNumber(text)) return Number(text);
  throw new Refusal(text.trim() === "" ? "Type a number first." : `${text} is not a number. Type one such as -1.25.`);
}

/** Returns millimetres, or degrees for axes from 3 up. */
export function readLength(text: string, units: Units, axis = 0): number {
  return readNumber(text) * (units === "inch" && axis < 3 ? MM_PER_INCH : 1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Breaks at blanks where it can, and at each line feed. If `mostLines` are too few, the last is left too long. */
export function wrap(text: string, columns: number, mostLines = Infinity): string[] {
  const lines: string[] = [];
  while (lines.length < mostLines - 1) {
    let end = text.indexOf("\n");
    if (end < 0 && text.length <= columns) break;
    if (end < 0 || end > columns) end = text.lastIndexOf(" ", columns) || -1;
    lines.push(text.slice(0, end < 0 ? columns : end));
    text = text.slice(end < 0 ? columns : end + 1);
  }
  lines.push(text.replaceAll("\n", " "));
  return lines;
}
