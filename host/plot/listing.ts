// A program's lines as text that is fit to show.
import { readLines } from "../../firmware/program/lines.ts";
import { TOP } from "../../firmware/program/reader.ts";
import type { Programs } from "../../firmware/program/source.ts";
import { harmless } from "../cli/diagnostic.ts";

const LONGEST_LINE = 240;

/** Empty for a program that cannot be opened. */
export function linesOf(programs: Programs, name: string, mostLines = Infinity): string[] {
  const source = programs.open(name);
  if (!source) return [];
  const lines: string[] = [];
  for (const { text, cut } of readLines(source, TOP, LONGEST_LINE))
    if (lines.push(harmless(text) + (cut ? "…" : "")) >= mostLines) break;
  source.close();
  return lines;
}
