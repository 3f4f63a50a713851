// The lines that PRINT builds for the screen, and SPRINT for the serial port.
import type { Fadal } from "./modes.ts";

/** A line that PRINT keeps open is shown once it is this long. */
const LONGEST_LINE = 200;

export function print(cnc: Fadal, serial: boolean, more: string, staysOpen: boolean): void {
  const { modes } = cnc;
  const text = modes.openLines[Number(serial)] + more;
  const kept = staysOpen && text.length < LONGEST_LINE;
  modes.openLines = modes.openLines.map((line, port) => (port !== Number(serial) ? line : kept ? text : ""));
  if (kept) return;
  if (!serial && text.trim() !== "") modes.lastPrinted = text;
  cnc.act(serial ? { type: "message", text, serial } : { type: "message", text });
}

/** Sends what a final comma has held back. */
export function closeLines(cnc: Fadal): void {
  cnc.modes.openLines.forEach((line, port) => line !== "" && print(cnc, port === 1, "", false));
}
