// Runs one subcommand in this process, and returns what a shell would have seen.
import { Command, CommanderError } from "commander";
import { vi } from "vitest";
import { Failure } from "../../../host/cli/failure.ts";

export async function command(add, ...args) {
  const seen = { status: 0, stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(console, "log").mockImplementation((line) => (seen.stdout += `${line}\n`)),
    vi.spyOn(console, "error").mockImplementation((line) => (seen.stderr += `${line}\n`)),
    vi.spyOn(process.stdout, "write").mockImplementation((text, done) => {
      seen.stdout += Buffer.from(text).toString();
      if (typeof done === "function") done();
      return true;
    }),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => !!(seen.stderr += text)),
  ];
  const xsmill = new Command().exitOverride();
  add(xsmill);
  try {
    await xsmill.parseAsync([xsmill.commands[0].name(), ...args], { from: "user" });
    seen.status = Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) seen.status = error.exitCode && 2;
    else if (error instanceof Failure)
      Object.assign(seen, { status: error.status, stderr: `${seen.stderr}${error.message}\n` });
    else throw error;
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
  return seen;
}
