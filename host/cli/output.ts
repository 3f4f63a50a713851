// Standard output for every command: a reader that has gone is no error, and a slow one costs no memory.
import { REFUSED } from "./failure.ts";

/** After a closed pipe a command goes on in silence, since a transfer or a flash must not be cut short by it. */
export function guardOutput(): void {
  let failure: Error | undefined;
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") failure ??= error;
  });
  process.on("exit", () => {
    if (!failure) return;
    console.error(`The output is incomplete, because it cannot be written (${failure.message}).`);
    process.exitCode ||= REFUSED;
  });
}

/** Waits until the text is taken. False when nothing more can be written, so that the work may stop. */
export function print(text: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
