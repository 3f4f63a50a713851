// The working heap: a macro program under compensation, while the pendant is paged through and both ports are asked.
import { KEYS, SHIFTED_KEYS, type Key } from "../firmware/board/pendant.ts";
import { VirtualMill, type MillOptions } from "../host/virtual/mill.ts";
import { Operator } from "../host/virtual/operator.ts";
import { HUNGRIEST } from "./programs.ts";

const PAGE_KEYS = ["JOG", "PROG", "OFFSET", "MDI", "HELP", "RUN"] as const;
/** More than the menu has. */
const MENU_ITEMS = 16;
const LEAST_SCREENS = 10;
const LISTED_PROGRAMS = 60;

export function workingHeapBytes(options: MillOptions = {}): number {
  const mill = new VirtualMill(HUNGRIEST.machine, { ...options, measureHeap: true });
  const operator = new Operator(mill);
  const titles = new Set<string>();
  const tap = (key: Key): void => {
    const unshifted = (KEYS as readonly Key[]).indexOf(key);
    const number = unshifted < 0 ? (SHIFTED_KEYS as readonly Key[]).indexOf(key) : unshifted;
    if (unshifted < 0) tap("SHIFT");
    mill.pendant.down(number);
    mill.pendant.up(number);
    mill.advance(40);
  };
  const visit = (...keys: Key[]): void => {
    for (const key of [...keys, "PGDN" as const]) tap(key);
    mill.serial.write(Buffer.from("Q500\r\n"));
    operator.status();
    mill.advance(400);
    titles.add(mill.pendant.lines()[0]);
  };

  mill.card.put("programs/part.nc", HUNGRIEST.program);
  for (let n = 1; n <= LISTED_PROGRAMS; n++) mill.card.put(`programs/O${1000 + n}`, `O${1000 + n} (PART ${n})\nM30\n`);
  mill.powerOn();
  operator.request({ do: "trust" });
  operator.request({ do: "run", program: "part.nc" });
  mill.advanceUntil(() => mill.mechanics.steps(1) !== 0, 60_000);
  for (const key of PAGE_KEYS) visit(key);
  for (let item = 0; item < MENU_ITEMS; item++) visit("MENU", ...Array<Key>(item).fill("DOWN"), "ENTER");

  const { state } = operator.status();
  const answered = mill.serial.read().includes("STATUS");
  if (state !== "running" || titles.size < LEAST_SCREENS || !answered)
    throw new Error(`the heap's job is ${state} after ${titles.size} screens, and RS-232 answered: ${answered}`);
  return mill.peakHeapBytes;
}
