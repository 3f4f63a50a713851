// The dialects that are built, by name.
import type { Dialect } from "../machining/dialect.ts";
import { fadal1, fadal2 } from "./fadal/fadal.ts";
import { grbl } from "./grbl/grbl.ts";
import { haas } from "./haas/haas.ts";
import { haasLathe } from "./haas-lathe/haas-lathe.ts";
import { mx4 } from "./mx4/mx4.ts";
import { techno } from "./techno/techno.ts";

export const DIALECTS: readonly Dialect[] = [grbl, fadal1, fadal2, haas, haasLathe, techno, mx4];

export function findDialect(name: string): Dialect | undefined {
  return DIALECTS.find((dialect) => dialect.name === name);
}
