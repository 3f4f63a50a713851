// An entry of the work or the tool table, and when a change to it asks first.
import type { Command } from "../../control/commands.ts";
import type { Panel } from "../panel.ts";
import { tooLarge } from "./large-change.ts";

/** One entry of a table. Its values are in millimetres or degrees, as the operator sees them: a lathe's X is a diameter. */
export interface Entry {
  readonly label: string;
  readonly value: number;
  /** It is a count, or in degrees, so no change is too large. */
  readonly unlimited?: boolean;
  show(value: number): string;
  read(text: string): number;
  set(value: number): Command;
  /** For an entry that can be touched off. */
  readonly touch?: {
    readonly question: string;
    readonly suggestion: string;
    /** Why to ask first, whatever the change. */
    readonly doubt?: string;
    /** The command that makes this place read so, the value that it would enter, and what else to say of it. */
    plan(reads: number): { command: Command; value: number; remark?: string };
  };
}

/** Why to ask first, for a value that was typed. */
export function changeDoubt(panel: Panel, entry: Entry, value: number): string | undefined {
  return entry.unlimited ? undefined : tooLarge(panel, value - entry.value);
}

/** The same for a touch. Nothing is lost in an empty entry, and a touch has no digits to slip. */
export function touchDoubt(panel: Panel, entry: Entry, value: number): string | undefined {
  return entry.touch?.doubt ?? (entry.value === 0 ? undefined : changeDoubt(panel, entry, value));
}
