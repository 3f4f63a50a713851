// What an operator would have entered before a run. Lengths are in `units`; whatever is left out is zero or off.
import type { Units } from "./machine.ts";

export type Point = Readonly<Partial<Record<"X" | "Y" | "Z" | "A" | "B" | "C", number>>>;

export interface ToolSetup {
  readonly length?: number;
  readonly diameter?: number;
  /** Lathe tools: geometry, nose radius and tip direction. */
  readonly x?: number;
  readonly z?: number;
  readonly radius?: number;
  readonly tip?: number;
}

export interface Setup {
  readonly units?: Units;
  readonly start?: Point;
  readonly tools?: Readonly<Record<string, ToolSetup>>;
  /** 1 is G54. */
  readonly work?: Readonly<Record<string, Point>>;
  readonly settings?: Readonly<Record<string, number | string>>;
  readonly blockDelete?: boolean;
  /** Answers to prompts, in order. */
  readonly inputs?: readonly number[];
  /** Texts of other stored programs. */
  readonly programs?: readonly string[];
}
