// The dialects that are built, by name.
import type { Dialect } from "../machining/dialect.ts";
import { grbl } from "./grbl/grbl.ts";

export const DIALECTS: readonly Dialect[] = [grbl];

export function findDialect(name: string): Dialect | undefined {
  return DIALECTS.find((dialect) => dialect.name === name);
}
